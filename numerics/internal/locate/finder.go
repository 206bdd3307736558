package locate

import (
	"context"
	"fmt"
	"slices"

	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/refine"
	"github.com/grh/grh/numerics/internal/upsample"
)

const (
	// WaitingRoots is about the most that a finder keeps before it refines them,
	// unless one character has more.
	WaitingRoots = 1 << 17

	// WaitingBytes is what each of them takes.
	WaitingBytes = 2 * (48 + 24)
)

// A Finder serves one scan. The roots that doubles cannot narrow enough wait in
// it, so that they can share their work.
type Finder struct {
	Goal
	Options   *upsample.Options
	Functions *evaluate.Functions
	Refiner   *refine.Refiner

	queues  []queue
	rows    []refine.Row // the brackets of the queues
	waiting int
	top     int64 // the greatest whole part among them

	text      []byte
	estimates []estimate
	sizes     []float64
}

// A queue holds roots of one character, in ascending order.
type queue struct {
	row    int
	groups []group
}

type group struct {
	Locator
	roots []upsample.Root
	into  *Found
}

// Add takes the next roots of a row, which it does not keep. Their zeros are in
// into after [Finder.Finish].
func (f *Finder) Add(ctx context.Context, row int, roots []upsample.Root, into *Found) error {
	l := Locator{f.Options, f.Functions, row}
	if f.Sums {
		if into.Sums = new(Sums); f.Digits == 0 {
			f.sumInDoubles(l, roots, into.Sums)
			return nil
		}
	} else {
		into.reserve(f.Goal, len(roots))
		if roots = f.packSome(l, roots, into); len(roots) == 0 {
			return nil
		}
	}
	return f.enqueue(ctx, group{l, slices.Clone(roots), into})
}

// enqueue leaves roots to be refined, except those that a list can take as they are.
func (f *Finder) enqueue(ctx context.Context, g group) error {
	if last := len(f.queues) - 1; last < 0 || f.queues[last].row != g.Row {
		if f.waiting >= WaitingRoots {
			if err := f.Finish(ctx); err != nil {
				return err
			}
		}
		family := f.Functions.Family
		f.queues, f.rows = append(f.queues, queue{row: g.Row}), append(f.rows, refine.Row{Character: family.Character(g.Row), Root: family.Roots[g.Row]})
	}
	q, brackets := &f.queues[len(f.queues)-1], &f.rows[len(f.rows)-1].Brackets
	q.groups, f.waiting = append(q.groups, g), f.waiting+len(g.roots)
	var rough roundedZero
	for _, root := range g.roots {
		if !f.round(g.Locator, root, &rough) {
			bracket := g.bracket(root)
			*brackets, f.top = append(*brackets, bracket), max(f.top, bracket.Whole)
		}
	}
	return nil
}

// Finish narrows the roots that wait.
func (f *Finder) Finish(ctx context.Context) error {
	take := f.list
	if f.Sums {
		take = f.sum
	}
	err := f.Refiner.Zeros(ctx, f.rows, f.RefinedBits(f.top), func(row, _ int, zero *refine.Zero) error {
		q := &f.queues[row]
		g := &q.groups[0]
		if err := take(ctx, g.Locator, g.roots[0], zero, g.into); err != nil {
			return fmt.Errorf("near t = %.9f: %w", g.hull(g.roots[0]).Mid, err)
		}
		if g.roots = f.packSome(g.Locator, g.roots[1:], g.into); len(g.roots) == 0 {
			q.groups = q.groups[1:]
		}
		return nil
	})
	f.queues, f.rows, f.waiting, f.top = nil, nil, 0, 0
	return err
}
