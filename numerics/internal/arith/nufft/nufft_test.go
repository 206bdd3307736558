package nufft

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/dft"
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

// pageWeights is (5).
func pageWeights(d Design) (total float64) {
	const offset = 0.5 + 0x1p-20
	s := ball.Exact(float64(d.Gaussian))
	for j := range d.Width {
		distance := ball.Exact(float64(j) + 0.5 - float64(d.Width/2))
		before, a := ball.Real{}, distance.Sqr().Div(s.Neg()).Exp()
		for n := range 32 {
			if power := math.Pow(offset, float64(n)); n < d.Terms {
				total += (a.Rad + pagetest.Roundings(n+1)*math.Abs(a.Mid)) * power
			} else {
				total += a.Mag() * power
			}
			before, a = a, a.Mul(distance).Sub(before).Scale(2).Div(s.Scale(float64(n+1)))
		}
		total += math.Exp(16/s.Mid) * math.Pow(offset/4, 32) / (1 - offset/4)
	}
	return total
}

// pageGainError is e_G.
func pageGainError(d Design) (worst float64) {
	s := float64(d.Gaussian)
	for k := range d.Band + 1 {
		gain := ball.Pi().Mul(ball.Ratio(int64(k), int64(d.Length))).Sqr().Scale(s).Exp().Div(ball.Pi().Scale(s).Sqrt())
		worst = max(worst, gain.Rad/gain.Mid)
	}
	return worst
}

// The bound is (1) to (6) of docs/proof/nufft.md, evaluated apart from the code.
func TestErrorFollowsThePage(t *testing.T) {
	for _, d := range []Design{
		{Length: 64, Band: 4, Gaussian: 1, Width: 4, Terms: 3},
		{Length: 64, Band: 4, Gaussian: 3, Width: 4, Terms: 9},
		{Length: 64, Band: 1, Gaussian: 0.2, Width: 4, Terms: 32}, // Cauchy's estimate decides
		{Length: 640, Band: 80, Gaussian: 5, Width: 32, Terms: 24},
		{Length: 640, Band: 3, Gaussian: 5, Width: 32, Terms: 24},
	} {
		p, s, band := NewPlan(d), float64(d.Gaussian), float64(d.Band)/float64(d.Length)
		grid := p.NewGrid(kernel.AllocVecs(p.GridLen()))
		for _, chain := range []int{7, 2, 3, 1, 5} {
			grid.Add(kernel.AllocVecs(chain), kernel.AllocVecs(Spare), make([]kernel.Wave, chain), 1)
		}
		aliasing := 1/math.Expm1(math.Pi*math.Pi*s*(1-2*band)) + 1/math.Expm1(math.Pi*math.Pi*s)
		near, area := float64(d.Width)/2-0x1p-20, math.Sqrt(math.Pi*s)
		truncation := 2 * math.Exp(-near*near/s) / -math.Expm1(-2*near/s)
		weights, peak := pageWeights(d), dft.NewOrdered(d.Length).Peak
		rounding := (area*(1+aliasing) + weights) * pagetest.Compound(pagetest.Roundings(7+5+3*d.Width+1), peak)
		gain := math.Exp(math.Pi*math.Pi*s*band*band) / area
		want := pagetest.Compound(aliasing+gain*(truncation+weights+rounding), 2*math.Pi*band*pagetest.U, pageGainError(d), kernel.MulError)
		pagetest.Agree(t, "the error", grid.Transform(), want)

		// So many roundings show the mass of the weights.
		rounding = (area*(1+aliasing) + weights) * pagetest.Compound(pagetest.Roundings(1<<50), peak)
		pagetest.Agree(t, "the error of a crowd", p.relativeError(1<<50), aliasing+gain*(truncation+weights+rounding))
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
				if !strings.HasPrefix(fmt.Sprint(recover()), "nufft: ") {
					t.Errorf("the frequency %v and the step %v were taken", c[0], c[1])
				}
			}()
			p.NewGrid(kernel.AllocVecs(p.GridLen())).Add(kernel.AllocVecs(2), kernel.AllocVecs(Spare), []kernel.Wave{{}, {Hi: c[0]}}, c[1])
		}()
	}
}

func TestMalformedDesignsAreRefused(t *testing.T) {
	for _, spoil := range []func(*Design){
		func(d *Design) { d.Width = 0 }, func(d *Design) { d.Width = 34 }, func(d *Design) { d.Length = 16 }, func(d *Design) { d.Width = 31 },
		func(d *Design) { d.Terms = 0 }, func(d *Design) { d.Terms = 33 }, func(d *Design) { d.Band = 64 },
	} {
		d := Design{Length: 64, Band: 8, Gaussian: 5, Width: 32, Terms: 9}
		spoil(&d)
		func() {
			defer func() {
				if refusal := fmt.Sprint(recover()); !strings.HasPrefix(refusal, "nufft: ") {
					t.Errorf("%+v: %s", d, refusal)
				}
			}()
			NewPlan(d)
		}()
	}
}

func TestASeriesThatGrowsHasNoBound(t *testing.T) {
	if bound := geometric(ball.Exact(-1)); !math.IsInf(bound, 1) {
		t.Errorf("got %g", bound)
	}
}
