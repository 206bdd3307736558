package refine

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
)

// DerivativeBits is about how many bits fewer [Zero.Derivative] has than the zero.
const DerivativeBits = 40

// A Zero encloses an ordinate. It is valid only during the visit that receives it.
type Zero struct {
	narrower *narrower
	centre   int64       // of its cell, in ticks
	xi       *fixed.Ball // its place in the cell

	whole  int64
	offset *fixed.Ball

	places  int
	printer fixed.Printer
}

// AppendLower appends a lower bound with that many places. With width more in
// the last place it is an upper bound. It fails if the bound would be negative or the width huge.
func (z *Zero) AppendLower(text []byte, places int) (longer []byte, width uint64, ok bool) {
	if z.places != places {
		z.places, z.printer = places, z.narrower.place.NewPrinter(places)
	}
	return z.printer.AppendLower(text, z.whole, z.offset)
}

// Ordinate returns the enclosure.
func (z *Zero) Ordinate() bigball.Real {
	a := z.narrower.place
	return bigball.Int(z.whole, a.Prec()+64).Add(a.Big(z.offset).Re)
}

// Derivative returns L′(ρ). At a zero, df/dξ is i·r·ε·G·L′ times the weight.
func (z *Zero) Derivative() bigball.Complex {
	b := z.narrower
	a := b.source.factor()
	balls := a.Balls(5)
	xi, y, slope, factor, term := &balls[0], &balls[1], &balls[2], &balls[3], &balls[4]
	a.Convert(xi, b.place, z.xi)
	a.Scale(y, xi, 1, b.radius)
	a.SetInt(term, int64((0.5+float64(b.parity))/tick), z.centre, -tickBits)
	a.MulI(factor, y)
	a.Add(term, term, factor)
	a.Scale(term, term, 1, -1)
	a.LogAt(factor, term)
	b.source.logWeight(term, z.centre, y)
	a.Add(factor, factor, term)

	// Both the slope and the factor are divided by 2^scale, which brings them near 1.
	// The headroom is for coefficients far larger than the slope. It grows if they overflow, as in a wide cell.
	const leastHeadroom, moreHeadroom, mostHeadroom = 10, 8, 50
	scale, headroom := int(real(a.Approx(factor))*math.Log2E), leastHeadroom
	for ; ; headroom += moreHeadroom {
		b.space.polynomial.Slope(a.Arith, slope, xi, scale+headroom, nearBits)
		if a.Mag(slope) < math.Inf(1) || headroom >= mostHeadroom {
			break
		}
	}
	a.Scale(term, a.LogTwo(), int64(scale), 0)
	a.Sub(factor, term, factor)
	a.Exp(factor, a.Arith, factor)

	a.Convert(term, b.narrow, b.root)
	a.MulI(term, term)
	a.Conj(term, term)
	a.Mul(slope, slope, factor)
	a.Mul(slope, slope, term)
	return a.Big(slope).Scale(bigball.Int(1, 0).Ldexp(headroom - b.radius))
}
