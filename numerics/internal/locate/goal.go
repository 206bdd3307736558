package locate

import (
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
	Spacings   bool // the extreme gaps too, for sums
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
