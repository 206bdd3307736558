package dft

import (
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// method says how to transform a prime above kernel.MaxRadix: by Rader's
// convolution over these coprime factors, or directly if there are none.
type method struct {
	coprimeFactors []coprimeFactor
	length         int
	padded         bool
	cost           picos // of one row
}

// maxDirect is the longest direct butterfly worth considering.
const maxDirect = 127

// unavailable loses against every method.
var unavailable = method{cost: math.MaxInt64}

// chooseMethod picks the cheapest method for legs a stride apart.
func chooseMethod(prime, stride int) method {
	best := paddedMethod(prime)
	exact := exactMethod(prime)
	if exact.coprimeFactors != nil && stride > 1 {
		exact.cost += moveCost * picos(prime)
	}
	if exact.cost < best.cost {
		best = exact
	}
	if prime > maxDirect {
		return best
	}
	if cost := butterflyCost(prime, stride) * picos(prime); cost < best.cost {
		best = method{cost: cost}
	}
	return best
}

// scratchLen bounds the scratch of a stage with this method.
func (m method) scratchLen() int {
	if m.padded {
		return 2 * m.length
	}
	return m.length + maxDirect
}

// exactMethod convolves over the length prime−1, if its butterflies allow.
func exactMethod(prime int) method {
	coprimeFactors := layout([]int{prime - 1})
	last := -1
	for i, s := range coprimeFactors {
		radix := s.radices[len(s.radices)-1]
		twiddled := len(s.radices) == 1 || kernel.Backward.Offers(s.radices[0])
		if !twiddled || radix > maxDirect {
			return unavailable
		}
		if kernel.Sandwich.Offers(radix) && (last < 0 || innermostRank(s) > innermostRank(coprimeFactors[last])) {
			last = i
		}
	}
	// The length is even, so some coprime factor can end in a sandwich.
	innermost := coprimeFactors[last]
	coprimeFactors = append(slices.Delete(coprimeFactors, last, last+1), innermost)
	return method{coprimeFactors: coprimeFactors, length: prime - 1, cost: convolutionCost(coprimeFactors, prime-1)}
}

// innermostRank prefers an odd innermost coprime factor, which keeps all strides off the
// powers of two.
func innermostRank(s coprimeFactor) int {
	radix := s.radices[len(s.radices)-1]
	return radix + kernel.MaxRadix*(radix%2)
}

// paddedMethod searches the smooth lengths from prime−1 up.
func paddedMethod(prime int) method {
	best := unavailable
	var buffer [12]int
	try := func(radices []int) {
		if cost := paddedCost(prime, radices); cost < best.cost {
			best = method{coprimeFactors: []coprimeFactor{{radices: slices.Clone(radices)}}, length: product(radices), padded: true, cost: cost}
		}
	}
	// extend tries each way to go on from radices with middle radices of at most
	// largest, until one more radix reaches the length.
	var extend func(radices []int, length, largest int)
	extend = func(radices []int, length, largest int) {
		missing := (prime - 2 + length) / length
		if missing <= kernel.MaxRadix {
			for radix := max(missing, 2); radix <= min(missing+2, kernel.MaxRadix); radix++ {
				if kernel.Sandwich.Offers(radix) {
					try(append(radices, radix))
				}
			}
			return
		}
		// Short radices cost a whole pass, so only the last middle one may be short.
		least := 7
		if missing <= 6*kernel.MaxRadix {
			least = 3
		}
		for radix := largest; radix >= least; radix-- {
			if kernel.Forward.Offers(radix) {
				extend(append(radices, radix), length*radix, radix)
			}
		}
	}
	for first := range kernel.MaxRadix + 1 {
		if kernel.HalfForward.Offers(first) {
			extend(append(buffer[:0], first), first, kernel.MaxRadix)
		}
	}
	return best
}
