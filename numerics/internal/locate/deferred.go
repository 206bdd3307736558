package locate

import (
	"cmp"
	"context"
	"slices"

	"github.com/grh/grh/numerics/internal/upsample"
)

// This file decides which zeros of a sum in doubles are worth refining. It affects
// only the widths, given that no zero enters a batch with more than worstError.

const (
	// tolerance is the relative radius of each sum, with residues. It leaves a width
	// of 1e-7 room for the printing.
	tolerance = 4.7e-8

	// minimumTolerance is that of the least |L′|. Nearly every character has a close
	// pair, and refining one takes the time of thousands of zeros.
	minimumTolerance = 4e-6
)

// A deferredZero is a zero whose own terms are not within the tolerance.
type deferredZero struct {
	estimate
	root    upsample.Root
	options *upsample.Options // that the root refers to
}

// isSharp reports whether a zero may be added without regard to the others.
func (g *Goal) isSharp(x *estimate) bool {
	if g.Derivative {
		return x.isWithin(tolerance / (compounding * compounding))
	}
	t := x.whole + x.offset
	return x.err <= 1e-7 && x.err < 1e-4*t*t || x.err < 1e-14*t
}

// isWithin reports whether the relative errors of each term sum to less than a bound.
func (x *estimate) isWithin(bound float64) bool {
	return x.termError() < bound && x.err < bound*(x.whole+x.offset)
}

// HasDeferred reports whether sums, which may be nil, need [Finder.Resolve].
func (s *Sums) HasDeferred() bool { return s != nil && s.more != nil && len(s.more.deferred) > 0 }

// Resolve sets into to the sums next, with their deferred zeros added. It takes each
// zero as it is, from the least share of the width up, while the sums over below and next
// together stay within the tolerance. The others are in into after [Finder.Finish].
func (f *Finder) Resolve(ctx context.Context, row int, below, next *Sums, into *Found) error {
	sums, all, deferred := next.withoutDeferred(), below.withoutDeferred(), next.residues().deferred
	into.Sums = sums
	all.Add(sums)

	order := make([]int, len(deferred))
	least := all.residues().least
	for i := range order {
		order[i] = i
		if x := &deferred[i].estimate; f.isUsable(x) {
			lo, hi := x.sizeBounds()
			least.takeMin(extreme{lo: lo, hi: hi})
		}
	}
	share := func(i int) float64 { return deferred[i].sizeErr / deferred[i].size }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(share(a), share(b)) })
	order = slices.DeleteFunc(order, func(i int) bool {
		x := deferred[i].estimate
		if !f.isUsable(&x) || x.blursMinimum(least) {
			return false
		}
		var one Sums
		if one.addBatch([]estimate{x}, f.Weight); !all.hasRoomFor(&one) {
			return false
		}
		sums.Add(&one)
		all.Add(&one)
		return true
	})

	slices.Sort(order)
	for _, i := range order {
		d := deferred[i]
		if err := f.enqueue(ctx, group{Locator{d.options, f.Functions, row}, []upsample.Root{d.root}, into}); err != nil {
			return err
		}
	}
	return nil
}

// isUsable reports whether a deferred zero may be added at all.
func (g *Goal) isUsable(x *estimate) bool {
	return g.Derivative && x.isWithin(worstError)
}

// blursMinimum reports whether x may be the least, and is too vague for that.
func (x *estimate) blursMinimum(least extreme) bool {
	lo, _ := x.sizeBounds()
	return lo <= least.hi && x.sizeErr > minimumTolerance
}

func (s *Sums) hasRoomFor(more *Sums) bool {
	others := more.totals()
	for i, t := range s.totals() {
		if other := others[i]; !(t.rest.Rad+other.rest.Rad <= tolerance*(t.head+other.head)) {
			return false
		}
	}
	return true
}
