package lfunction

import (
	"context"
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
)

// An expansion takes the points of a short line from one long jet at their centre. That
// spares each point its own factors, which are dear for high derivatives and many digits.
type expansion struct {
	inner  *design // of that jet
	length int
	radius float64 // of the circle on which L is bounded
}

func (d expansion) prepare(c calculation) summer {
	f, inner := c.format, calculation{query{Progression: only(c.centre()), modulus: c.modulus, parity: c.parity, length: d.length}, *d.inner, c.quiet}
	sum, offsets, rest := inner.method.prepare(inner), c.offsets(f).vector(), remainder(f, d.logRemainder(c.query), c.length)
	if c.modulus == 1 { // the series is that of the deflated ζ
		rest = rest.add(c.poleJet(f, c.length))
	}
	return func(ctx context.Context, chi *Function) (sums [sides]jet, err error) {
		l, err := inner.jet(ctx, sum, chi)
		if err != nil {
			return sums, err
		}
		if c.modulus == 1 && !inner.First.IsOne() {
			l = l.add(inner.poleJet(f, d.length).times(f.Int(-1)))
		}
		coefficients := f.Zeros(d.length)
		for j, coefficient := range l {
			coefficients.Put(j, coefficient)
		}
		sums[direct] = newJet(c.length, func(k int) vecball.Vector {
			if k > 0 { // differentiate, and divide by k
				coefficients = coefficients.Gather(run(1, 1, d.length-k)).Mul(f.Count(1, 1, d.length-k)).Ratio(1, k)
			}
			if k < c.from {
				return f.Disc(ball.Unknown())
			}
			return offsets.Horner(coefficients).Add(rest[k])
		})
		return sums, nil
	}
}

// weigh is never chosen, as weights are for one point.
func (expansion) weigh(context.Context, calculation, sink) (jet, error) {
	panic("lfunction: an expansion has no weights")
}

// poleJet returns that of 1/(s − 1) at the points. It takes 1 − s exactly, as that may be tiny.
func (p Progression) poleJet(f *vecball.Format, length int) jet {
	inverse := p.mirrored().vector(f).Conj().Neg().Inv()
	a, ratio := polynomial(length, inverse), inverse.Neg()
	for k := 1; k < length; k++ {
		a[k] = a[k-1].Mul(ratio)
	}
	return a
}

// logRemainder bounds the logarithm of what the series leaves out, within Cauchy's radius of every point.
func (d expansion) logRemainder(q query) ball.Real {
	s, radius := only(q.centre()).box(0), ball.Exact(d.radius)
	e := q.box(0).Sub(s)
	share := ball.ExactComplex(complex(e.Re.Mag(), e.Im.Mag())).Abs().Shift(cauchyRadius(q.length)).Div(radius)
	clearance := ball.Complex{Re: s.Re.Shift(-1), Im: s.Im}.Abs().Sub(radius).Abs()
	if !allPositive(share.Neg().Shift(1), clearance.Shift(-1)) {
		return ball.Unknown()
	}
	excess := max(radius.Sub(s.Re).Upper(), 0)
	periods := s.Abs().Add(radius).Shift(excess).Shift(4).Div(ball.Pi()).Upper()
	size := ball.Exact(math.Ceil(periods)).Shift(1).Scale(float64(q.modulus)).Log().Mul(ball.Exact(excess).Shift(1)).Add(logOf(5))
	return size.Add(share.Log().Scale(float64(d.length))).Sub(share.Neg().Shift(1).Log())
}
