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

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/precise"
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
// is better left to package precise: for its cost, a wide bracket or a flat zero.
type Visitor func(row, bracket int, zero *Zero) error

// A Refiner keeps its memory from one call to the next. It serves one goroutine.
type Refiner struct {
	Memory int64 // a wish, in bytes, for a whole job with one worker, or 0
	Idle   bool  // it takes no memory, and leaves every zero to package precise

	left, right, samples       fixed.Matrix
	weights                    [2]fixed.Matrix
	sums, smooth, coefficients fixed.Product
	polynomial                 fixed.Polynomial
}

// A list holds the brackets of a row that a narrower has yet to narrow.
type list struct {
	*Row
	brackets []Bracket
	done     int // brackets of the row that have been visited
	number   int
	visitor  Visitor
}

func (l *list) visit(zero *Zero) error {
	l.done++
	return l.visitor(l.number, l.done-1, zero)
}

// Zeros encloses the zeros in the brackets of some characters of one modulus,
// each within a radius of 2^-bits. It visits those of one row in order.
func (r *Refiner) Zeros(ctx context.Context, rows []Row, bits int, visit Visitor) error {
	for _, row := range rows {
		if !slices.IsSortedFunc(row.Brackets, func(x, y Bracket) int { return cmp.Compare(x.approx(), y.approx()) }) ||
			len(row.Brackets) > 0 && math.IsNaN(row.Brackets[0].approx()) { // which would sort first
			return fmt.Errorf("%w: the brackets of character %d.%d are out of order", precise.ErrInconsistent, row.Character.Modulus(), row.Character.Label())
		}
	}
	for parity := range 2 {
		var lists []*list
		for i := range rows {
			if rows[i].Character.Parity() == parity {
				lists = append(lists, &list{Row: &rows[i], number: i, visitor: visit})
			}
		}
		for {
			t, zeros := r.nextTask(lists, bits)
			if zeros == 0 {
				break
			}
			if err := r.narrow(ctx, t, lists, zeros); err != nil {
				return err
			}
		}
	}
	return nil
}

// nextTask gives the lists their brackets in the lowest range of ordinates that is left.
func (r *Refiner) nextTask(lists []*list, bits int) (t task, zeros int) {
	lo, hi := math.Inf(1), 0.0
	for _, l := range lists {
		if rest := l.Brackets[l.done:]; len(rest) > 0 {
			lo, hi = min(lo, rest[0].approx()), max(hi, rest[len(rest)-1].approx())
		}
	}
	end := taskEnd(lo, hi, bits)
	for _, l := range lists {
		rest := l.Brackets[l.done:]
		l.brackets = rest[:sort.Search(len(rest), func(i int) bool { return rest[i].approx() > end })]
		zeros += len(l.brackets)
	}
	return r.task(lists, bits), zeros
}

// task describes the brackets that some lists hold.
func (r *Refiner) task(lists []*list, bits int) task {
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
func (r *Refiner) narrow(ctx context.Context, t task, lists []*list, zeros int) error {
	how := declined
	if !r.Idle {
		how, _, _ = t.method(float64(zeros))
	}
	if how == together || how == apart && zeros == 1 {
		if d := t.solve(); d != nil {
			return r.newNarrower(t, d).narrowAll(ctx, lists)
		}
		how = declined
	}
	for _, l := range lists {
		for rest := l.brackets; len(rest) > 0; rest = rest[1:] {
			var err error
			if l.brackets = rest[:1]; how == declined {
				err = l.visit(nil)
			} else {
				err = r.narrow(ctx, r.task([]*list{l}, t.bits), []*list{l}, 1)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
