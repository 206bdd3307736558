package dft

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// Both convolutions must be right wherever they apply, whichever the costs choose.
func TestEveryConvolution(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for prime := 17; prime < scaled(300); prime++ {
		if factor(prime)[0].prime != prime {
			continue
		}
		for _, m := range []method{exactMethod(prime), paddedMethod(prime)} {
			if m.coprimeFactors == nil {
				continue
			}
			r, legs := newRader(prime, m)
			only := cascade{{Sweep: kernel.Sweep{Radix: prime, Stride: 1, Repeat: 1}, rader: r}}
			p := &Plan{length: prime, stages: only, in: [][]int32{legs}, out: [][]int32{legs}}
			x := make([]complex128, prime)
			for j := range x {
				x[j] = complex(1+random.NormFloat64(), random.NormFloat64())
			}
			_, norm := norms(x)
			miss, bound := slices.Max(misses(p, []int{prime}, x)), only.rounding().peak*sqrtUp(prime)*norm
			if !(miss <= bound && bound < 1e-12*sqrtUp(prime)*norm) {
				t.Fatalf("%d by %+v: off by %g, with a bound of %g", prime, m, miss, bound)
			}
		}
	}
}

func TestEstimateBoundsScratch(t *testing.T) {
	for _, orders := range sampleGroups(scaled(200), 5000) {
		nanos, scratchLen, tableBytes := Estimate(orders)
		if need := NewPlan(orders).ScratchLen(); scratchLen < need || scratchLen > need+maxDirect || nanos <= 0 || tableBytes <= 0 {
			t.Errorf("%v needs %d of scratch, and is estimated at %g ns, %d and %d bytes", orders, need, nanos, scratchLen, tableBytes)
		}
	}
}

func TestSmoothLength(t *testing.T) {
	for _, n := range []int{1, 2, 11, 13, 17, 1000, 65537, 1_000_003, maxLen - 1, maxLen} {
		length := SmoothLength(n)
		if length < n || length > n+n/4 || slices.ContainsFunc(factor(length), func(f primePower) bool { return f.prime > 7 }) {
			t.Errorf("SmoothLength(%d) = %d", n, length)
		}
	}
	if below, above := SmoothLength(0), SmoothLength(maxLen+1); below != 1 || above != maxLen+1 {
		t.Errorf("out of range, SmoothLength gives %d and %d", below, above)
	}
}
