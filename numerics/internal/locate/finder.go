package locate

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/refine"
	"github.com/grh/grh/numerics/internal/upsample"
)

const (
	// WaitingRoots is about the most that a finder keeps before it refines them,
	// unless one character has more.
	WaitingRoots = 1 << 17

	// WaitingBytes is what each of them takes.
	WaitingBytes = 2 * (48 + 24 + 16)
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

// A queue holds the roots of one character that wait, in ascending order.
type queue struct {
	row    int
	places []place // of each bracket
}

// A place is that of a root in its group.
type place struct {
	*group
	root int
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
			var err error
			if f.sumInDoubles(l, roots, into.Sums); f.Spacings {
				into.Sums.mutableResidues().spacings, err = f.spacingsOf(ctx, l, roots)
			}
			return err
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
	f.waiting += len(g.roots)
	var rough roundedZero
	for i, root := range g.roots {
		if !f.round(g.Locator, root, &rough) {
			bracket := g.bracket(root)
			*brackets, q.places, f.top = append(*brackets, bracket), append(q.places, place{&g, i}), max(f.top, bracket.Whole)
		}
	}
	return nil
}

// Waiting returns the number of roots that wait.
func (f *Finder) Waiting() int { return f.waiting }

// Adopt takes over the roots that wait in the finder of later rows.
func (f *Finder) Adopt(other *Finder) {
	f.queues, f.rows = append(f.queues, other.queues...), append(f.rows, other.rows...)
	f.waiting, f.top = f.waiting+other.waiting, max(f.top, other.top)
}

// A fragment holds the zeros that one step found in a group, from a bracket of a queue on.
type fragment struct {
	Found
	queue, bracket int
	into           *Found
}

// Finish narrows the roots that wait. Steps find their zeros side by side, and those are then added up in order.
func (f *Finder) Finish(ctx context.Context) error {
	var (
		adding    sync.Mutex
		fragments []*fragment
	)
	err := f.Refiner.Zeros(ctx, f.rows, f.RefinedBits(f.top), func() refine.Visitor {
		own := &Finder{Goal: f.Goal}
		functions, take := &evaluate.Functions{Source: f.Functions.Source, Family: f.Functions.Family}, own.list
		if f.Sums {
			take = own.sum
		}
		var last *fragment
		return func(row, bracket int, zero *refine.Zero) error {
			p := f.queues[row].places[bracket]
			if last == nil || last.into != p.into {
				if last = (&fragment{queue: row, bracket: bracket, into: p.into}); f.Sums {
					last.Sums = new(Sums)
				}
				adding.Lock()
				fragments = append(fragments, last)
				adding.Unlock()
			}
			l := Locator{p.Options, functions, p.Row}
			if err := take(ctx, l, p.roots[p.root], zero, &last.Found); err != nil {
				return fmt.Errorf("near t = %.9f: %w", l.hull(p.roots[p.root]).Mid, err)
			}
			own.packSome(l, p.roots[p.root+1:], &last.Found) // up to the next bracket
			return nil
		}
	})
	slices.SortFunc(fragments, func(a, b *fragment) int {
		return cmp.Or(cmp.Compare(a.queue, b.queue), cmp.Compare(a.bracket, b.bracket))
	})
	for _, each := range fragments {
		each.into.Add(each.Found)
	}
	f.queues, f.rows, f.waiting, f.top = nil, nil, 0, 0
	return err
}
