package dft

import (
	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// An Ordered is a cyclic transform that takes its inputs in their own order.
// It has only unrolled butterflies, and so obeys two sharper bounds than
// [Plan.Error]. Both leave out underflow and overflow.
type Ordered struct {
	*Plan

	// For an input x of length n, each result is within Peak·‖x‖₁, and the
	// vector of results within Norm·√n·‖x‖₂.
	Peak, Norm float64
}

// NewOrdered prepares the transform of length n. It panics unless n is a power
// of two times a number below 16, and at least 2.
func NewOrdered(n int) Ordered {
	checkOrders([]int{n})
	// The last radix takes the odd factor, which keeps short strides off the
	// powers of two. The legs of a longer radix than 8 would crowd a cache set.
	var radices []int
	last := n
	for last > kernel.MaxRadix && last%8 == 0 {
		radices, last = append(radices, 8), last/8
	}
	if last > kernel.MaxRadix && last%4 == 0 {
		radices, last = append(radices, 4), last/4
	}
	if last > kernel.MaxRadix && last%2 == 0 {
		radices, last = append(radices, last/2), 2
	}
	radices = append(radices, last)
	for _, radix := range radices {
		if !kernel.Plain.Offers(radix) {
			panic("dft: no ordered transform of this length")
		}
	}
	p := newPlan([]int{n}, []coprimeFactor{{radices: radices}}, false)
	r := p.stages.rounding()
	p.gain = ball.MulUp(r.peak, sqrtUp(n))
	return Ordered{p, r.peak, r.norm}
}
