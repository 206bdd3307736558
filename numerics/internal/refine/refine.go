// Package refine gives many digits of zeros that are already isolated.
//
// It samples a short Dirichlet sum, or low down a theta series, once, at the precision
// asked for. It turns the samples into a polynomial on each cell of t, and closes in on
// each zero of that. The first two steps are matrix products. docs/proof/refine.md derives the bounds.
package refine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/lfunction"
	"github.com/grh/grh/numerics/internal/parallel"
)

// A Bracket is an interval of t ≥ 0 that holds a zero.
type Bracket struct {
	Whole  int64
	Offset ball.Real // small
}

func (x Bracket) approx() float64 { return float64(x.Whole) + x.Offset.Mid }

// A Row holds brackets of one primitive character, in ascending order.
type Row struct {
	Character dirichlet.Character
	Root      complex128 // near ±ε; only its side of the circle counts
	Brackets  []Bracket
}

// A Visitor receives an enclosure of every zero in a bracket. It gets nil if that
// is better left to package lfunction: for its cost, a wide bracket or a flat zero.
type Visitor func(row, bracket int, zero *Zero) error

// A Refiner keeps its memory from one call to the next. It serves one call at a time, and
// workers that help with that bring their own.
type Refiner struct {
	Memory int64 // a wish, in bytes, for a whole job with one worker, or 0
	Idle   bool  // it takes no memory, and leaves every zero to package lfunction

	left, right, samples       fixed.Matrix
	weights                    [2]fixed.Matrix
	sums, smooth, coefficients fixed.Product
	polynomial                 fixed.Polynomial
}

// A list holds consecutive brackets of a row.
type list struct {
	*Row
	number   int // of the row
	first    int // the place of the first among those of the row
	brackets []Bracket
}

// cut takes the first n brackets off the list.
func (l *list) cut(n int) list {
	front := *l
	front.brackets, l.first, l.brackets = l.brackets[:n], l.first+n, l.brackets[n:]
	return front
}

// Zeros encloses the zeros in the brackets of some characters of one modulus, each within a
// radius of 2^-bits. It works in steps that may run side by side, and calls begin for the visitor
// of each. That meets consecutive brackets of one row after another, in order.
func (r *Refiner) Zeros(ctx context.Context, rows []Row, bits int, begin func() Visitor) error {
	for _, row := range rows {
		if !slices.IsSortedFunc(row.Brackets, func(x, y Bracket) int { return cmp.Compare(x.approx(), y.approx()) }) ||
			len(row.Brackets) > 0 && math.IsNaN(row.Brackets[0].approx()) { // which would sort first
			return fmt.Errorf("%w: the brackets of character %d.%d are out of order", lfunction.ErrInconsistent, row.Character.Modulus(), row.Character.Label())
		}
	}
	for parity := range 2 {
		var rest []list
		for i := range rows {
			if rows[i].Character.Parity() == parity {
				rest = append(rest, list{Row: &rows[i], number: i, brackets: rows[i].Brackets})
			}
		}
		for lists := nextTask(rest, bits); lists != nil; lists = nextTask(rest, bits) {
			if err := r.narrow(ctx, r.task(lists, bits), lists, begin); err != nil {
				return err
			}
		}
	}
	return nil
}

// nextTask cuts off the brackets in the lowest range of ordinates that is left.
func nextTask(rest []list, bits int) []list {
	lo, hi := math.Inf(1), 0.0
	for _, l := range rest {
		if len(l.brackets) > 0 {
			lo, hi = min(lo, l.brackets[0].approx()), max(hi, l.brackets[len(l.brackets)-1].approx())
		}
	}
	end := taskEnd(lo, hi, bits)
	return cutAll(rest, func(x Bracket) bool { return x.approx() > end })
}

// cutAll cuts each list before its first bracket that is beyond, and returns the fronts that are not empty.
func cutAll(rest []list, beyond func(Bracket) bool) (lists []list) {
	for i := range rest {
		if l := &rest[i]; len(l.brackets) > 0 && !beyond(l.brackets[0]) {
			lists = append(lists, l.cut(max(sort.Search(len(l.brackets), func(i int) bool { return beyond(l.brackets[i]) }), 1)))
		}
	}
	return lists
}

// task describes the brackets that some lists hold.
func (r *Refiner) task(lists []list, bits int) task {
	t := task{lo: math.Inf(1), bits: bits, memory: workspaceFor(r.Memory)}
	for _, l := range lists {
		if count := len(l.brackets); count > 0 {
			t.modulus, t.parity, t.rows = l.Character.Modulus(), l.Character.Parity(), t.rows+1
			t.lo, t.hi = min(t.lo, l.brackets[0].approx()), max(t.hi, l.brackets[count-1].approx())
		}
	}
	// High up a double is coarser than a tick.
	t.lo, t.hi = max(t.lo*(1-0x1p-51), 0), t.hi*(1+0x1p-51)
	return t
}

// narrow visits the brackets that the lists hold, by the cheapest method.
func (r *Refiner) narrow(ctx context.Context, t task, lists []list, begin func() Visitor) error {
	zeros := 0
	for _, l := range lists {
		zeros += len(l.brackets)
	}
	how, nanos, bytes := t.method(float64(zeros), r.Idle)
	if how == together || how == apart && zeros == 1 {
		if d := t.solve(); d != nil {
			return r.narrowTogether(ctx, t, t.spread(d), lists, begin)
		}
		how = declined
	}
	var steps []list
	for _, l := range lists {
		for each := int(stepNanos*float64(zeros)/nanos) + 1; len(l.brackets) > 0; {
			steps = append(steps, l.cut(min(each, len(l.brackets))))
		}
	}
	return r.share(ctx, parallel.Loop{Steps: len(steps), Bytes: int64(bytes)}, func(space *Refiner) func(int) error {
		return func(step int) (err error) {
			for l, visit := steps[step], begin(); len(l.brackets) > 0 && err == nil; {
				if one := []list{l.cut(1)}; how == declined {
					err = visit(l.number, one[0].first, nil)
				} else {
					err = space.narrow(ctx, r.task(one, t.bits), one, func() Visitor { return visit })
				}
			}
			return err
		}
	})
}

// share runs a loop in which one worker has the memory of r, and each other one its own.
func (r *Refiner) share(ctx context.Context, loop parallel.Loop, start func(space *Refiner) func(step int) error) error {
	var taken atomic.Bool
	return parallel.For(ctx, loop, func() func(int) error {
		if taken.Swap(true) {
			return start(&Refiner{Memory: r.Memory})
		}
		return start(r)
	})
}
