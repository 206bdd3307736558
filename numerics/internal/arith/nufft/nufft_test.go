package nufft

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/arith/wide"
)

// measure transforms copies of one term, where nothing cancels. It returns the
// worst error at the ends and the middle of the band, and its bound.
func measure(t *testing.T, p *Plan, x float64, copies int, interrupt bool) (worst, bound float64) {
	t.Helper()
	const size = 0.1
	terms, nothing, waves := kernel.AllocVecs(1), kernel.AllocVecs(1), []kernel.Wave{{Hi: x, Lo: x * 0x1p-54}}
	terms[0].Re[3] = size
	grid, spare := p.NewGrid(kernel.AllocVecs(p.GridLen())), kernel.AllocVecs(Spare)
	for range copies {
		grid.Add(terms, spare, waves, 0.5)
		if interrupt {
			grid.Add(nothing, spare, []kernel.Wave{{Hi: x + 1}}, 0.5)
		}
	}
	bound = grid.Transform()
	var s Selection
	results := kernel.AllocVecs(3)
	for _, first := range []int{-p.Band, -1, p.Band - 2} {
		p.Select(&s, first, len(results))
		grid.Read(results, 1, &s)
		for i, v := range results {
			whole, rest := wide.Fraction(-0.5*float64(first+i), waves[0].Hi, waves[0].Lo)
			got := ball.ExactComplex(complex(v.Re[3], v.Im[3])).Scale(ball.Exact(size).Scale(float64(copies)).Inv())
			worst = max(worst, got.Sub(ball.Turn(ball.Exact(whole).Shift(rest))).Abs().Mig())
		}
	}
	if !(worst <= bound) {
		t.Errorf("%+v at %v: the error %.3g is above its bound %.3g", p.Design, x, worst, bound)
	}
	return worst, bound
}

func TestChosenDesignsMeetTheirTolerance(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 40 {
		band, tolerance := 2+random.IntN(1<<(i%16)), math.Pow(10, -9-7*random.Float64())
		p := NewPlan(Choose(band, tolerance))
		for _, x := range []float64{0, 1e-9, 2 - 1e-9, 2 * random.Float64(), 9 * random.Float64()} {
			if _, bound := measure(t, p, x, 4, false); p.Band < band || bound > max(5*tolerance, 1e-13) {
				t.Errorf("%+v for %d and %.3g has the bound %.3g", p.Design, band, tolerance, bound)
			}
		}
	}
}

func TestEachTerm(t *testing.T) {
	for name, c := range map[string]struct {
		Design
		copies int
	}{
		"aliasing":    {Design{Length: 64, Band: 16, Gaussian: 3, Width: 32, Terms: 24}, 1},
		"truncation":  {Design{Length: 64, Band: 16, Gaussian: 6, Width: 18, Terms: 24}, 1},
		"polynomials": {Design{Length: 64, Band: 16, Gaussian: 6, Width: 32, Terms: 6}, 1},
		"transform":   {Design{Length: 64, Band: 23, Gaussian: 8.25, Width: 32, Terms: 24}, 1},
		"crowding":    {Design{Length: 64, Band: 4, Gaussian: 5, Width: 32, Terms: 24}, 20000},
		"revisits":    {Design{Length: 64, Band: 4, Gaussian: 5, Width: 32, Terms: 24}, 20000},
	} {
		t.Run(name, func(t *testing.T) {
			if err, bound := measure(t, NewPlan(c.Design), 0.71876, c.copies, name == "revisits"); err < 1e-13 || math.IsInf(bound, 0) {
				t.Errorf("this term should dominate: error %.3g, bound %.3g", err, bound)
			}
		})
	}
}

// The bound is (1) to (6) of docs/proof/nufft.md, evaluated apart from the code.
func TestErrorFollowsThePage(t *testing.T) {
	for _, d := range []Design{{Length: 64, Band: 4, Gaussian: 1, Width: 4, Terms: 3}, {Length: 640, Band: 80, Gaussian: 5, Width: 32, Terms: 24}} {
		p, s, band := NewPlan(d), float64(d.Gaussian), float64(d.Band)/float64(d.Length)
		grid := p.NewGrid(kernel.AllocVecs(p.GridLen()))
		for _, chain := range []int{7, 2, 3, 1, 5} {
			grid.Add(kernel.AllocVecs(chain), kernel.AllocVecs(Spare), make([]kernel.Wave, chain), 1)
		}
		aliasing := 1/math.Expm1(math.Pi*math.Pi*s*(1-2*band)) + 1/math.Expm1(math.Pi*math.Pi*s)
		near, area := float64(d.Width)/2-0x1p-20, math.Sqrt(math.Pi*s)
		truncation := 2 * math.Exp(-near*near/s) / -math.Expm1(-2*near/s)
		rounding := (area*(1+aliasing) + p.weightErr) * pagetest.Compound(pagetest.Roundings(7+5+3*d.Width+1), p.dft.Peak)
		gain := math.Exp(math.Pi*math.Pi*s*band*band) / area
		want := pagetest.Compound(aliasing+gain*(truncation+p.weightErr+rounding), 2*math.Pi*band*pagetest.U, p.gainErr, kernel.MulError)
		pagetest.Agree(t, "the error", grid.Transform(), want)
	}
}

// Beside the radii of the constant terms, each is rounded by the last step of Horner's rule.
func TestWeightsAllowForTheirRounding(t *testing.T) {
	p, least := NewPlan(Design{Length: 64, Band: 4, Gaussian: 0x1p40, Width: 32, Terms: 24}), 0.0
	for j := range p.Width {
		weight := p.Gaussian.At(ball.Exact(float64(j) - 15.5))
		least += weight.Rad + pagetest.U*weight.Mid
	}
	if p.weightErr < least {
		t.Errorf("the weights' error is %g, below %g", p.weightErr, least)
	}
}

func TestFailedHypothesisGivesNoBound(t *testing.T) {
	for _, d := range []Design{{Length: 64, Band: 33, Gaussian: 5, Width: 32, Terms: 9}, {Length: 64, Band: 8, Gaussian: -5, Width: 32, Terms: 9}} {
		if bound := NewPlan(d).relativeError(1); !math.IsInf(bound, 1) {
			t.Errorf("%+v has the bound %g", d, bound)
		}
	}
}

func TestTermWithoutAPlaceIsRefused(t *testing.T) {
	p := NewPlan(Design{Length: 96, Band: 8, Gaussian: 5, Width: 32, Terms: 9})
	for _, c := range [][2]float64{{-1, 1}, {math.NaN(), 1}, {1 << 30, 1}, {1, 0.1}} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("the frequency %v and the step %v were taken", c[0], c[1])
				}
			}()
			p.NewGrid(kernel.AllocVecs(p.GridLen())).Add(kernel.AllocVecs(1), kernel.AllocVecs(Spare), []kernel.Wave{{Hi: c[0]}}, c[1])
		}()
	}
}
