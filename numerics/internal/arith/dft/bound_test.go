package dft

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// misses transforms x, and returns the error of every result.
func misses(p *Plan, orders []int, x []complex128) []float64 {
	n, in, out := p.Len(), positions(p.In()), positions(p.Out())
	data := kernel.AllocVecs(n)
	for j, z := range x {
		data[in[j]].Re[0], data[in[j]].Im[0] = real(z), imag(z)
	}
	p.Transform(data, kernel.AllocVecs(p.ScratchLen()))
	roots, errs := exactRoots(n), make([]float64, n)
	for e := range errs {
		var sum doubleComplex
		for j, phase := range phases(orders, e) {
			sum = sum.addProduct(roots[phase%n], widen(x[j]))
		}
		errs[e] = sum.distance(complex(data[out[e]].Re[0], data[out[e]].Im[0]))
	}
	return errs
}

func norms(x []complex128) (one, two float64) {
	for _, z := range x {
		one, two = one+cmplx.Abs(z), math.Hypot(two, cmplx.Abs(z))
	}
	return one, two
}

// checkRounding checks both parts of a rounding, and returns the share of the
// peak bound that the error reached.
func checkRounding(t *testing.T, p *Plan, r rounding, orders []int, x []complex128) float64 {
	t.Helper()
	errs, total := misses(p, orders, x), 0.0
	for _, e := range errs {
		total = math.Hypot(total, e)
	}
	one, two := norms(x)
	if !(slices.Max(errs) <= r.peak*one && total <= r.norm*math.Sqrt(float64(len(x)))*two) {
		t.Fatalf("%v: the errors reach %g and have norm %g, against %+v for norms %g and %g", orders, slices.Max(errs), total, r, one, two)
	}
	return slices.Max(errs) / (r.peak * one)
}

// lost is just too small to change a 1 that it is added to.
const lost = 0.99 * unit

func TestStagesLoseWhatTheyMay(t *testing.T) {
	// Each stage adds one input to the 1, and loses it.
	for _, orders := range [][]int{{2}, {4}, {2, 2, 2, 2, 2, 2}} {
		p := NewPlan(orders)
		x := make([]complex128, p.Len())
		x[0] = 1
		for j := 1; j < len(x); j *= 2 {
			x[j] = lost
		}
		if share := checkRounding(t, p, p.stages.rounding(), orders, x); share < 0.98 {
			t.Errorf("%v: the error is only %g of its bound", orders, share)
		}
	}
}

// direct returns a plan without convolutions.
func direct(n int) *Plan { return newPlan([]int{n}, layout([]int{n}), true) }

func TestOddChains(t *testing.T) {
	for _, n := range []int{3, 5, 7, 11, 13, 17, 61, maxDirect} {
		x := slices.Repeat([]complex128{lost / 2}, n)
		x[0] = 1
		p := direct(n)
		checkRounding(t, p, p.stages.rounding(), []int{n}, x)
	}
}

func impulse(n, at int) []complex128 {
	x := make([]complex128, n)
	x[at] = 1
	return x
}

func TestOddRootError(t *testing.T) {
	const n, rootError = 19, 1e-9
	p := direct(n)
	for i := range p.stages[0].roots {
		p.stages[0].roots[i] += 0.99 * rootError
	}
	checkRounding(t, p, oddRounding(n, rootError), []int{n}, impulse(n, 1))
}

// The twiddle i, which is exact, is made nearly as wrong as RootError allows.
func TestTwiddleError(t *testing.T) {
	const n = 8
	p := newPlan([]int{n}, []coprimeFactor{{radices: []int{4, 2}}}, false)
	p.stages[0].twiddles[slices.Index(p.stages[0].twiddles, 1i)] *= 1 - 6*unit
	checkRounding(t, p, p.stages.rounding(), []int{n}, impulse(n, 1))
}

func TestRoundingOfEveryButterfly(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 7))
	for n := 2; n <= 64; n++ {
		p := direct(n)
		// One large input makes the 1-norm small beside the errors.
		for range 8 {
			x := make([]complex128, n)
			for j := range x {
				x[j] = complex(random.NormFloat64(), random.NormFloat64()) * 1e-3
			}
			x[random.IntN(n)] *= 1e3
			checkRounding(t, p, p.stages.rounding(), []int{n}, x)
		}
	}
}

// Equal inputs gather in one result, and with them their errors.
func TestErrorGrowsWithLength(t *testing.T) {
	orders := slices.Repeat([]int{2}, 12)
	p := NewPlan(orders)
	data := kernel.AllocVecs(p.Len())
	for i := range data {
		data[i].Re[0] = 1
		if i >= len(data)/2 {
			data[i].Re[0] = lost
		}
	}
	p.Transform(data, nil)
	half := float64(len(data) / 2)
	if miss, bound := math.Abs(data[0].Re[0]-half-half*lost), p.Error(math.Sqrt(half+1)); !(miss <= bound) {
		t.Errorf("the sum is off by %g, with a bound of %g", miss, bound)
	}
}

func TestUnderflow(t *testing.T) {
	const n = 2 * 3 * 107
	p, random := NewPlan([]int{n}), rand.New(rand.NewPCG(8, 9))
	// Lane 1 is lane 0 times 2^1074, where rounding is negligible beside a unit.
	data := kernel.AllocVecs(n)
	for i := range data {
		data[i].Re[1] = float64(random.IntN(100))
		data[i].Re[0] = data[i].Re[1] * math.SmallestNonzeroFloat64
	}
	p.Transform(data, kernel.AllocVecs(p.ScratchLen()))
	bound := math.Ldexp(p.Error(100*n*math.SmallestNonzeroFloat64), 1074)
	for i := range data {
		if miss := math.Abs(math.Ldexp(data[i].Re[0], 1074) - data[i].Re[1]); !(miss <= bound) {
			t.Fatalf("result %d is off by %g subnormal units, with a bound of %g", i, miss, bound)
		}
	}
}

func TestOverflow(t *testing.T) {
	p := NewPlan([]int{4})
	for _, size := range []float64{maxNorm / 2, math.MaxFloat64 / 2} {
		data := slices.Repeat([]kernel.Vec{{Re: [kernel.Lanes]float64{size}}}, 4)
		p.Transform(data, nil)
		if overflowed, refused := math.IsInf(data[0].Re[0], 0), math.IsInf(p.Error(2*size), 1); overflowed != refused {
			t.Errorf("inputs of %g give %g, with a bound of %g", size, data[0].Re[0], p.Error(2*size))
		}
	}
	for _, norm := range []float64{-1, math.NaN(), math.Inf(1)} {
		if bound := p.Error(norm); !math.IsInf(bound, 1) {
			t.Errorf("a norm of %g gives a bound of %g", norm, bound)
		}
	}
}

func TestNaNReachesItsWholeLaneAndNoOther(t *testing.T) {
	for _, n := range []int{60, 2 * 19 * 19, 61, 2 * 107} {
		p := NewPlan([]int{n})
		for _, at := range []int{0, 1, n - 1} {
			data := kernel.AllocVecs(n)
			data[at].Im[3] = math.NaN()
			p.Transform(data, kernel.AllocVecs(p.ScratchLen()))
			for i := range n * kernel.Lanes {
				v, l := &data[i/kernel.Lanes], i%kernel.Lanes
				if math.IsNaN(v.Re[l]+v.Im[l]) != (l == 3) {
					t.Fatalf("length %d, NaN at %d: result %d is %v", n, at, i/kernel.Lanes, *v)
				}
			}
		}
	}
}
