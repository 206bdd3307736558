package gamma

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/kernel"
)

const (
	testUnit   = 57.0 / 512
	testApart  = 4001
	testStride = 3
)

// checkLanes compares some entries with high precision, and returns the worst error.
func checkLanes(t *testing.T, f Factor, dst []kernel.Vec, first int64, relErr, peak float64) (worst float64) {
	t.Helper()
	for i := range 24 {
		k, l := i*(len(dst)-1)/23, i%kernel.Lanes
		got := complex(dst[k].Re[l], dst[k].Im[l])
		worst = max(worst, checkValue(t, f, testUnit, first+int64(l*testApart+k*testStride), got, relErr))
		if size := cmplx.Abs(got); size > peak || 2*size < peak {
			t.Errorf("a modulus is %g, and the peak %g", size, peak)
		}
	}
	return worst
}

func TestLanesAreWithinTheirBound(t *testing.T) {
	for i, height := range []float64{3000, 4e4, 1e6, 3e7, 1e10, 1e14} {
		f, dst, first := Factor{uint64(1 + 2*i), i % 2}, kernel.AllocVecs(1100), int64(height/testUnit)
		relErr, peak := f.Lanes(dst, kernel.AllocVecs(LanesSpare), testUnit, first, testApart, testStride)
		if checkLanes(t, f, dst, first, relErr, peak); relErr > 1e-13 {
			t.Errorf("at %g the bound %g is too loose", height, relErr)
		}
	}
}

func TestInterpolationRemainderDominates(t *testing.T) {
	for _, first := range []int64{4e4, 4e5} {
		f, dst := Factor{7, 1}, kernel.AllocVecs(128)
		if first > 4e4 {
			dst = kernel.AllocVecs(256)
		}
		relErr, peak := f.interpolate(newPiece(len(dst)), dst, kernel.AllocVecs(LanesSpare), testUnit, first, testApart, testStride)
		if err := checkLanes(t, f, dst, first, relErr, peak); err < 1e-13 || relErr > 1e4*err {
			t.Errorf("the remainder should dominate: error %g, bound %g", err, relErr)
		}
	}
}

// The bound is (1) and (2) of docs/proof/gamma.md, evaluated apart from the
// code. The remainder decides at the lower height, and rounding at the upper.
func TestInterpolationFollowsThePage(t *testing.T) {
	for _, first := range []int64{4e4, 4e9} {
		f, p, dst := Factor{7, 1}, newPiece(128), kernel.AllocVecs(128)
		got, _ := f.interpolate(p, dst, kernel.AllocVecs(LanesSpare), testUnit, first, 0, testStride)
		lo, step, tableErr := float64(first)*testUnit, testStride*testUnit, 0.0
		for _, node := range p.at {
			tableErr = max(tableErr, f.Table(make([]complex128, 1), testUnit, first+int64(node*testStride), 0))
		}
		span, radius := 128*step, 2*math.Sqrt(lo)
		slope := math.Log1p(span/lo)/4 + 2/lo
		remainder := p.product * math.Pow(step/radius, nodes) * math.Exp(4+slope*radius)
		turning := kernel.WaveError + kernel.MulError
		want := math.Exp(slope*span)*(remainder+p.gain*(tableErr+turning+nodes*u)+p.err) + turning
		if !(got >= want && got < 1.002*want) {
			t.Errorf("from %g: the bound is %g, but the manual's formula gives %g", lo, got, want)
		}
	}
}

func TestInterpolationChecksItsHypotheses(t *testing.T) {
	for _, c := range [][3]int64{{15 << 20, 1, 0}, {1 << 40, -1, 0}, {22 << 20, 1, -1 << 20}} {
		dst := kernel.AllocVecs(LanesSpare)
		if relErr, _ := (Factor{7, 1}).interpolate(newPiece(32), dst[:32], dst[32:], 0x1p-20, c[0], c[2], c[1]); !math.IsInf(relErr, 1) {
			t.Errorf("%v has the bound %g", c, relErr)
		}
	}
}
