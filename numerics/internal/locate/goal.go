package locate

import (
	"iter"
	"math"
	"math/bits"

	"github.com/grh/grh/numerics/internal/decimal"
	"github.com/grh/grh/numerics/internal/refine"
)

// These affect only the widths.
const (
	// sumGuardBits allow for Σ 1/γ² over γ ≥ 1, and for the zeros below.
	sumGuardBits = 8

	// These serve a zero that sums in doubles cannot take as it is. Its derivative
	// needs only about 32, and loses fewer than refine.DerivativeBits as a rule.
	deferredBits, deferredDerivativeBits = 40, 56
)

// A Goal says what to find out about zeros.
type Goal struct {
	Sums       bool // sum over them, in place of a list
	Derivative bool // L′ at each, or the sums of residues
	Digits     int  // no result is wider than 10^-Digits; sums may have 0, for what doubles give

	Weight *Weight // for the sums of residues
}

// bits returns the accuracy that the goal needs of what it makes of one zero, at about that height.
func (g Goal) bits(height int64) int {
	digits := int(float64(g.Digits)*math.Ln10/math.Ln2 + 2.1)
	switch {
	case !g.Sums:
		return digits
	case g.Digits == 0:
		return deferredBits
	case g.Derivative: // these terms do not fall with the height, so their errors must
		return digits + sumGuardBits + 4 + bits.Len64(uint64(height))
	}
	return digits + sumGuardBits
}

// RefinedBits returns the accuracy that this usually takes of the ordinate.
func (g Goal) RefinedBits(height int64) int {
	if g.Sums && g.Digits == 0 && g.Derivative {
		return deferredDerivativeBits
	} else if g.Derivative {
		return g.bits(height) + refine.DerivativeBits
	}
	return g.bits(height)
}

// ZeroBytes returns about the most that one zero of a list takes.
func (g Goal) ZeroBytes() int { return decimal.Bytes(g.Digits+GuardPlaces) + g.derivativeBytes() }

func (g Goal) derivativeBytes() int {
	if !g.Derivative {
		return 0
	}
	return 4 * (g.Digits + GuardPlaces + 6)
}

// Found is what a goal keeps of some consecutive zeros of one character.
type Found struct {
	ordinates   decimal.List
	derivatives decimal.Queue // the real and the imaginary part for each

	Sums *Sums // nil for no zero
}

func (f *Found) reserve(g Goal, zeros int) {
	f.ordinates = make(decimal.List, 0, zeros*decimal.Bytes(g.Digits+GuardPlaces))
	f.derivatives = make(decimal.Queue, 0, zeros*g.derivativeBytes())
}

// Add extends f by the zeros above, which must not be used again.
func (f *Found) Add(next Found) {
	f.ordinates, f.derivatives = append(f.ordinates, next.ordinates...), append(f.derivatives, next.derivatives...)
	if f.Sums == nil {
		f.Sums = next.Sums
	} else {
		f.Sums.Add(next.Sums)
	}
}

// A Listed zero has its ordinate and, if the goal asks for it, the parts of L′(ρ).
type Listed struct {
	decimal.Interval
	Re, Im decimal.Interval
}

// IsEmpty reports whether nothing is listed.
func (f Found) IsEmpty() bool { return len(f.ordinates) == 0 }

// All yields the list of a goal with those digits.
func (f Found) All(digits int) iter.Seq[Listed] {
	return func(yield func(Listed) bool) {
		rest := f.derivatives
		for ordinate := range f.ordinates.All(digits + GuardPlaces) {
			zero := Listed{Interval: ordinate}
			if len(rest) > 0 {
				zero.Re, zero.Im = rest.Pop(), rest.Pop()
			}
			if !yield(zero) {
				return
			}
		}
	}
}
