package dirichlet

import "math"

// Exponents returns, for 0 ≤ n ≤ limit, the k with χ(n) = exp(2πik/Order()),
// or −1 where χ(n) = 0. Time and memory go with limit, not with the modulus.
func (c Character) Exponents(limit int) []int32 {
	table := make([]int32, limit+1)
	period := table[:min(len(table), int(c.modulus))]
	group := NewGroup(c.Modulus())
	for i, e := range group.Logs(c.Label()) {
		if e == 0 {
			continue
		}
		part := group.components[i]
		common := GCD(e, part.Order)
		order := part.Order / common
		f := localCharacter{part, order, e / common * (c.Order() / order), int32(c.order)}
		local := f.exponents(min(len(period), int(part.PrimePower)))
		for start := 0; start < len(period); start += len(local) {
			rest := period[start:]
			for n, k := range local[:min(len(local), len(rest))] {
				rest[n] = f.sum(rest[n], k)
			}
		}
	}
	for _, f := range group.factors {
		for n := 0; n < len(period); n += int(f.Prime) {
			period[n] = -1
		}
	}
	for known := len(period); known < len(table); known *= 2 {
		copy(table[known:], table[:known])
	}
	return table
}

// A localCharacter is the factor of a character at one component.
type localCharacter struct {
	component Component
	order     uint64 // of this factor
	step      uint64 // the exponent at the generator
	turn      int32  // the order of the whole character, which exponents are taken mod
}

// sum adds exponents; b may also be a whole turn.
func (f localCharacter) sum(a, b int32) int32 {
	s := a + b - f.turn
	return s + f.turn&(s>>31)
}

// exponents returns the exponent of each unit n < length ≤ PrimePower. The
// other entries are in range but mean nothing.
func (f localCharacter) exponents(length int) []int32 {
	table := make([]int32, length)
	switch c := f.component; {
	case c.isSign():
		for n := 3; n < length; n += 4 {
			table[n] = int32(f.step)
		}
	case c.PrimePower <= 2*uint64(length):
		f.byWalking(table)
	default:
		f.bySieving(table)
	}
	return table
}

// atMinusOne returns the exponent of −1.
func (f localCharacter) atMinusOne() int32 {
	return int32(f.component.Negation() * f.step % uint64(f.turn))
}

// byWalking runs through the powers of the generator.
func (f localCharacter) byWalking(table []int32) {
	c, k := f.component, int32(0)
	c.walk(func(_ int, n uint32) {
		if int(n) < len(table) {
			table[n] = k
		}
		if negative := int(c.PrimePower) - int(n); c.Prime == 2 && negative < len(table) {
			table[negative] = k
		}
		k = f.sum(k, int32(f.step))
	})
}

// bySieving takes logarithms of the primes up to about √PrimePower only. A
// larger prime has a small multiple that is close to the modulus, which gives
// its exponent from earlier ones; a composite has a factorisation.
func (f localCharacter) bySieving(table []int32) {
	c, length := f.component, uint64(len(table))
	direct := min(length, uint64(math.Sqrt(float64(c.PrimePower)))+2)
	logs := newLogarithm(c, f.order, int(direct/8)+1)
	minusOne := f.atMinusOne()
	atPrime := func(p uint64) int32 {
		if p == c.Prime {
			return 0
		}
		if p <= direct {
			return int32(logs.of(p) * f.step % uint64(f.turn))
		}
		// k·p ≡ −r and (k+1)·p ≡ p−r, where k+1 < p, and k or k+1 is a unit.
		k, r := c.PrimePower/p, c.PrimePower%p
		if k%c.Prime == 0 {
			return f.sum(table[p-r], f.turn-table[k+1])
		}
		return f.sum(f.sum(minusOne, table[r]), f.turn-table[k])
	}

	// The linear sieve reaches each composite once, from its least prime.
	var primes []uint32
	least := make([]uint16, length) // the least prime of a composite
	for n := uint64(2); n < length; n++ {
		bound := uint32(least[n])
		if bound == 0 {
			table[n], bound = atPrime(n), uint32(n)
			if n*n < length {
				primes = append(primes, bound)
			}
		}
		for _, p := range primes {
			m := n * uint64(p)
			if p > bound || m >= length {
				break
			}
			table[m], least[m] = f.sum(table[n], table[p]), uint16(p)
		}
	}
}
