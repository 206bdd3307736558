package dft

import (
	"cmp"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// coprimeFactor is a cyclic factor of one axis, with a length coprime to the rest of
// that axis. Twiddles stand between its own radices, and none between coprime factors.
type coprimeFactor struct {
	axis    int
	radices []int // outermost first
}

func product(factors []int) int {
	n := 1
	for _, f := range factors {
		n *= f
	}
	return n
}

// layout cuts the axes into coprime factors, outermost first. Each stage leaves blocks
// that are finished one after the other, so long radices lead, to reach a cache
// in few passes. Large primes go last, where their rows are contiguous.
func layout(orders []int) []coprimeFactor {
	coprimeFactors := make([]coprimeFactor, 0, 8)
	for axis, n := range orders {
		coprimeFactors = appendCoprimeFactors(coprimeFactors, axis, n)
	}
	rank := func(s coprimeFactor) int {
		if first := s.radices[0]; first <= kernel.MaxRadix {
			return -first
		}
		return s.radices[0]
	}
	slices.SortStableFunc(coprimeFactors, func(a, b coprimeFactor) int { return cmp.Compare(rank(a), rank(b)) })
	return coprimeFactors
}

// appendCoprimeFactors gives each prime of n a factor, and then joins pairs of factors
// whose last radices fit one butterfly.
func appendCoprimeFactors(coprimeFactors []coprimeFactor, axis, n int) []coprimeFactor {
	first := len(coprimeFactors)
	for _, f := range factor(n) {
		coprimeFactors = append(coprimeFactors, coprimeFactor{axis, radices(f)})
	}
	for i := first; i < len(coprimeFactors); i++ {
		for j := len(coprimeFactors) - 1; j > i; j-- {
			a, b := coprimeFactors[i].radices, coprimeFactors[j].radices
			if joined := a[len(a)-1] * b[len(b)-1]; kernel.Plain.Offers(joined) {
				coprimeFactors[i].radices = slices.Concat(a[:len(a)-1], b[:len(b)-1], []int{joined})
				coprimeFactors = slices.Delete(coprimeFactors, j, j+1)
				break
			}
		}
	}
	for _, s := range coprimeFactors[first:] {
		s.balance()
	}
	return coprimeFactors
}

// radices writes a prime power as the longest butterflies and a remainder.
func radices(f primePower) []int {
	var list []int
	radix := 1
	for range f.exponent {
		if radix > 1 && radix*f.prime > kernel.MaxRadix {
			list, radix = append(list, radix), 1
		}
		radix *= f.prime
	}
	return append(list, radix)
}

// balance trades radix 16, whose legs crowd a cache set at strides that are
// powers of two, for radix 8 where that adds no pass.
func (s coprimeFactor) balance() {
	last := len(s.radices) - 1
	for i := last - 1; i >= 0 && s.radices[i] == 16; i-- {
		if r := s.radices[last]; r == 2 || r == 4 {
			s.radices[i], s.radices[last] = 8, 2*r
		}
	}
}
