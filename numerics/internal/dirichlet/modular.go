package dirichlet

import "math/bits"

// Power returns x^e mod m.
func Power(x, e, m uint64) uint64 {
	result := 1 % m
	for x %= m; e > 0; e >>= 1 {
		if e&1 == 1 {
			result = mulMod(result, x, m)
		}
		x = mulMod(x, x, m)
	}
	return result
}

// mulMod needs a, b < m.
func mulMod(a, b, m uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	_, r := bits.Div64(hi, lo, m)
	return r
}

// GCD returns the greatest common divisor.
func GCD(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Inverse returns the inverse of x mod m, for x coprime to m < 2^63.
func Inverse(x, m uint64) uint64 {
	r0, r1, s0, s1 := int64(m), int64(x%m), int64(0), int64(1)
	for r1 != 0 {
		k := r0 / r1
		r0, r1, s0, s1 = r1, r0-k*r1, s1, s0-k*s1
	}
	return uint64(s0+int64(m)) % m
}

// lift returns the residue mod q that is x mod m and 1 mod q/m, where m and
// q/m are coprime.
func lift(x, m, q uint64) uint64 {
	rest := q / m
	return (1 + (x+m-1)%m*Inverse(rest, m)%m*rest) % q
}

// A multiplier multiplies by a fixed residue without dividing (Shoup's method).
type multiplier struct {
	factor, modulus uint32
	ratio           uint32 // ⌊factor·2^32/modulus⌋
}

// newMultiplier prepares multiplication by factor, for a modulus below 2^31.
func newMultiplier(factor, modulus uint64) multiplier {
	factor %= modulus
	return multiplier{uint32(factor), uint32(modulus), uint32(factor << 32 / modulus)}
}

// times returns x·factor mod the modulus.
func (m multiplier) times(x uint32) uint32 {
	// The estimated quotient is short by at most 1, so 0 ≤ r < 2·modulus.
	r := x*m.factor - uint32(uint64(x)*uint64(m.ratio)>>32)*m.modulus - m.modulus
	return r + m.modulus&uint32(int32(r)>>31)
}

// extend continues the first known entries by dst[i] = g·dst[i−known] mod m.
func extend(dst []uint32, known int, g, m uint64) {
	for known < len(dst) {
		// Doubling the lag a few times lets the products overlap in the pipeline.
		end := len(dst)
		if known < 16 {
			end = min(end, 2*known)
		}
		by, next := newMultiplier(g, m), dst[known:end]
		for i, x := range dst[:len(next)] {
			next[i] = by.times(x)
		}
		known, g = end, g*g%m
	}
}

// conreyGenerator returns the least primitive root mod p², for an odd prime p.
// It is one mod every power of p. The least primitive root mod p is nearly
// always the same, but not for p = 40487.
func conreyGenerator(p uint64) uint64 {
	factors := Factor(p - 1)
search:
	for g := uint64(2); ; g++ {
		for _, f := range factors {
			if Power(g, (p-1)/f.Prime, p) <= 1 {
				continue search
			}
		}
		if Power(g, p-1, p*p) != 1 {
			return g
		}
	}
}
