package bigball

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/pagetest"
)

// The tests here evaluate docs/proof/balls.md apart from the code.

func TestArithmeticFollowsThePage(t *testing.T) {
	const prec, r, s = 128, 0x1p-3, 0x3p-5
	for _, c := range [][2]float64{{3.25, 0.75}, {-3.25, 0.75}, {0.5, -70}} {
		a, b, x, y := math.Abs(c[0]), math.Abs(c[1]), FromFloat(c[0], prec).Widen(r), FromFloat(c[1], prec).Widen(s)
		for name, c := range map[string]struct {
			got  Real
			want float64
		}{
			"a sum": {x.Add(y), r + s}, "a product": {x.Mul(y), a*s + r*(b+s)}, "a quotient": {x.Div(y), (r + a/b*s) / (b - s)},
			"a root": {x.Abs().Sqrt(), r / math.Sqrt(a)}, "e^x": {x.Exp(), 2 * r * math.Exp(c[0])},
			"Re e(x)": {Turn(y).Re, 2 * math.Pi * s}, "Im e(x)": {Turn(y).Im, 2 * math.Pi * s}, "a widened ball": {x.WidenBy(y), r + b + s},
		} {
			pagetest.Agree(t, "the radius of "+name, c.got.rad.float(), c.want)
		}
		pagetest.Agree(t, "a bound on |z|", Complex{x, y}.Bound().Mag(), math.Hypot(a+r, b+s))
		pagetest.Agree(t, "the least |x|", x.least().float(), a-r)
	}
}

// Each operation on a radius is followed by the factor 1 + 2^−50, which may itself be rounded down.
func TestSizesRoundUp(t *testing.T) {
	three, four := sizeOf(3, 0), sizeOf(4, 0)
	for want, got := range map[float64]size{7: three.add(four), 12: three.mul(four), 0.75: three.div(four), 2: four.sqrt(), 3: sizeOf(9, 0).sqrt(), 4: four.add(powerOfTwo(-70))} {
		if excess := got.float()/want - 1; excess < 0x1p-51 || excess > 0x1p-49 {
			t.Errorf("%v is raised by %g", want, excess)
		}
	}
}

// At 0 the series has one term.
func TestTaylorErrorFollowsThePage(t *testing.T) {
	const prec = 256
	pagetest.Agree(t, "the error", expNearZero(Real{}, true, prec).Im.rad.float(), math.Ldexp(3*(5*1+12), -prec-guard))
	for _, c := range []struct {
		r         float64
		imaginary bool
	}{{1.01, false}, {-1.01, false}, {4.01, true}} {
		if expNearZero(FromFloat(c.r, prec), c.imaginary, prec).Re.IsFinite() {
			t.Errorf("%+v has a bound", c)
		}
	}
	if oddSeries(FromFloat(0.51, 64), 1).IsFinite() {
		t.Error("the odd series has a bound above 1/2")
	}
}

func TestLogGammaFollowsThePage(t *testing.T) {
	z := Complex{FromFloat(3, 128), FromFloat(4, 128)}
	for k, term := range map[int]float64{1: 1.0 / 12 / 5, 2: 1.0 / 360 / 125, 3: 1.0 / 1260 / 3125} {
		pagetest.Agree(t, "Stirling's remainder", stirling(z, 100, k).Im.rad.float(), math.Ldexp(term, k))
	}
	pagetest.Agree(t, "the radius of the rising product", logRising(z.Widen(1e-12), 2).Re.rad.float(), math.Sqrt2*1e-12*(1.0/5+1/math.Hypot(4, 4)))
	if stirling(z.Neg(), 100, 3).Re.IsFinite() || logRising(Complex{z.Re, z.Im.Widen(9)}, 9).Re.IsFinite() {
		t.Error("there is a bound left of the axis, or for a vague angle")
	}
}

// These arguments are too wide, or too far out, for the series.
func TestCoarseResultsHoldTheirValues(t *testing.T) {
	one, wide := Int(1, 64), Int(3, 64).Widen(2)
	for name, c := range map[string][2]Real{
		"e^x of a wide ball":       {wide.Exp(), Int(5, 64).Exp()},
		"e^x far to the left":      {Int(-1<<40, 64).Exp(), one.Ldexp(-maxExponent)},
		"e(x) of a wide ball":      {Turn(wide).Re, one},
		"its imaginary part":       {Turn(wide).Im, one.Neg()},
		"atan of a huge number":    {one.Ldexp(2000).Widen(1).WidenBy(one.Ldexp(2001)).Atan(), FromFloat(1.57, 64)},
		"and its other end":        {one.Ldexp(2000).WidenBy(one.Ldexp(2001)).Atan(), FromFloat(-1.57, 64)},
		"a root on the cut":        {Complex{Int(-4, 64), Real{}.Widen(0.1)}.Sqrt().Im, Int(-2, 64)},
		"a number below the range": {one.Ldexp(-maxExponent - 9).WidenBy(one).Mul(one), one},
	} {
		if !c[0].IsFinite() || !c[0].Overlaps(c[1]) {
			t.Errorf("%s is %v", name, c[0].Ball())
		}
	}
	if one.Overlaps(wide.Shift(1)) {
		t.Error("disjoint balls overlap")
	}
}

func TestExponentsCannotOverflow(t *testing.T) {
	one := Int(1, 64)
	top := Real{}.WidenBy(one.Ldexp(maxExponent - 2))
	for name, x := range map[string]Real{
		"a product": top.Scale(8), "a widened ball": top.widen(powerOfTwo(maxExponent + 1)), "a shift down": one.Ldexp(-9).Ldexp(math.MinInt), "a shift up": one.Ldexp(math.MaxInt),
	} {
		if x.IsFinite() {
			t.Errorf("%s is finite", name)
		}
	}
	if !top.Scale(1).IsFinite() {
		t.Error("a radius within the range is unknown")
	}
	for name, x := range map[string]Real{"a midpoint": one.Ldexp(-maxExponent - 9), "a radius": Real{}.Widen(1).Ldexp(-maxExponent - 9)} {
		if x.Exponent() > 2-maxExponent || x.Exponent() < -maxExponent {
			t.Errorf("%s below the range has the exponent %d", name, x.Exponent())
		}
	}
}
