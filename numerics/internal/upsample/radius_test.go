package upsample

import (
	"math"
	"math/big"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/sample"
)

// The functions here evaluate docs/proof/upsample.md and docs/proof/derivative.md in plain
// floating point. What other pages prove comes from their packages, and σ is the code's choice.

func pageResidual(width float64, grid sample.Grid, parity int, lo, hi float64) residual {
	step, h, n := grid.Step, width*grid.Step, math.Pi/grid.Step
	sigma, growth := contourShift(grid, h, hi), grid.Growth(parity, lo, hi)
	shifted := (1 + 1/(sigma-0.5)) * math.Exp(grid.LogRight(parity, sigma, h, hi).Mid-sigma*n)
	pole := 2 * math.Pi * grid.Pole(h, lo) * math.Exp(-n/2)
	gaussian := func(x float64) float64 { return math.Exp(-x * x / (2 * width * width)) }
	far := 31 / (width * width)
	return residual{
		value: 2/math.Pi*(shifted/sigma+2*pole) + 2*growth*(1.0/31+2*step)/math.Pi*gaussian(31)/-math.Expm1(-far),
		guard: 2*(shifted+pole)/(step*-math.Expm1(-n)) + 2*growth*(1+64*step)*gaussian(32)/-math.Expm1(1.0/32-32/(width*width)),
		derivative: step/math.Pi*(shifted/sigma*(n+1/(2*sigma)+(sigma+h*math.Exp((h-1)/2))/(h*h))+2*pole*(n+1+(0.5+lo+h)/(h*h))) +
			growth*(1.0/31+2*step)*(1+1/(31*math.Pi)+far/math.Pi)*gaussian(31)/-math.Expm1(1.0/31-far),
	}
}

func agreeRadius(t *testing.T, what string, got, want radius) {
	t.Helper()
	pagetest.Agree(t, "the base of "+what, got.base, want.base)
	pagetest.Agree(t, "the slope of "+what, got.slope, want.slope)
}

// Each term decides in turn.
func TestResidualFollowsThePage(t *testing.T) {
	for name, c := range map[string]struct {
		modulus             uint64
		width, step, lo, hi float64
	}{"truncation": {3, 8, 0.25, 80, 100}, "aliasing": {3, 4, 0.75, 400, 500}, "the pole": {1, 4, 0.25, 0.5, 4}} {
		grid, f := sample.Grid{Envelope: envelope.Envelope{Modulus: c.modulus, Scale: [2]float64{4, 0.125}}, Step: c.step}, &Filter{width: c.width}
		for parity := range 2 {
			got, want := f.residual(grid, parity, c.lo, c.hi), pageResidual(c.width, grid, parity, c.lo, c.hi)
			pagetest.Agree(t, name+" in a value", got.value, want.value)
			pagetest.Agree(t, name+" in the guard", got.guard, want.guard)
			pagetest.Agree(t, name+" in a derivative", got.derivative, want.derivative)
		}
	}
}

// The filter's constants are made up, so that each has a share. At the last scale only underflow is left.
func TestEveryRadiusFollowsThePage(t *testing.T) {
	const lo, hi, spill, rounding = 0.5, 4, 0.02, 0.25
	f := &Filter{width: 4, gain: 2, err: 0.3, eighthsErr: 0.5, guardGain: 7, guardErr: 1.1, derivative: derivativeBounds{gain: 13, err: 1.7}}
	midpointGain, _ := pageShort(3.25, 0, 24, 24)
	for scale, base := range map[float64]float64{1: 1e-3, 0x1p-200: 0x1p-200} {
		grid := sample.Grid{Envelope: envelope.Envelope{Modulus: 1, Scale: [2]float64{scale, 8 * scale}}, Step: 0.25}
		for parity := range 2 {
			got, own := f.radii(grid, parity, lo, hi, base, spill, rounding), pageResidual(4, grid, parity, lo, hi)
			agreeRadius(t, "a sample", got.sample, radius{base / (1 - rounding), spill / (1 - rounding)})
			agreeRadius(t, "a value", got.value, radius{2*base + own.value, 2*(spill+rounding) + 0.3})
			agreeRadius(t, "an eighth", got.interior, radius{2*base + own.value + 0x1p-110, 2*(spill+rounding) + 0.3 + 0.5})
			agreeRadius(t, "the guard", got.guard, radius{5 * (7*base + own.guard), 5 * (7*(spill+rounding) + 1.1)})
			agreeRadius(t, "a derivative", got.derivative, radius{13*base + own.derivative, 13*(spill+rounding) + 1.7})
			agreeRadius(t, "a midpoint", got.midpoint, radius{
				midpointGain*base + pageResidual(3.25, grid, parity, lo, hi).value + 0x1p-110, midpointGain*(spill+rounding) + theMidpointFilter().err,
			})
		}
	}
}

// A radius is evaluated with two roundings, which may both go down.
func TestARadiusAllowsForItsOwnRounding(t *testing.T) {
	for x := 1.0; x < 2; x += 0.0371 {
		r, least := newRadius(x, x), new(big.Rat).Mul(new(big.Rat).SetFloat64(x), big.NewRat(1<<52+1, 1<<52))
		if new(big.Rat).SetFloat64(min(r.base, r.slope)).Cmp(least) < 0 {
			t.Errorf("%v gives %+v", x, r)
		}
	}
	pagetest.Agree(t, "the term for underflow", newRadius(0, 0).base, 0x1p-400)
}

func TestSinglePrecisionFollowsThePage(t *testing.T) {
	var (
		weights [taps]ball.Real
		inner   [4]float32
	)
	pagetest.Agree(t, "the term for underflow", truncateWeights(inner[:], &weights, 8), 0x1p-110)
	weights[0], weights[reach-3], weights[reach+2] = ball.Real{Mid: -3e-7, Rad: 1e-7}, ball.Exact(5e-7), ball.Exact(7e-7)
	weights[reach-2], weights[reach+1] = ball.Real{Mid: -2, Rad: 11e-7}, ball.Real{Mid: 3, Rad: 13e-7}
	pagetest.Agree(t, "(3)", truncateWeights(inner[:], &weights, 8), 16e-7+24e-7+5*10*0x1p-24/(1-10*0x1p-24))
	if inner != [4]float32{-2, 0, 0, 3} {
		t.Errorf("the inner weights are %v", inner)
	}
}

// So far from so narrow a Gaussian, Cauchy's estimate is all that is left of a weight's error.
func TestTaylorTailFollowsThePage(t *testing.T) {
	_, err, derivativeErr := (&Filter{width: 0.5}).weight(reach)
	tail := 8.0 / 7 * math.Pow(8, -32) * math.Exp(4*math.Pi+8/0.25)
	pagetest.Agree(t, "the tail", err, tail)
	pagetest.Agree(t, "that of the derivative", derivativeErr, 33*tail)
}

func TestTheConstantsOfAFilterFollowThePage(t *testing.T) {
	for _, width := range []float64{0.75, 4} {
		var valueErr, derivativeErr, mass, radii float64
		f := newFilter(width)
		for k := 1 - reach; k <= reach; k++ {
			polynomial, rest, derivativeRest := f.weight(k)
			valueErr, derivativeErr = valueErr+rest, derivativeErr+derivativeRest
			for n, c := range polynomial {
				valueErr += c.Rad + pagetest.Roundings(107)*math.Abs(c.Mid)
				derivativeErr += float64(n) * (c.Rad + pagetest.Roundings(92)*math.Abs(c.Mid))
			}
		}
		for k := -reach; k <= reach; k++ {
			mass, radii = mass+math.Exp(-float64(k*k)/(2*width*width)), radii+f.gaussian(ball.Int(int64(k))).Rad
		}
		pagetest.Agree(t, "the error of a value", f.err, valueErr)
		pagetest.Agree(t, "the error of a derivative", f.derivative.err, derivativeErr)
		pagetest.Agree(t, "V", f.guardGain, mass)
		pagetest.Agree(t, "the rounding of the guard", f.guardErr, radii+pagetest.Roundings(132)*mass)
	}
}

func TestTheGuardPassesWhatIsWithinItsLimits(t *testing.T) {
	r := radii{guard: radius{base: 1, slope: 2}}
	for _, c := range []struct {
		guard, peak float64
		passes      bool
	}{{7, 3, true}, {-7, 3, true}, {7.001, 3, false}, {-7.001, 3, false}, {math.NaN(), 3, false}, {0, math.NaN(), false}, {0, 0x1p100, true}, {0, 0x1.01p100, false}} {
		if r.passGuard(c.guard, c.peak) != c.passes {
			t.Errorf("%+v", c)
		}
	}
}

// Each strip in turn has the greatest radius of a parity, and each block the greatest spill or rounding.
func TestASpanFollowsThePage(t *testing.T) {
	const cells = 3 * sample.Strip
	for _, single := range eachLoad {
		for worst := range (cells + 2*Margin) / sample.Strip {
			c := crowd{rows: 1, cells: cells, single: single, radius: 1e-6, y: func(int, float64) float64 { return 1 }}
			s := c.scanner()
			radius, shares := make([]float64, 7), make([]float64, 7)
			for i := range radius {
				radius[i], shares[i] = 1e-6, 0x1p-4
			}
			radius[worst], shares[(worst+3)%7] = 3e-6, 0.5
			s.previous.Radius, s.previous.OddShares, s.current.Radius, s.current.OddShares = radius[:4], shares[:4], radius[4:], shares[4:]
			s.previous.Spill, s.current.Spill = 1e-5, 1e-5
			[]*sample.Block{s.previous, s.current}[worst%2].Spill = 2e-5
			rounding := 0x1p-24
			if single == [2]bool{} {
				rounding = 0
			}
			for parity, base := range []float64{3e-6, 0.5e-6} {
				if got, want := c.span(s).radii[parity], s.Filter.radii(s.Grid, parity, start/8, (start+cells)/8, base, 2e-5, rounding); got != want {
					t.Errorf("single %v, strip %d, parity %d: %+v, want %+v", single, worst, parity, got, want)
				}
			}
		}
	}
}

// The greatest sample is the first or the last within reach of the last segment or run, and each row has its own.
func TestEachKindOfValueGetsItsOwnRadius(t *testing.T) {
	for _, single := range eachLoad {
		for _, cells := range []int{3 * sample.Strip, segmentCells + sample.Strip, laneRunCells} {
			c := crowd{rows: 16, cells: cells, single: single, radius: noise, y: func(row int, x float64) float64 { return 2000 + float64(row%5-2)*float64(row+1)*x/8 }}
			s := c.scanner()
			s.current.Spill = 1e-7
			span := c.span(s)
			span.radii[1] = s.Filter.radii(s.Grid, 1, 100, 200, 3*noise, 3e-7, 0x1p-24)
			peak := func(row, first int) float64 {
				return max(c.y(row, float64(first-Margin)), c.y(row, float64(cells+Margin-1)))
			}
			if _, _, err := c.count(s, span); err != nil {
				t.Fatal(err)
			}
			for row := range c.rows {
				r, b, p := &span.radii[row/8], s.lanewise, peak(row, 0)
				if b.radii.Sample[row] != float32(r.sample.at(p)) || b.radii.Midpoint[row] != float32(r.midpoint.at(p)) || b.interiorRadii[row] != float32(r.interior.at(p)) {
					t.Errorf("single %v, %d cells: lane %d has the radii of another peak than %v", single, cells, row, p)
				}
				_, err := s.Scan(span, row, row/8)
				if p := peak(row, (cells-1)/segmentCells*segmentCells); err != nil ||
					s.sampleRadius != float32(r.sample.at(p)) || s.midpointRadius != float32(r.midpoint.at(p)) || s.valueRadius != r.value.at(p) {
					t.Errorf("single %v, %d cells: row %d has the radii of another peak than %v (%v)", single, cells, row, p, err)
				}
			}
		}
	}
}
