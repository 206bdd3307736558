package locate

import (
	"cmp"
	"context"
	"errors"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/decimal"
	"github.com/grh/grh/numerics/internal/refine"
	"github.com/grh/grh/numerics/internal/upsample"
)

// joinPlaces are written beyond those printed, so that any number of parts can be added up.
const joinPlaces = 10

// preciseSums are [Sums] to many digits. They are never changed, so they may be shared.
type preciseSums struct {
	lowest            bigball.Real
	totals            []bigball.Real
	derivatives, gaps *preciseExtremes // nil if there are none

	// The highest ordinate and its density, if spacings are asked for and a gap starts there.
	last *preciseExtreme
}

// preciseExtremes are the least of some numbers, and the least of their negatives.
type preciseExtremes struct{ least, greatest preciseExtreme }

func onlyExtreme(x, at bigball.Real) *preciseExtremes {
	return &preciseExtremes{preciseExtreme{x, at}, preciseExtreme{x.Neg(), at}}
}

// plus takes nil for no number.
func (e *preciseExtremes) plus(other *preciseExtremes) *preciseExtremes {
	if e == nil || other == nil {
		return cmp.Or(e, other)
	}
	return &preciseExtremes{e.least.lesser(other.least), e.greatest.lesser(other.greatest)}
}

type preciseExtreme struct{ value, at bigball.Real }

// lesser holds both ordinates, if it cannot tell the values apart.
func (e preciseExtreme) lesser(other preciseExtreme) preciseExtreme {
	gap := other.value.Sub(e.value)
	switch gap.Sign() {
	case 1:
		return e
	case -1:
		return other
	}
	return preciseExtreme{e.value.Min(other.value), e.at.WidenBy(other.at.Sub(e.at))}
}

// plus returns the sums over the zeros of s and those above them. Either may be nil, for none.
func (s *preciseSums) plus(next *preciseSums) *preciseSums {
	switch {
	case s == nil:
		return next
	case next == nil:
		return s
	}
	both := &preciseSums{lowest: s.lowest, totals: make([]bigball.Real, len(s.totals))}
	for i, t := range s.totals {
		both.totals[i] = t.Add(next.totals[i])
	}
	both.derivatives, both.gaps, both.last = s.derivatives.plus(next.derivatives), s.gaps.plus(next.gaps), next.last
	if last := s.last; last != nil {
		both.gaps = both.gaps.plus(onlyExtreme(next.lowest.Sub(last.at).Mul(last.value), last.at))
	}
	return both
}

// writeSize writes a number that is not negative.
func writeSize(x bigball.Real, places int) decimal.Interval {
	text := decimal.OfBall(x, places)
	if text.Lower[0] == '-' {
		text.Lower = "0"
	}
	return text
}

func (s *preciseSums) write(digits int) (w Written) {
	write := func(x bigball.Real) decimal.Interval { return writeSize(x, digits+GuardPlaces+joinPlaces) }
	w[Lowest] = write(s.lowest)
	for i, t := range s.totals {
		w[InvGamma+Field(i)] = write(t)
	}
	for least, e := range map[Field]*preciseExtremes{MinDeriv: s.derivatives, MinGap: s.gaps} {
		if e != nil {
			w[least], w[least+1], w[least+2], w[least+3] = write(e.least.value), write(e.least.at), write(e.greatest.value.Neg()), write(e.greatest.at)
		}
	}
	if s.last != nil {
		w[NextGapAt] = write(s.last.at)
	}
	return w
}

// sum adds the zero in a root, from its refined enclosure if that is enough.
func (f *Finder) sum(ctx context.Context, l Locator, root upsample.Root, zero *refine.Zero, into *Found) error {
	const tries = 8
	add, whole := f.addPrecise, l.bracket(root).Whole
	if f.Digits == 0 {
		add = f.addRounded
	}
	gamma := bigball.FromBall(l.hull(root), 0)
	if zero != nil {
		var derivative bigball.Complex
		if gamma = zero.Ordinate(); f.Derivative {
			derivative = zero.Derivative()
		}
		if add(l, into.Sums, whole, gamma, derivative) {
			return nil
		}
	}
	for try := range tries {
		// 1/γ needs twice as many more bits as γ has leading zeros, and so does 1/|L′|.
		bits := f.bits(whole) + 2*max(2-gamma.Exponent(), 0) + 8*try*try + 4
		p, err := l.enclosePrecisely(ctx, root, bits, f.Derivative)
		if err != nil {
			return err
		}
		if gamma = p.ordinate(uint(bits + 128)); add(l, into.Sums, whole, gamma, p.derivative) {
			return nil
		}
	}
	return errors.New("an ordinate or a derivative cannot be told from 0")
}

// addPrecise adds a zero, unless one of its terms is too wide.
func (f *Finder) addPrecise(l Locator, into *Sums, whole int64, gamma bigball.Real, derivative bigball.Complex) bool {
	bits, invRho2 := f.bits(whole), gamma.Sqr().Shift(0.25).Inv()
	one := &preciseSums{lowest: gamma, totals: []bigball.Real{gamma.Inv(), invRho2.Sqrt(), invRho2}}
	terms := []bigball.Real{gamma}
	if f.Derivative {
		size := derivative.Abs()
		term := size.Inv().WithPrec(uint(bits + 128)) // the sum is far greater than a term
		one.totals = append(one.totals, term, term.Mul(one.totals[InvRho-InvGamma]), term.Mul(f.Weight.precise(gamma, bits)))
		one.derivatives, terms = onlyExtreme(size, gamma), append(terms, size)
	}
	if f.Spacings {
		density := preciseDensity(l.Options.Grid.Modulus, gamma, uint(bits+64))
		if terms = append(terms, density); density.Sign() == 0 {
			return false
		} else if density.Sign() > 0 {
			one.last = &preciseExtreme{density, gamma}
		}
	}
	for _, x := range append(terms, one.totals...) {
		if !x.Within(bits - 1) {
			return false
		}
	}
	into.precise = into.precise.plus(one)
	return true
}

// addRounded adds a zero to sums in doubles, unless it would still be deferred.
func (f *Finder) addRounded(_ Locator, into *Sums, whole int64, gamma bigball.Real, derivative bigball.Complex) bool {
	var x estimate
	if x.setOrdinate(whole, gamma); f.Derivative {
		size := derivative.Abs().Ball()
		x.size, x.sizeErr = size.Mid, size.Rad/size.Mid+0x1p-49
	}
	if !f.isSharp(&x) {
		return false
	}
	into.addBatch([]estimate{x}, f.Weight)
	return true
}

// setOrdinate rounds an ordinate that is not below whole.
func (x *estimate) setOrdinate(whole int64, gamma bigball.Real) {
	offset := gamma.Sub(bigball.Int(whole, 0)).Ball()
	x.whole, x.offset, x.err = float64(whole), offset.Mid, ball.AddUp(offset.Rad, endsError*offset.Mag())
}
