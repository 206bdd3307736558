// Package spectrum compares the zeros of L-functions with the eigenvalues of
// random unitary matrices. It serves pictures only: nothing here is proved.
package spectrum

import (
	"math"
	"math/big"
	"math/bits"
	"math/cmplx"
)

// A Scale measures the ordinates of one modulus in mean gaps. It is not safe
// for concurrent use.
type Scale struct {
	modulus  uint64
	radical  *big.Int // the product of the odd primes of the modulus
	parities map[uint64]int
}

// ScaleOf returns the scale of a modulus.
func ScaleOf(modulus uint64) Scale {
	rest, radical := modulus>>bits.TrailingZeros64(modulus), uint64(1)
	for p := uint64(3); p*p <= rest; p += 2 {
		if rest%p == 0 {
			radical *= p
		}
		for rest%p == 0 {
			rest /= p
		}
	}
	return Scale{modulus, new(big.Int).SetUint64(radical * rest), map[uint64]int{}}
}

// Unfold returns [Expected] for the character with a Conrey label. Its zeros
// are then 1 apart on average, at any height.
func (s Scale) Unfold(label uint64, t float64) float64 {
	parity, known := s.parities[label]
	if !known {
		// χ(-1) is the Legendre symbol of the label at each odd prime, times χ_4(label).
		sign := big.Jacobi(new(big.Int).SetUint64(label), s.radical)
		if s.modulus%4 == 0 && label%4 == 3 {
			sign = -sign
		}
		parity = (1 - sign) / 2
		s.parities[label] = parity
	}
	return Expected(s.modulus, parity, t)
}

// Expected returns the mean number of zeros with ordinate in (0, t] for a
// primitive character: the phase of its gamma factor over π, and 1 more for the
// pole of ζ.
func Expected(modulus uint64, parity int, t float64) float64 {
	phase := t/2*math.Log(float64(modulus)/math.Pi) + argGamma(complex(0.25+float64(parity)/2, t/2))
	if modulus == 1 {
		phase += math.Pi
	}
	return phase / math.Pi
}

// argGamma is the continuous argument of Γ(z) for Re z > 0, to about 1e-7, by
// Stirling's series.
func argGamma(z complex128) float64 {
	var shifted float64
	for ; real(z)+math.Abs(imag(z)) < 10; z++ {
		shifted += cmplx.Phase(z)
	}
	return imag((z-0.5)*cmplx.Log(z)-z+(1-1/(30*z*z))/(12*z)) - shifted
}
