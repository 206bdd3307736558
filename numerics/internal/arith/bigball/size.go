package bigball

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/grh/grh/numerics/internal/arith/ball"
)

// A size is the non-negative number frac·2^exp, with frac 0, +Inf or in
// [1/2, 1). Doubles have too little range for radii. Operations round up.
type size struct {
	frac float64
	exp  int
}

var infinite = size{frac: math.Inf(1)}

// roundUp outweighs two roundings to nearest and its own, and a summand below
// 2^-60 of the other.
const roundUp = 1 + 0x1p-50

// sizeOf returns x·2^exp, or infinite for a negative x or NaN.
func sizeOf(x float64, exp int) size {
	if x == 0 {
		return size{}
	}
	if !(x > 0 && x <= math.MaxFloat64) {
		return infinite
	}
	frac, e := math.Frexp(x)
	return size{frac, exp + e}
}

func powerOfTwo(exp int) size { return size{0.5, exp + 1} }

// bracket returns sizes below and above |n|·2^exp.
func bracket(n *big.Int, exp int) (below, above size) {
	const _ = uint(bits.UintSize - 64) // the words must have 64 bits
	words := n.Bits()
	if len(words) == 0 {
		return size{}, size{}
	}
	last := len(words) - 1
	shift := bits.LeadingZeros64(uint64(words[last]))
	top := uint64(words[last]) << shift
	if last > 0 {
		top |= uint64(words[last-1]) >> (64 - shift)
	}
	exp += 64*len(words) - shift
	frac := float64(top>>11) * 0x1p-53
	return size{frac, exp}, sizeOf(frac+0x1p-53, exp)
}

func (a size) isInf() bool { return a.frac > 1 }

func (a size) below(b size) bool {
	if a.frac == 0 || b.frac == 0 || a.isInf() || b.isInf() || a.exp == b.exp {
		return a.frac < b.frac
	}
	return a.exp < b.exp
}

func (a size) add(b size) size {
	switch {
	case b.frac == 0 || a.isInf():
		return a
	case a.frac == 0 || b.isInf():
		return b
	case a.exp < b.exp:
		a, b = b, a
	}
	if gap := a.exp - b.exp; gap <= 61 {
		a.frac += b.frac / float64(uint64(1)<<gap)
	}
	return sizeOf(a.frac*roundUp, a.exp)
}

func (a size) mul(b size) size { return sizeOf(a.frac*b.frac*roundUp, a.exp+b.exp) }

// div needs a finite b that is not an overestimate.
func (a size) div(b size) size { return sizeOf(a.frac/b.frac*roundUp, a.exp-b.exp) }

// sqrt returns an upper bound on √a.
func (a size) sqrt() size {
	return sizeOf(math.Sqrt(a.frac*float64(1+a.exp&1))*roundUp, a.exp>>1)
}

// float returns a double that is at least a.
func (a size) float() float64 {
	if a.frac != 0 && a.exp < -1021 && !a.isInf() {
		return ball.AddUp(math.Ldexp(a.frac, a.exp), math.SmallestNonzeroFloat64)
	}
	return math.Ldexp(a.frac, a.exp)
}

// atMost reports whether a is certainly at most 2^exp.
func (a size) atMost(exp int) bool { return a.frac == 0 || !a.isInf() && a.exp <= exp }
