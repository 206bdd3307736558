package locate

import (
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
	lowest          bigball.Real
	totals          []bigball.Real
	least, greatest preciseExtreme // of |L′| and of −|L′|, if there are residues
}

type preciseExtreme struct{ value, at bigball.Real }

// lesser holds both values and both ordinates, if it cannot tell them apart.
func (e preciseExtreme) lesser(other preciseExtreme) preciseExtreme {
	gap := other.value.Sub(e.value)
	switch gap.Sign() {
	case 1:
		return e
	case -1:
		return other
	}
	return preciseExtreme{e.value.WidenBy(gap), e.at.WidenBy(other.at.Sub(e.at))}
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
	if len(s.totals) == sumKinds {
		both.least, both.greatest = s.least.lesser(next.least), s.greatest.lesser(next.greatest)
	}
	return both
}

func (s *preciseSums) write(digits int) (w Written) {
	write := func(x bigball.Real) decimal.Interval {
		text := decimal.OfBall(x, digits+GuardPlaces+joinPlaces)
		if text.Lower[0] == '-' {
			text.Lower = "0"
		}
		return text
	}
	w.Lowest = write(s.lowest)
	for i, t := range s.totals {
		w.Totals[i] = write(t)
	}
	if len(s.totals) == sumKinds {
		w.Least, w.LeastAt = write(s.least.value), write(s.least.at)
		w.Greatest, w.GreatestAt = write(s.greatest.value.Neg()), write(s.greatest.at)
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
		if add(into.Sums, whole, gamma, derivative) {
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
		if gamma = p.ordinate(uint(bits + 128)); add(into.Sums, whole, gamma, p.derivative) {
			return nil
		}
	}
	return errors.New("an ordinate or a derivative cannot be told from 0")
}

// addPrecise adds a zero, unless one of its terms is too wide.
func (f *Finder) addPrecise(into *Sums, whole int64, gamma bigball.Real, derivative bigball.Complex) bool {
	bits, invRho2 := f.bits(whole), gamma.Sqr().Shift(0.25).Inv()
	one := &preciseSums{lowest: gamma, totals: []bigball.Real{gamma.Inv(), invRho2.Sqrt(), invRho2}}
	if f.Derivative {
		size := derivative.Abs()
		term := size.Inv().WithPrec(uint(bits + 128)) // the sum is far greater than a term
		one.totals = append(one.totals, term, term.Mul(one.totals[sumInvRho]), term.Mul(f.Weight.precise(gamma, bits)))
		one.least, one.greatest = preciseExtreme{size, gamma}, preciseExtreme{size.Neg(), gamma}
	}
	for _, x := range append([]bigball.Real{gamma, one.least.value}, one.totals...) {
		if !x.Within(bits - 1) {
			return false
		}
	}
	into.precise = into.precise.plus(one)
	return true
}

// addRounded adds a zero to sums in doubles, unless it would still be deferred.
func (f *Finder) addRounded(into *Sums, whole int64, gamma bigball.Real, derivative bigball.Complex) bool {
	offset := gamma.Sub(bigball.Int(whole, 0)).Ball()
	x := estimate{whole: float64(whole), offset: offset.Mid, err: ball.AddUp(offset.Rad, endsError*offset.Mag())}
	if f.Derivative {
		size := derivative.Abs().Ball()
		x.size, x.sizeErr = size.Mid, size.Rad/size.Mid+0x1p-49
	}
	if !f.isSharp(&x) {
		return false
	}
	into.addBatch([]estimate{x}, f.Weight)
	return true
}
