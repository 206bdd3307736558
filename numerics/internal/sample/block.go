package sample

import "github.com/grh/grh/numerics/internal/arith/kernel"

// A Block holds Len consecutive samples of each character, or row. With p the
// largest |value| of the same row and strip,
//
//	|value − Y| ≤ Radius[strip] + Spill·p + Rounding()·|value|.
type Block struct {
	First  int64 // grid index of the first sample; a multiple of Strip
	Len    int   // a multiple of Strip
	Rows   int
	Values []float64
	Radius []float64
	Spill  float64

	// OddShares, unless nil, holds for each strip a power of two that multiplies the Radius of the odd rows.
	OddShares []float64

	// ByStrip says that Values holds the first strip of every row, then the
	// second, and so on. Otherwise it holds one row after another.
	ByStrip bool

	// Single says that the memory of Values holds twice as many samples, in single
	// precision and by strip. Only an evaluator that can fill it may be given such a block.
	Single bool
}

// IsWhole reports whether Values is as long as the other fields say.
func (b *Block) IsWhole() bool {
	if b.Single {
		return b.ByStrip && 2*len(b.Values) == b.Rows*b.Len
	}
	return len(b.Values) == b.Rows*b.Len
}

// RadiusOf returns the Radius of a strip for the rows of one parity.
func (b *Block) RadiusOf(strip, parity int) float64 {
	if parity == 0 || b.OddShares == nil {
		return b.Radius[strip]
	}
	return b.Radius[strip] * b.OddShares[strip]
}

// Rounding returns what a sample lost as it was stored, relative to itself.
func (b *Block) Rounding() float64 {
	if b.Single {
		return kernel.SingleUnit
	}
	return 0
}

// strip returns the place of a row's strip among all those of Values, given its first
// index, and the step to the row's next one.
func (b *Block) strip(row, first int) (at, step int) {
	if b.ByStrip {
		return first/Strip*b.Rows + row, b.Rows
	}
	return (row*b.Len + first) / Strip, 1
}

// Singles returns the strips of a Single block, from that of a row which starts at index
// first. The next rows follow it, and the row's own next strip is Rows further on.
func (b *Block) Singles(row, first int) []kernel.Float32x16 {
	at, _ := b.strip(row, first)
	return kernel.AsFloat32x16(kernel.Singles(b.Values))[at:]
}

// Read copies a row's samples from index first on, exactly to dst and rounded to
// rough. first and len(dst) are multiples of Strip.
func (b *Block) Read(dst []float64, rough []float32, row, first int) {
	switch at, step := b.strip(row, first); {
	case len(dst) == 0:
	case b.Single:
		kernel.Widen(kernel.Vecs(dst), rough, kernel.Singles(b.Values)[at*Strip:], step)
	default:
		kernel.Narrow(kernel.Vecs(dst), rough, kernel.Vecs(b.Values)[at:], step)
	}
}

// Last returns the grid index of the last sample.
func (b *Block) Last() int64 { return b.First + int64(b.Len) - 1 }
