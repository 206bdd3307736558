package locate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/decimal"
	"github.com/grh/grh/numerics/internal/upsample"
)

// This file finds the least and the greatest gap between consecutive zeros. docs/proof/sums.md derives its bounds.

const (
	// A zero is narrowed to spacingBits if its error is more than this share of a
	// distance to a neighbour or to 0. That affects only the widths.
	spacingTolerance = 1e-4
	spacingBits      = 48
)

// spacings are those of some consecutive zeros, in doubles. They are never changed, so they may be shared.
type spacings struct {
	modulus uint64
	first   estimate
	last    *estimate // nil unless qγ > 2π there, so that a gap starts
	extremes
}

// density encloses log(qγ/2π)/2π.
func (x *estimate) density(modulus uint64) ball.Real {
	turn := ball.Pi().Scale(2)
	return ball.Real{Mid: x.offset, Rad: x.err}.Shift(x.whole).Scale(float64(modulus)).Div(turn).Log().Div(turn)
}

// take takes in the gap from x to next: (4).
func (s *spacings) take(x, next *estimate) {
	distance := ball.Real{Mid: next.offset, Rad: next.err}.Sub(ball.Real{Mid: x.offset, Rad: x.err}).Shift(next.whole - x.whole)
	gap := distance.Mul(x.density(s.modulus))
	lo := gap.Lower()
	if lo == 0 { // which would stand for no gap
		lo = -1
	}
	s.least.takeMin(extreme{lo, gap.Upper(), x.ordinateInterval()})
	s.greatest.takeMin(extreme{-gap.Upper(), -lo, x.ordinateInterval()})
}

// plus returns the spacings of the zeros of s and those that follow. Either may be nil, for no zero.
func (s *spacings) plus(next *spacings) *spacings {
	if s == nil || next == nil {
		return cmp.Or(s, next)
	}
	both := *s
	if both.last = next.last; s.last != nil {
		both.take(s.last, &next.first)
	}
	both.add(next.extremes)
	return &both
}

// spacingsOf takes consecutive roots, at least one.
func (f *Finder) spacingsOf(ctx context.Context, l Locator, roots []upsample.Root) (*spacings, error) {
	s := &spacings{modulus: l.Options.Grid.Modulus}
	zeros, start, err := f.separate(ctx, l, roots)
	if err != nil {
		return nil, err
	}
	if s.first, zeros = zeros[0], zeros[start:]; len(zeros) == 0 {
		return s, nil
	}
	s.last = new(zeros[len(zeros)-1])
	s.takeAll(zeros)
	return s, nil
}

// takeAll takes in the gaps between ascending zeros with qγ > 2π. Only one that may be an extreme is worth its logarithm: (5).
func (s *spacings) takeAll(zeros []estimate) {
	least, most := zeros[0].density(s.modulus).Lower()*(1-0x1p-40), zeros[len(zeros)-1].density(s.modulus).Upper()*(1+0x1p-40)
	for i := range len(zeros) - 1 {
		x, next := &zeros[i], &zeros[i+1]
		distance := x.distanceTo(next)
		err := x.err + next.err + 0x1p-50*(math.Abs(next.offset-x.offset)+math.Abs(distance))
		if !(i > 0 && (distance-err)*least > s.least.hi && (distance+err)*most < -s.greatest.hi) {
			s.take(x, next)
		}
	}
}

func (x *estimate) distanceTo(next *estimate) float64 {
	return (next.whole - x.whole) + (next.offset - x.offset)
}

// separate returns the zeros of some roots, well apart, and the place of the first with qγ > 2π.
func (f *Finder) separate(ctx context.Context, l Locator, roots []upsample.Root) (zeros []estimate, start int, err error) {
	zeros = slices.Grow(f.estimates[:0], len(roots))[:len(roots)]
	for i := range roots {
		zeros[i].place(ends(&l.Options.Grid, &roots[i]))
	}
	f.estimates = zeros
	modulus, previous := l.Options.Grid.Modulus, new(estimate)
	for i := range zeros {
		x := &zeros[i]
		room := previous.distanceTo(x)
		if previous = x; i+1 < len(zeros) {
			room = min(room, x.distanceTo(&zeros[i+1]))
		}
		if x.err > spacingTolerance*room || i == start && x.density(modulus).Sign() == 0 {
			p, err := l.enclosePrecisely(ctx, roots[i], spacingBits+bits.Len64(modulus), false)
			if err != nil {
				return nil, 0, err
			}
			x.setOrdinate(int64(x.whole), p.ordinate(256))
		}
		if i == start {
			switch x.density(modulus).Sign() {
			case -1:
				start++
			case 0:
				return nil, 0, fmt.Errorf("a zero near %g cannot be told from 2π/q, where gaps start", x.whole+x.offset)
			}
		}
	}
	return zeros, start, nil
}

// preciseDensity is [estimate.density] at the precision of γ.
func preciseDensity(modulus uint64, gamma bigball.Real, prec uint) bigball.Real {
	turn := bigball.Pi(prec).Ldexp(1)
	return gamma.WithPrec(prec).Scale(float64(modulus)).Div(turn).Log().Div(turn)
}

// writtenGap encloses the gap between two ordinates, of which the first has qγ > 2π.
func writtenGap(modulus uint64, at, next decimal.Interval) decimal.Interval {
	places := max(len(at.Upper), len(next.Upper))
	prec := uint(4*places + 64)
	enclose := func(x decimal.Interval) bigball.Real {
		lo, _ := new(big.Rat).SetString(x.Lower)
		hi, _ := new(big.Rat).SetString(x.Upper)
		radius := new(big.Rat).Sub(hi, lo)
		radius.Quo(radius, big.NewRat(2, 1))
		return bigball.FromRat(lo.Add(lo, radius), prec).WidenBy(bigball.FromRat(radius, 0))
	}
	gamma := enclose(at)
	return writeSize(enclose(next).Sub(gamma).Mul(preciseDensity(modulus, gamma, prec)), places)
}
