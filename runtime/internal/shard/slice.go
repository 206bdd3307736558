package shard

import (
	"math/big"

	"github.com/grh/grh/config"
	"github.com/grh/grh/numerics"
)

// A unit of t costs about log₂(2 + qt/6) · (doubling + √(qt)): the density of the
// zeros, times a cost for each that is flat until the Dirichlet sum grows long.
// The constant was fitted to numerics.Estimate.
const (
	doubling = 1 << 22

	// cells is how many equal parts of a range have a cost of their own.
	cells = 64

	// A cut is rounded to a power of ten, at most 1/finer of the mean slice. No
	// cell costs 50 times the mean, so the cuts stay apart.
	finer = 100

	// slicedConductor is the limit on q·T. Up to it no cost overflows.
	slicedConductor = 1e15
)

// ZeroIndices returns one of the equal parts into which s cuts some indices. With
// more slices than indices, it may be empty: then Last is First − 1.
func ZeroIndices(s config.Slice, whole config.Indices) config.Indices {
	if s.Count <= 1 {
		return whole
	}
	size, count := whole.Last-whole.First+1, int64(s.Count)
	below := func(i int64) int64 { return size/count*i + size%count*i/count }
	return config.Indices{First: whole.First + below(int64(s.Index-1)), Last: whole.First + below(int64(s.Index)) - 1}
}

// Slice narrows a request to one of the parts into which s cuts its range of t.
// They are never empty, and each starts where the last ends. A request whose
// range is empty or beyond the limits is returned as it is, so that every slice
// of it is refused.
func Slice(s config.Slice, r numerics.Request) numerics.Request {
	if s.Count <= 1 || r.From.Sign() < 0 || r.Height.Cmp(r.From) <= 0 || beyondLimit(r) {
		return r
	}
	whole := newCostMeasure(r, s.Count)
	if s.Index > 1 {
		r.From = whole.cut(s.Index - 1)
	}
	if s.Index < s.Count {
		r.Height = whole.cut(s.Index)
	}
	return r
}

func beyondLimit(r numerics.Request) bool {
	return r.Modulus == 0 || uint64(integerPart(r.Height)) > slicedConductor/r.Modulus
}

// A costMeasure measures a range by its cost.
type costMeasure struct {
	from, span *big.Rat
	costs      [cells]int64 // each below 2^37
	total      int64
	slices     int64
	unit       *big.Rat
}

func newCostMeasure(r numerics.Request, slices int) *costMeasure {
	u := &costMeasure{from: r.From.Rat(), span: r.Height.Rat(), slices: int64(slices)}
	u.span.Sub(u.span, u.from)
	u.unit = powerOfTenBelow(new(big.Rat).Quo(u.span, big.NewRat(finer*u.slices, 1)))

	low, high := int64(r.Modulus)*integerPart(r.From), int64(r.Modulus)*integerPart(r.Height)
	for i := range u.costs {
		conductor := low + (high-low)*int64(2*i+1)/(2*cells)
		u.costs[i] = sixteenthsOfLog2(2+conductor/6) * (doubling + squareRoot(conductor+1))
		u.total += u.costs[i]
	}
	return u
}

// cut returns the top of a slice.
func (u *costMeasure) cut(slice int) numerics.Decimal {
	cell, rest := 0, u.total*int64(slice) // in units of 1/slices; there are fewer than 2^20
	for ; rest >= u.costs[cell]*u.slices; cell++ {
		rest -= u.costs[cell] * u.slices
	}
	t := big.NewRat(rest, u.costs[cell]*u.slices)
	t.Add(t, big.NewRat(int64(cell), 1)).Mul(t, u.span).Quo(t, big.NewRat(cells, 1)).Add(t, u.from)

	t.Quo(t, u.unit).Add(t, big.NewRat(1, 2))
	t.SetInt(new(big.Int).Quo(t.Num(), t.Denom())).Mul(t, u.unit)
	places, _ := t.FloatPrec()
	rounded, _ := numerics.ParseDecimal(t.FloatString(places)) // config leaves room for the digits
	return rounded
}

// powerOfTenBelow returns the greatest that is at most x, which must be positive.
func powerOfTenBelow(x *big.Rat) *big.Rat {
	power, ten := big.NewRat(1, 1), big.NewRat(10, 1)
	for power.Cmp(x) <= 0 {
		power.Mul(power, ten)
	}
	for power.Cmp(x) > 0 {
		power.Quo(power, ten)
	}
	return power
}

// sixteenthsOfLog2 is exact at the powers of two, and linear between them.
func sixteenthsOfLog2(n int64) int64 {
	whole := log2(n) - 1
	return 16*(whole-1) + 16*n>>whole
}
