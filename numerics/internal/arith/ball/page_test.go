package ball_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
)

// The tests here evaluate the tables of docs/proof/balls.md apart from the code.

const roundoff = pagetest.U

// agree takes the page's entry, to which the rounding of the midpoint is added.
func agree(t *testing.T, what string, got ball.Real, added float64) {
	t.Helper()
	pagetest.Agree(t, "the radius of "+what, got.Rad, added+roundoff*math.Abs(got.Mid))
}

// The radii are as small as a rounding, or so large that the terms of second order show.
func TestArithmeticFollowsThePage(t *testing.T) {
	for _, share := range []float64{0, roundoff, 0x1p-22} {
		for _, c := range [][2]float64{{3.3, 0.7}, {-3.3, 0.7}, {0.3, -70}, {-0.3, -70}} {
			a, b, r, s := math.Abs(c[0]), math.Abs(c[1]), math.Abs(c[0])*share, math.Abs(c[1])*share*3
			x, y := ball.Real{Mid: c[0], Rad: r}, ball.Real{Mid: c[1], Rad: s}
			agree(t, "a sum", x.Add(y), r+s)
			agree(t, "a difference", x.Sub(y), r+s)
			agree(t, "a shift", x.Shift(c[1]), r)
			agree(t, "a product", x.Mul(y), a*s+r*(b+s))
			agree(t, "a multiple", x.Scale(c[1]), r*b)
			agree(t, "a square", x.Sqr(), r*(2*a+r))
			agree(t, "a quotient", x.Div(y), (r+a/b*s)/(b-s))
			agree(t, "a root", x.Abs().Sqrt(), r/(2*math.Sqrt(a-r)))
		}
	}
}

func TestFunctionsFollowThePage(t *testing.T) {
	for _, r := range []float64{0, 0x1p-24} {
		for _, a := range []float64{0.3, -0.3, 0.78, -0.78, 100, -1e13} {
			x := ball.Real{Mid: a, Rad: r}
			if a > -700 {
				agree(t, "e^x", x.Exp(), math.Exp(a)*(4*roundoff+r+r*r))
			}
			m, k := math.Frexp(math.Abs(a))
			if m < math.Sqrt2/2 {
				m, k = 2*m, k-1
			}
			agree(t, "log x", x.Abs().Log(), 6*roundoff*math.Abs(math.Log(m))+0x1p-105*math.Abs(float64(k))+r/(math.Abs(a)-r))

			quarters := math.Round(a * 2 / math.Pi)
			coarse := math.FMA(-quarters, math.Pi/2, a)
			rest := math.Abs(coarse - quarters*(math.Pi-0x1.921fb54442d18p+1)/2)
			sin, cos := x.SinCos()
			if int64(quarters)&1 != 0 {
				sin, cos = cos, sin
			}
			reduction := r + roundoff*(math.Abs(coarse)+rest) + 0x1p-106*math.Abs(quarters)
			agree(t, "a sine", sin, reduction+1.5*roundoff*rest)
			agree(t, "a cosine", cos, reduction+1.1*roundoff)
		}
		for _, a := range []float64{0.1, -0.1} {
			x, angle := ball.Real{Mid: a, Rad: r}, 2*math.Pi*0.1
			agree(t, "atan x", x.Atan(), 1.3*roundoff*0.1+r/(1+(0.1-r)*(0.1-r)))
			agree(t, "Re e(x)", ball.Turn(x).Re, 2*math.Pi*r+roundoff*angle+1.1*roundoff)
			agree(t, "Im e(x)", ball.Turn(x).Im, 2*math.Pi*r+roundoff*angle+1.5*roundoff*angle)
		}
	}
	pagetest.Agree(t, "the end of e^x below −708, with the term for underflow", ball.Exact(-709).Exp().Upper(), 0x1p-1021+0x1p-1022)
	pagetest.Agree(t, "the radius of π", ball.Pi().Rad, 0x1p-52)
	pagetest.Agree(t, "the term for underflow", ball.Real{}.Add(ball.Real{}).Rad, 0x1p-1022)
	if rad := (ball.Real{Rad: 1}).Shift(0).Rad; rad < 1+16*roundoff {
		t.Errorf("a radius of 1 becomes 1 + %gu", (rad-1)/roundoff)
	}
}

// Far from the real axis, a short series leaves only the remainder.
func TestStirlingFollowsThePage(t *testing.T) {
	for n, term := range map[int]float64{1: 1.0 / 12 / 0.5, 2: 1.0 / 360 / 0.125, 3: 1.0 / 1260 / 0.03125} {
		pagetest.Agree(t, "the remainder", ball.Stirling(ball.ExactComplex(0.3+0.4i), n).Re.Rad, math.Ldexp(term, n))
	}
}

func TestUpwardHelpersFollowThePage(t *testing.T) {
	pagetest.Agree(t, "a sum", ball.AddUp(2, 3, 7), 12)
	pagetest.Agree(t, "a product", ball.MulUp(2, 3, 7), 42)
	pagetest.Agree(t, "⊕", ball.Compound(2, 3, 7), 3*4*8-1)
	pagetest.Agree(t, "uₙ", ball.RoundingError(1<<51), 1.0/3)
	pagetest.Agree(t, "the radius of a rectangle", ball.Complex{Re: ball.Real{Rad: 3}, Im: ball.Real{Rad: 4}}.Radius(), 5)
	pagetest.Agree(t, "that of a huge one", ball.Complex{Re: ball.Real{Rad: 3e200}, Im: ball.Real{Rad: 4e200}}.Radius(), 7e200)
	for name, bound := range map[string]float64{
		"a negative term": ball.AddUp(5, -1), "a negative factor": ball.MulUp(5, -1), "0·∞": ball.MulUp(0, math.Inf(1)), "∞·0": ball.MulUp(1e300, 1e300, 0),
		"fewer than no roundings": ball.RoundingError(-1), "too many": ball.RoundingError(1 << 52),
	} {
		if !math.IsInf(bound, 1) {
			t.Errorf("%s gives %g", name, bound)
		}
	}
}

// A monotone function of a wide ball is evaluated at its ends, and one that cannot be negative is not.
func TestWideBallsFollowThePage(t *testing.T) {
	for name, c := range map[string]struct {
		got    ball.Real
		lo, hi float64
	}{
		"a hull": {ball.Hull(3, 5), 3, 5}, "a square": {ball.Hull(3, 5).Sqr(), 9, 25}, "a root": {ball.Hull(9, 25).Sqrt(), 3, 5},
		"e^x": {ball.Hull(3, 5).Exp(), math.Exp(3), math.Exp(5)}, "a root around 0": {ball.Hull(-9, 25).Sqrt(), 0, 5},
	} {
		pagetest.Agree(t, "the middle of "+name, c.got.Mid, (c.lo+c.hi)/2)
		pagetest.Agree(t, "the radius of "+name, c.got.Rad, (c.hi-c.lo)/2)
	}
	for b := int64(3); b < 200; b += 4 {
		inverse := ball.Real{Mid: float64(b + 2), Rad: 2}.Inv()
		if !holds(inverse, big.NewRat(1, b)) || !holds(inverse, big.NewRat(1, b+4)) {
			t.Errorf("the inverse of %d to %d is %v", b, b+4, inverse)
		}
	}
}

// Between √2 − 1 and 1 the series takes a negative ball.
func TestArctangentFollowsThePage(t *testing.T) {
	near := ball.Exact(0.5).Shift(-1).Div(ball.Exact(0.5).Shift(1))
	series := near.Rad + 1.3*roundoff/3 + roundoff*math.Atan(1.0/3)
	agree(t, "atan 1/2", ball.Exact(0.5).Atan(), ball.Pi().Scale(0.25).Rad+series)
}

func TestExtremeArguments(t *testing.T) {
	if one := ball.Turn(ball.Exact(1e308)); !one.Re.IsFinite() || one.Re.Mid != 1 {
		t.Errorf("e(10^308) is %v", one)
	}
	for name, x := range map[string]ball.Real{
		"a negative radius": {Rad: -1}, "e^x far to the right": ball.Exact(1e300).Exp(), "the root of a negative number": ball.Exact(-1).Sqrt(),
		"log Γ far to the left": ball.LogGamma(ball.ExactComplex(-1<<16 - 0.5 + 1i)).Re,
	} {
		if x.IsFinite() {
			t.Errorf("%s is finite: %v", name, x)
		}
	}
	if radius := (ball.Complex{Re: ball.Real{Mid: math.NaN()}}).Radius(); !math.IsInf(radius, 1) {
		t.Errorf("a centre that is no number has the radius %g", radius)
	}
	for _, apart := range []complex128{1, -1, 1i, -1i} {
		if (ball.Complex{}).Overlaps(ball.ExactComplex(apart)) {
			t.Errorf("0 overlaps %v", apart)
		}
	}
}
