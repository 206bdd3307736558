package bigball

import (
	"math"
	"testing"
)

func TestMinHoldsTheLesserOfAnyTwoPoints(t *testing.T) {
	low, high := Int(-7, 60), Int(-5, 60).WidenBy(Int(4, 60))
	for _, got := range []Real{low.Min(high), high.Min(low)} {
		if b := got.Ball(); b.Mid != -7 || b.Rad < 4 {
			t.Errorf("the lesser of −7 and −5 ± 4 is %v", b)
		}
	}
	if tiny := func(n int64) Real { return Int(n, 60).Ldexp(-maxExponent - 5) }; tiny(1025).Min(tiny(1024)).rad.frac == 0 {
		t.Error("a difference that underflows is taken for 0")
	}
}

func TestTinyNumbersAreNotLost(t *testing.T) {
	if Int(0, 60).Add(Int(1, 60).Ldexp(-1000)).Sign() <= 0 {
		t.Error("0 + 2^−1000 is not positive")
	}
	x := Real{exp: -maxExponent - 10, rad: powerOfTwo(-maxExponent + 10), prec: 100}
	x.man.SetInt64(1)
	if got := x.round(); got.rad.below(powerOfTwo(-maxExponent + 10)) {
		t.Error("an underflow of the midpoint loses the radius")
	}
	if Int(1, 60).Ldexp(-4*maxExponent - 1).IsFinite() {
		t.Error("a shift beyond the range of exponents is made")
	}
}

// Each term is off by less than a unit, and the rest of the series is less than two.
func TestInverseSeriesCountsItsTruncations(t *testing.T) {
	const bits = 100 + guard
	x := inverseSeries(3, 1, 100)
	terms := math.Floor((bits/math.Log2(3) + 1) / 2)
	if units := math.Ldexp(x.rad.frac, x.rad.exp+bits) - math.Ldexp(1, x.exp+bits); math.Abs(units-terms-2) > 0.1 {
		t.Errorf("%v terms are charged %v units", terms, units)
	}
}
