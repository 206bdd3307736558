package upsample

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/sample"
)

// These bounds are so far above the true errors that only the table of
// docs/proof/upsample.md shows a lost factor.

func atLeast(t *testing.T, what string, bound, formula float64) {
	t.Helper()
	if !(bound >= formula*(1-1e-9) && bound < 1.5*formula) {
		t.Errorf("%s is %.12g, but the manual's formula gives %.12g", what, bound, formula)
	}
}

// Each term dominates in turn. Any σ is valid, so the aliasing is compared at the best.
func TestResidualFormula(t *testing.T) {
	for name, c := range map[string]struct {
		modulus             uint64
		width, step, lo, hi float64
	}{"truncation": {3, 8, 0.25, 80, 100}, "aliasing": {3, 4, 0.75, 400, 500}, "the pole": {1, 4, 0.25, 0.5, 4}} {
		grid := sample.Grid{Envelope: envelope.New(c.modulus, c.hi), Step: c.step}
		f, h, nyquist := newFilter(c.width), c.width*c.step, math.Pi/c.step
		for parity := range 2 {
			shifted := math.Inf(1)
			for sigma := 0.75; sigma < 60; sigma += 1.0 / 16 {
				shifted = min(shifted, envelope.Zeta(sigma).Mid*math.Exp(grid.LogRight(parity, sigma, h, c.hi).Mid-sigma*nyquist)/sigma)
			}
			aliasing := 2 / math.Pi * (0.99*shifted + 4*math.Pi*grid.Pole(h, c.lo)*math.Exp(-nyquist/2)) // the best σ lies between two of those tried
			truncation := 2 * grid.Growth(parity, c.lo, c.hi) * (1.0/31 + 2*c.step) / math.Pi * envelope.GaussianTail(31, 1, c.width).Mid
			atLeast(t, name, f.residual(grid, parity, c.lo, c.hi).value, aliasing+truncation)
		}
	}
}

func TestFilterFormulas(t *testing.T) {
	for _, width := range []float64{0.75, 4} {
		f, gain, err := newFilter(width), 4/math.Pi, 0.0
		for n := 1.0; n < reach; n++ {
			gain += 2 * math.Exp(-n*n/(2*width*width)) / (math.Pi * n)
		}
		for k := 1 - reach; k <= reach; k++ {
			polynomial, rest, _ := f.weight(k)
			err += rest
			for _, c := range polynomial {
				err += c.Rad + pagetest.Roundings(107)*math.Abs(c.Mid)
			}
		}
		atLeast(t, "the gain", f.gain, gain)
		atLeast(t, "the error of the polynomial", f.err, err)
	}
}
