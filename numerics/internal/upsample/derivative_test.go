package upsample

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/lfunction"
	"github.com/grh/grh/numerics/internal/sample"
)

// trueDerivative returns dY/dz at a place, within about 1e-20, from a central difference.
func (x fixture) trueDerivative(t *testing.T, place Place) bigball.Real {
	t.Helper()
	const prec, bits = 200, 36
	parity := x.family.Parity(0)
	y := func(z float64) bigball.Real {
		at := Ordinate(x.Grid, place.Cell, z)
		_, value, err := lfunction.New(x.family.Character(0), x.family.Roots[0]).Value(t.Context(), at, 110)
		if err != nil {
			t.Fatal(err)
		}
		tau := bigball.FromRat(at, prec).Ldexp(-1)
		logGamma := bigball.LogGamma(bigball.Complex{Re: bigball.FromFloat(0.25+float64(parity)/2, prec), Im: tau})
		return value.Mul(logGamma.Re.Add(bigball.Pi(prec).Mul(tau).Ldexp(-1)).Exp()).Scale(x.Grid.Scale[parity])
	}
	h := math.Ldexp(1, -bits)
	return y(place.Z + h).Sub(y(place.Z - h)).Ldexp(bits - 1)
}

func (x fixture) derivativeDominates(t *testing.T, least float64) {
	t.Helper()
	span, worst := x.span(), 0.0
	_, peak := kernel.DotAndPeak(x.block.Values, x.block.Values)
	radius := span.radii[x.family.Parity(0)].derivative.at(peak)
	for _, i := range []int64{0, 3, 8, 13} {
		place := Place{span.First + i, float64(i*5%16-8) / 8}
		if i == 8 {
			place.Z = -1
		}
		x.Value(0, place)
		_, derivative, _ := jet(&x.polynomial, place.Z)
		worst = max(worst, x.trueDerivative(t, place).Shift(-derivative).Mig())
	}
	if t.Logf("error %.3g, radius %.3g", worst, radius); !(least <= worst && worst <= radius) || math.IsInf(radius, 0) {
		t.Errorf("the error %.3g is not between %.3g and the radius %.3g", worst, least, radius)
	}
}

func TestDerivativeAliasing(t *testing.T) {
	newFixture(t, newFilter(4), 3, 500, 0.875).derivativeDominates(t, 1e-6)
}

func TestDerivativePole(t *testing.T) {
	newFixture(t, newFilter(4), 1, 0, 0.25).derivativeDominates(t, 1e-5)
}

func TestDerivativeTruncation(t *testing.T) {
	newFixture(t, newFilter(8), 3, 100, 0.25).derivativeDominates(t, 1e-7)
}

func TestDerivativeRounding(t *testing.T) {
	x := newFixture(t, newFilter(3), 3, 100, 1.0/32)
	clear(x.block.Radius) // half a unit in the last place, which the rounding term hides
	x.derivativeDominates(t, 1e-16)
}

// The errors follow the signs of the weights' derivatives at one place, so they add up in full.
func TestDerivativeSampleRadius(t *testing.T) {
	const noise = 1e-5
	for _, spilled := range []bool{false, true} {
		x := newFixture(t, newFilter(4), 3, 100, 0.25)
		for k := range taps {
			_, derivative, _ := jet((*polynomial)(kernel.Floats(x.Filter.coefficients[k:])), -1)
			x.block.Values[Margin+8-reach+1+k] += math.Copysign(noise, derivative)
		}
		if _, peak := kernel.DotAndPeak(x.block.Values, x.block.Values); spilled {
			x.block.Spill = 1.001 * noise / peak
		} else {
			x.block.Radius[2] = 1.001 * noise
		}
		x.derivativeDominates(t, 1.5*noise)
	}
}

// With so narrow a Gaussian, the Chebyshev terms dominate.
func TestDerivativeOfWeights(t *testing.T) {
	const prec, h = 160, 0x1p-45
	f := newFilter(0.75)
	for k := -3; k <= 4; k++ {
		exact := func(z float64) bigball.Real {
			distance := bigball.FromFloat(z, prec).Shift(float64(1 - 2*k)).Ldexp(-1)
			angle := distance.Mul(bigball.Pi(prec))
			sin, _ := angle.SinCos()
			return distance.Div(bigball.FromFloat(f.width, prec)).Sqr().Scale(-0.5).Exp().Mul(sin).Div(angle)
		}
		coefficients, _, err := f.weight(k)
		var bounds derivativeBounds
		bounds.addWeight(coefficients, err)
		for _, z := range []float64{-1 + 2*h, -0.5, 0.25, 1 - 2*h} {
			_, got, _ := jet((*polynomial)(kernel.Floats(f.coefficients[k+reach-1:])), z)
			if gap := exact(z + h).Sub(exact(z - h)).Scale(0.5 / h).Shift(-got).Mig(); gap > bounds.err || bounds.err > 1e-6 {
				t.Errorf("weight %d at %v: error %.3g, bound %.3g", k, z, gap, bounds.err)
			}
		}
	}
}

// The bounds are far above the true errors, so only this notices a lost factor.
func TestDerivativeBoundsFollowThePage(t *testing.T) {
	const sigma, h, lo, step, shifted, pole, growth = 7.0, 0.8, 1.5, 0.25, 3e-3, 2e-4, 11.0
	f, n := newFilter(4), math.Pi/step
	pagetest.Agree(t, "(1)", derivativeAliasing(ball.Exact(shifted), ball.Exact(pole), ball.Exact(n), sigma, h, lo).Upper(),
		2/math.Pi*(shifted/sigma*(n+1/(2*sigma)+(sigma+h*math.Exp((h-1)/2))/(h*h))+2*pole*(n+1+(0.5+lo+h)/(h*h))))
	gaussian := func(x float64) float64 { return math.Exp(-x * x / 32) }
	pagetest.Agree(t, "(2)", f.derivativeTruncation(ball.Exact(2*growth), step).Upper(),
		growth*(1.0/31+2*step)*(1+1/(31*math.Pi)+31/(16*math.Pi))*gaussian(31)/(1-math.Exp(1.0/31-31.0/16)))
	gain := math.Pi/2 + 1/(16*math.Pi)
	for n := 1.0; n <= 30; n++ {
		gain += (1/n + 1/(math.Pi*n*n) + 1/(16*math.Pi)) * gaussian(n)
	}
	pagetest.Agree(t, "(3)", f.derivative.gain, gain)
	bend := 0.0
	for i, c := range kernel.Floats(f.coefficients[:]) {
		n := float64(i % sample.Strip)
		bend += n * (n - 1) * max(n-2, 1) * math.Abs(c)
	}
	pagetest.Agree(t, "(5)", f.derivative.bend, bend)

	// With a narrow Gaussian and a coarse grid only the aliasing counts, and (1) is in t.
	f, grid := newFilter(1), sample.Grid{Envelope: envelope.New(3, 1e9), Step: 0.5}
	r := f.residual(grid, 1, 1e9, 1e9)
	pagetest.Agree(t, "(1) over the aliasing of a value", r.derivative/r.value, 0.25*(2*math.Pi+0.5+(1+0.5*math.Exp(-0.25))*4))
}

// Y is the polynomial moved by all that the margins allow. Its zero must be in
// the root, and its derivative in the ball at both ends.
func TestEnclosureHoldsOverTheRoot(t *testing.T) {
	for name, c := range map[string]struct {
		p polynomial
		m segmentBounds
		z float64
	}{
		"the value":      {polynomial{0, 1}, segmentBounds{value: 1e-3}, 0},
		"the guess":      {polynomial{0, 1}, segmentBounds{value: 1e-9}, 1e-3},
		"the derivative": {polynomial{0, 1}, segmentBounds{value: 1e-3, derivative: 7e-3}, 0},
		"the second":     {polynomial{0, 1, 1}, segmentBounds{value: 1e-3, bend: 2}, 0},
		"the third":      {polynomial{0, 1, 0, 100}, segmentBounds{value: 1e-3, bend: 600}, 0},
	} {
		root, b := Root{Lo: Place{7, -1}, Hi: Place{8, -1}}, bracket{lo: -1, hi: 1, above: 1, z: c.z}
		if !c.m.enclose(&root, &b, &c.p, 1) || root.Hi.Cell != 7 {
			t.Errorf("%s: there is no enclosure", name)
		}
		for side, z := range map[float64]float64{-1: root.Lo.Z, 1: root.Hi.Z} {
			value, derivative, _ := jet(&c.p, z)
			if side*value-c.m.value-c.m.derivative*math.Abs(z-c.z) <= 0 || math.Abs(derivative-root.Derivative.Mid)+c.m.derivative > root.Derivative.Rad {
				t.Errorf("%s: %+v fails at %v", name, root, z)
			}
		}
	}
	for name, b := range map[string]bracket{
		"too flat": {lo: -1, hi: 1, above: 1, z: -0.49}, "falling": {lo: -1, hi: 1, above: -1}, "outside": {lo: 0.5, hi: 1, above: 1},
	} {
		if (segmentBounds{value: 1e-3, bend: 2}).enclose(new(Root), &b, &polynomial{0, 1, 1}, 1) {
			t.Errorf("%s: there is an enclosure", name)
		}
	}
}

func TestJet(t *testing.T) {
	for n := range degree + 1 {
		var p polynomial
		p[n] = 1
		value, first, second := jet(&p, -0.5)
		power := math.Pow(-0.5, float64(n))
		if value != power || first != -2*float64(n)*power || second != 4*float64(n*(n-1))*power {
			t.Errorf("degree %d gives %v, %v, %v", n, value, first, second)
		}
	}
}
