package dft

import (
	"math"

	"github.com/grh/grh/numerics/internal/kernel"
)

func passNanos(radix int) float64 {
	if radix > kernel.MaxRadix {
		return 0.8 + 0.14*float64(radix)
	}
	return 0.6 + 0.05*float64(radix)
}

func fetchNanos(n int) float64 {
	switch {
	case n <= 350:
		return 0
	case n <= 7000:
		return 0.6
	case n <= 100000:
		return 2
	}
	return 5
}

func convolutionNanos(radices []int) float64 {
	length := product(radices)
	nanos, span := 0.0, length
	for _, r := range radices {
		nanos += 2*passNanos(r) + 2*fetchNanos(span)
		span /= r
	}
	return nanos * float64(length)
}

func paddedNanos(radices []int) float64 {
	return 2*convolutionNanos(radices) + 1.5*float64(product(radices)) + 60
}

func (m method) cost() float64 {
	var radices []int
	for _, s := range m.strands {
		radices = append(radices, s.radices...)
	}
	return convolutionNanos(radices) + 40
}

// Estimate predicts one Transform.
func Estimate(orders []int) (nanos float64, scratchLen int, tableBytes int64) {
	checkOrders(orders)
	length := product(orders)
	span := length
	for _, s := range layout(orders) {
		for _, r := range s.radices {
			each := passNanos(r)
			if r > kernel.MaxRadix {
				m := chooseMethod(r)
				each, scratchLen = m.nanos, max(scratchLen, 2*m.length+maxDirect)
			}
			nanos += (each + fetchNanos(span)) * float64(length)
			span /= r
		}
	}
	return nanos + 10, scratchLen, int64(24*length + 24*scratchLen)
}

// SmoothLength returns a fast length of at least n.
func SmoothLength(n int) int {
	best, least := 0, math.Inf(1)
	for a := 1; a < 2*n; a *= 7 {
		for b := a; b < 2*n; b *= 5 {
			for c := b; c < 2*n; c *= 3 {
				length := c
				for length < n {
					length *= 2
				}
				if length > n+n/4 || length > maxLen {
					continue
				}
				if nanos, _, _ := Estimate([]int{length}); nanos < least {
					best, least = length, nanos
				}
			}
		}
	}
	return max(best, 1)
}
