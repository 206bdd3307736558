package dft

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// picos is a predicted time in picoseconds, fitted to the AVX-512 kernels.
// Integers make every machine choose the same plan, and so compute the same numbers.
type picos int64

const (
	callCost picos = 12_000 // for each stage of a transform
	rowCost  picos = 25_000 // for each stage of each convolution

	// These are for each element.
	twiddleCost picos = 200
	crowdCost   picos = 1000 // when more legs share a cache set than it has ways
	moveCost    picos = 2400 // to take a strided row to scratch and back
	splitCost   picos = 1200 // to form sums and differences, and undo that
)

var unrolledCosts = [kernel.MaxRadix + 1]picos{
	2: 610, 3: 600, 4: 660, 5: 770, 6: 780, 7: 980, 8: 760, 9: 1120,
	10: 960, 11: 1150, 12: 910, 13: 1700, 14: 1090, 15: 1110, 16: 1130,
}

// butterflyCost is for each element of an unrolled or direct butterfly in cache.
func butterflyCost(radix, stride int) picos {
	switch {
	case radix > kernel.MaxRadix:
		return 1100 + 132*picos(radix)
	case radix > 10 && stride%32 == 0:
		return unrolledCosts[radix] + crowdCost
	default:
		return unrolledCosts[radix]
	}
}

// fetchCost is what a pass over n elements adds to each, by the cache they fit.
func fetchCost(n int) picos {
	switch {
	case n <= 350:
		return 0
	case n <= 7000:
		return 230
	case n <= 160_000:
		return 750
	default:
		return 2100
	}
}

// convolutionCost is for both directions of a transform of the given length.
func convolutionCost(coprimeFactors []coprimeFactor, length int) (cost picos) {
	span := length
	for _, s := range coprimeFactors {
		each := twiddleCost * picos(len(s.radices)-1)
		for _, radix := range s.radices {
			each += butterflyCost(radix, span/radix) + fetchCost(span)
			span /= radix
		}
		cost += 2*each*picos(length) + rowCost*picos(len(s.radices))
	}
	return cost
}

// paddedCost is for one row of a prime length.
func paddedCost(prime int, radices []int) picos {
	// The row and both convolutions share the caches, and split and merge wait on all three.
	split := splitCost + 5*fetchCost(3*prime)
	return 2*convolutionCost([]coprimeFactor{{radices: radices}}, product(radices)) + split*picos(prime)
}

// Estimate predicts the time of one Transform and the memory of the plan's
// tables, and bounds ScratchLen, all without building the plan.
func Estimate(orders []int) (nanos float64, scratchLen int, tableBytes int64) {
	checkOrders(orders)
	return estimate(layout(orders), product(orders))
}

func estimate(coprimeFactors []coprimeFactor, length int) (nanos float64, scratchLen int, tableBytes int64) {
	total, span := callCost, length
	for _, s := range coprimeFactors {
		total += twiddleCost * picos((len(s.radices)-1)*length)
		for _, radix := range s.radices {
			stride := span / radix
			cost := butterflyCost(radix, stride) * picos(length)
			if radix > kernel.MaxRadix {
				m := chooseMethod(radix, stride)
				cost, scratchLen = m.cost*picos(length/radix), max(scratchLen, m.scratchLen())
			}
			if stride > 1 { // a convolution has paid for fetching its own row
				cost += fetchCost(span) * picos(length)
			}
			total, span = total+cost+callCost, stride
		}
	}
	return float64(total) / 1000, scratchLen, 24 * (int64(length) + int64(scratchLen))
}

// SmoothLength returns a fast length of at least n. It is n itself if NewPlan
// takes no such length.
func SmoothLength(n int) int {
	best, least := max(n, 1), math.Inf(1)
	if n > maxLen {
		return n
	}
	limit := min(n+n/4, maxLen)
	for a := 1; a <= limit; a *= 7 {
		for b := a; b <= limit; b *= 5 {
			for c := b; c <= limit; c *= 3 {
				length := c
				for length < n {
					length *= 2
				}
				if length > limit {
					continue
				}
				if nanos, _, _ := Estimate([]int{length}); nanos < least {
					best, least = length, nanos
				}
			}
		}
	}
	return best
}
