package fixed

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
)

// The tests here evaluate "Mantissas" of docs/proof/vectors.md apart from the code.

func (a Magnitude) value() float64 { return math.Ldexp(a.Frac, a.Exp) }

// newFloat returns a disc with that radius.
func newFloat(a *Arith, centre complex128, radius float64) Float {
	one := a.Floats(1)
	z := one.At(0)
	a.SetFloat(z, centre, 0)
	frac, exp := math.Frexp(radius)
	z.SetRadius(Magnitude{frac, exp})
	return z
}

// The radii are a few units, or as large as the centres. No result here needs a shift to the right.
func TestMantissasFollowThePage(t *testing.T) {
	a := NewFloating(2)
	unit := math.Ldexp(1, -a.point)
	for _, rx := range []float64{3 * unit, 3} {
		ry := rx * 7 / 3
		x, y, z := newFloat(a, 3-4i, rx), newFloat(a, -1.25+3i, ry), newFloat(a, 0, 0) // their units are 8 and 4 times that of 1/2
		pagetest.Agree(t, "the bound on |x|", x.Mag().value(), 5+rx)
		a.AddFloats(z, x, y, false)
		pagetest.Agree(t, "the radius of a sum", z.Radius().value(), rx+ry+1.5*8*unit)
		a.MulFloats(z, x, y)
		pagetest.Agree(t, "the radius of a product", z.Radius().value(), rx*3.25+ry*(5+rx)+32*unit*pageProduct(a, 0, 0, 0, 0))
		a.ScaleFloat(z, x, 7, 3)
		pagetest.Agree(t, "the radius of a multiple", z.Radius().value(), rx*7/3+1.5*8*4*unit)
		a.ConvertFloat(z, newFloat(NewFloating(3), 3-4i, rx))
		pagetest.Agree(t, "the radius in another format", z.Radius().value(), rx+1.5*8*unit)
		pagetest.Agree(t, "that of a rectangle", a.BigFloat(x).Im.Shift(4).Mag(), rx)
	}
	z := newFloat(a, 0, 0)
	for _, x := range []complex128{-5, -5i} {
		a.SetFloat(z, x, 0)
		pagetest.Agree(t, "a double", cmplx.Abs(a.BigFloat(z).Ball().Mid()+x), 10)
		pagetest.Agree(t, "its radius", z.Radius().value(), 1.5*8*unit)
	}
	third := bigball.Int(16, 400).Div(bigball.Int(3, 0))
	a.SetBig(z, bigball.Complex{Re: third, Im: third})
	pagetest.Agree(t, "the radius of a long number", z.Radius().value(), 2*8*unit)
	a.SetBig(z, bigball.Complex{Re: third.Widen(3), Im: third.Widen(4)})
	pagetest.Agree(t, "that of a wide one", z.Radius().value(), 5)
}

func TestNormalizingFollowsThePage(t *testing.T) {
	a := NewFloating(2)
	z, none := newFloat(a, 0, 0), Magnitude{0, zeroExponent}
	copy(z.words, []uint64{0, 3 << 58, 0, 4 << 58})
	a.normalize(z, 0, none)
	pagetest.Agree(t, "a shift to the right", z.Radius().value(), math.Ldexp(1.5*8, -a.point))
	if size := z.size().value(); size < 5*(1+0x1p-49) || size > 5*(1+0x1p-46) {
		t.Errorf("the size of 3 + 4i is %v", size)
	}
	copy(z.words, []uint64{math.MaxUint64, math.MaxUint64, 0, 0})
	a.normalize(z, 0, none)
	pagetest.Agree(t, "a unit that is dropped", z.Radius().value(), math.Ldexp(1.5, -a.point))
	for _, exp := range []int{-maxExponent - 9, maxExponent + 9} {
		if a.SetFloat(z, 1, exp); !math.IsInf(z.Radius().Frac, 1) {
			t.Errorf("2^%d is known", exp)
		}
	}
	for _, m := range []Magnitude{{-1, 0}, {math.NaN(), 0}, {0x1p1001, 0}, {1, 2 * maxExponent}} {
		if !math.IsInf(m.RoundUp().Frac, 1) {
			t.Errorf("%v is known", m)
		}
	}
	if tiny := (Magnitude{1, -1 << 29}).Big(); !tiny.IsFinite() {
		t.Error("a tiny radius is unknown")
	}
	copy(z.words, []uint64{1<<22 | 1, 1 << 11, 0, 0})
	if parts, _ := z.Leading(); parts[0] != [3]float64{0x1p-47, 0x1p-100, 0x1p-122} {
		t.Errorf("the leading parts are %v", parts[0])
	}
}

func TestTheExponentialOfAMantissaFollowsThePage(t *testing.T) {
	a := NewFloating(2)
	z, centre := newFloat(a, 0, 0), a.Ball()
	a.Set(centre, 0.75+0.5i) // with the 1.5 units of a shift
	a.Exp(centre, a, centre)
	for _, radius := range []float64{0, 0.25} {
		a.ExpFloat(z, newFloat(a, 0.75+0.5i, radius))
		shift := 1.5 * math.Ldexp(1, z.size().Exp-a.point) * float64(min(z.size().Exp, 1))
		pagetest.Agree(t, "the radius", z.Radius().value(), math.Ldexp(centre.rad, -a.point)+2*radius*math.Exp(0.75)+shift)
	}
	if a.ExpFloat(z, newFloat(a, 63.5i, 0)); !math.IsInf(z.Radius().Frac, 1) {
		t.Error("an argument that wraps round has an exponential")
	}
}
