// Package sample defines what evaluators produce and the upsampler consumes:
// blocks of values of Y (see package envelope) on an even grid.
package sample

import (
	"context"
	"errors"
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/gamma"
)

// ErrNotReal reports that ε does not make Y real, beyond what the radii allow.
var ErrNotReal = errors.New("the root number does not fit the functional equation")

// Strip is the number of consecutive samples that share a radius.
const Strip = 16

// Underflow covers every underflow in a block. Each costs at most 2^-1074,
// there are fewer than 2^100, and none is magnified by more than 2^550.
const Underflow = 0x1p-400

// A Grid is the set of ordinates j·Step. Step is a multiple of 2^-15, so
// those below 2^38 are doubles. A greater one is known only by its index.
type Grid struct {
	envelope.Envelope
	Step float64

	// Tolerance is the radius that evaluators aim at. It only steers: a
	// block's radii are proved whatever it is.
	Tolerance float64

	// Balanced asks for [Block.OddShares] where they help, unless Single is set.
	Balanced bool

	// Single says that samples may be kept in single precision.
	Single bool
}

// Exact reports whether the ordinates up to index last are exact doubles.
func (g Grid) Exact(last int64) bool {
	units := g.Step * 0x1p15
	return units >= 1 && units == math.Floor(units) && g.At(last) < 0x1p38
}

// At returns ordinate number j, rounded unless [Grid.Exact] holds.
func (g Grid) At(j int64) float64 { return float64(j) * g.Step }

// Split returns the integer part of ordinate number j and the rest, both
// exactly, for 0 ≤ j < 2^53 and an ordinate below 2^52.
func (g Grid) Split(j int64) (whole, fraction float64) {
	whole = math.Floor(g.At(j))
	if fraction = math.FMA(float64(j), g.Step, -whole); fraction < 0 {
		return whole - 1, fraction + 1
	}
	return whole, fraction
}

// Range bounds |t| from index first to index last.
func (g Grid) Range(first, last int64) (lo, hi float64) {
	least, most := max(first, -last, 0), max(last, -first)
	if g.Exact(most) {
		return g.At(least), g.At(most)
	}
	return max(ball.Int(least).Scale(g.Step).Lower(), 0), ball.Int(most).Scale(g.Step).Upper()
}

// Gammas sets dst[k] to Scale·γ at index first + k·stride. It returns a bound
// on their error relative to themselves, and one on their modulus.
func (g Grid) Gammas(dst []complex128, parity int, first, stride int64) (relErr, peak float64) {
	relErr = gamma.Factor{Modulus: g.Modulus, Parity: parity}.Table(dst, g.Step, first, stride)
	scale, square := g.Scale[parity], 0.0
	for k, z := range dst {
		re, im := real(z)*scale, imag(z)*scale
		dst[k] = complex(re, im)
		square = max(square, re*re+im*im)
	}
	return relErr, Root(Inflate(square, ball.RoundingError(2)))
}

// An Evaluator sets the values and radii of a block whose place is given. The
// result depends on that place alone, and Fill may run concurrently.
type Evaluator interface {
	Fill(ctx context.Context, block *Block, scratch *Scratch) error
}

// A Price estimates what an evaluator needs for one block.
type Price struct {
	Nanos   float64
	Scratch int64 // bytes
}

// Inflate bounds x·(1+relErr) from above.
func Inflate(x, relErr float64) float64 { return ball.AddUp(x, ball.MulUp(x, relErr)) }

// Root bounds √x from above, for a sum of squares that may have underflowed.
func Root(x float64) float64 { return ball.Exact(ball.AddUp(x, 0x1p-900)).Sqrt().Upper() }

// Invert bounds the relative error of 1/x, given that of x.
func Invert(relErr float64) float64 {
	if !(relErr < 1) {
		return math.Inf(1)
	}
	e := ball.Exact(relErr)
	return e.Div(e.Neg().Shift(1)).Upper()
}

// RootTwo is just above √2.
const RootTwo = 1.4142135623730952
