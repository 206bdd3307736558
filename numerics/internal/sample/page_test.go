package sample

import (
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/gamma"
)

// These are e_w of docs/proof/window.md and e_r of docs/proof/heights.md.
func TestWaveErrorsFollowThePage(t *testing.T) {
	for _, hi := range []float64{0, 1e6, 0x1p42} {
		pagetest.Agree(t, "e_w", WaveError(hi), pagetest.Compound(kernel.WaveError, 2*math.Pi*hi*0x1p-95, pagetest.Roundings(2)))
		pagetest.Agree(t, "e_r", ReducedError(8*hi, 4), pagetest.Compound(kernel.WaveError, 2*math.Pi*8*hi*(0x1p-95+0x1p-101), pagetest.Roundings(2)))
	}
	for name, bound := range map[string]float64{
		"a great ordinate": WaveError(0x1.0001p42), "a long unit": ReducedError(1, 0x1.0001p38), "many units": ReducedError(0x1.0001p47, 4),
	} {
		if !math.IsInf(bound, 1) {
			t.Errorf("%s has the bound %g", name, bound)
		}
	}
}

func TestNormAllowsForEveryRounding(t *testing.T) {
	x := make([]kernel.Vec, 1000)
	x[0].Im[3] = 1
	if got := Norm(x); got < 1+1004*pagetest.U || got > 1+1040*pagetest.U {
		t.Errorf("a norm of 1 has the bound 1 + %gu", (got-1)/pagetest.U)
	}
	if got := Root(0); got < 0x1p-450 {
		t.Errorf("a sum of squares that underflowed has the bound %g", got)
	}
	if root := new(big.Rat).SetFloat64(RootTwo); root.Mul(root, root).Cmp(big.NewRat(2, 1)) < 0 {
		t.Error("RootTwo is below √2")
	}
}

// The greatest modulus is the first for one parity, and the last for the other.
func TestGammasAreScaledAndBounded(t *testing.T) {
	g := Grid{Envelope: envelope.Envelope{Modulus: 7, Scale: [2]float64{4, 0.125}}, Step: 0.25}
	for parity, scale := range g.Scale {
		got, want, size := make([]complex128, 5), make([]complex128, 5), 0.0
		relErr, peak := g.Gammas(got, parity, 90, 13)
		pagetest.Agree(t, "the error", relErr, gamma.Factor{Modulus: 7, Parity: parity}.Table(want, 0.25, 90, 13))
		for k, z := range want {
			if size = max(size, scale*cmplx.Abs(z)); got[k] != z*complex(scale, 0) {
				t.Errorf("parity %d: entry %d is %v, for %v", parity, k, got[k], z)
			}
		}
		pagetest.Agree(t, "the peak", peak, size)
	}
}

func TestExactOrdinates(t *testing.T) {
	for _, c := range []struct {
		step  float64
		last  int64
		exact bool
	}{{0x1p-15, 5, true}, {0x3p-16, 5, false}, {0, 5, false}, {-1, 5, false}, {0.25, 1<<40 - 1, true}, {0.25, 1 << 40, false}} {
		if got := (Grid{Step: c.step}).Exact(c.last); got != c.exact {
			t.Errorf("%+v: %t", c, got)
		}
	}
}

func TestRangeBoundsTheModulus(t *testing.T) {
	for _, step := range []float64{0.25, 0.1} {
		for _, c := range [][4]int64{{30, 70, 30, 70}, {-70, -30, 30, 70}, {-30, 70, 0, 70}, {-70, 30, 0, 70}} {
			lo, hi := Grid{Step: step}.Range(c[0], c[1])
			if least, most := float64(c[2])*step, float64(c[3])*step; lo < 0 || lo > least || lo < least-1e-13 || hi < most || hi > most+1e-13 {
				t.Errorf("step %v, %v: %v to %v", step, c, lo, hi)
			}
		}
	}
}

func TestIntegers(t *testing.T) {
	if got := Integers(-5, 3); got != [kernel.Lanes]float64{-5, -2, 1, 4, 7, 10, 13, 16} {
		t.Error(got)
	}
}

func TestUnderflowFollowsThePage(t *testing.T) {
	pagetest.Agree(t, "the term for underflow", Underflow, 0x1p-400)
}

// The ordinates pass 2^38 between the lanes, upward or downward.
func TestEachLaneIsExactOrNaN(t *testing.T) {
	const edge = 1 << 40
	for _, c := range [][2]int64{{edge - 4, 1}, {edge + 3, -1}, {4 - edge, -1}} {
		for l, at := range (Grid{Step: 0.25}).Lanes(c[0], c[1]) {
			if j := c[0] + int64(l)*c[1]; math.IsNaN(at) != (max(j, -j) >= edge) || !math.IsNaN(at) && at != float64(j)/4 {
				t.Errorf("ordinate %d is %v", j, at)
			}
		}
	}
}
