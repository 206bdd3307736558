package job

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/locate"
	"github.com/grh/grh/numerics/internal/theorem"
	"github.com/grh/grh/numerics/internal/upsample"
)

// A request by index comes with a guess at its range. A scan cannot know an
// index, so it locates only the zeros that are very likely asked for, and sets
// the others aside. Once a stretch is settled, the counter locates those of them
// that are asked for, and has a wider job find any that the range missed. Every
// index comes from a verdict, so a wrong guess only costs time.

// widening is how much further each new guess lets the count stray.
const widening = 4

// setAsideRoots holds the roots of one character on a stretch that are set aside:
// those before and those after the located ones.
type setAsideRoots struct {
	before, after []upsample.Root

	// What the roots refer to; a retake has another grid and other rows.
	pass *pass
	row  int
}

func (f *setAsideRoots) add(next setAsideRoots) {
	if next.pass != nil {
		*f = setAsideRoots{append(f.before, next.before...), append(f.after, next.after...), next.pass, next.row}
	}
}

func (r *Request) byIndex() bool { return r.LastIndex > 0 }

// setAside returns the roots that a scan should locate, and keeps the others in the piece.
func (p *pass) setAside(into *piece, row int, roots []upsample.Root) []upsample.Root {
	if !p.request.byIndex() {
		return roots
	}
	below := func(t float64) int {
		return sort.Search(len(roots), func(i int) bool { return p.options.Grid.At(roots[i].Lo.Cell) >= t })
	}
	first, end := below(p.request.likely[0]), below(p.request.likely[1])
	into.asideRoots[row] = setAsideRoots{slices.Clone(roots[:first]), slices.Clone(roots[end:]), p, row}
	return roots[first:end]
}

// pick passes on the zeros asked for, up to the end of the body. It may be repeated after a failure.
func (c *Counter) pick(ctx context.Context, verdict theorem.Verdict) error {
	j := c.job
	var picks []*picked
	finders := make(map[*pass]*locate.Finder)
	for _, row := range j.rows {
		zeros := int64(c.body.Counts[row].Counted)
		if verdict.Withheld[int(row)] || zeros == 0 {
			continue
		}
		below := verdict.Below[row]
		if err := c.fetch(ctx, row, min(below, j.LastIndex)); err != nil {
			return err
		}
		p := &picked{row: row, first: c.listed[row] + 1, last: min(below+zeros, j.LastIndex)}
		if p.first > p.last {
			continue
		}
		if err := p.locate(ctx, c.body, p.first-below-1, p.last-below, finders); err != nil {
			return err
		}
		picks = append(picks, p)
	}
	for pass, finder := range finders {
		if err := pass.finish(ctx, finder); err != nil {
			return err
		}
	}
	for _, p := range picks {
		scanned := p.scanned.Reader()
		scanned.Drop(p.lo)
		next := p.first + c.job.list(&c.step.Lists, p.row, p.first, p.before.Reader(), math.MaxInt64)
		next += c.job.list(&c.step.Lists, p.row, next, scanned, p.hi-p.lo)
		c.job.list(&c.step.Lists, p.row, next, p.after.Reader(), math.MaxInt64)
		c.listed[p.row] = p.last
	}
	return nil
}

// picked is the zeros of one row and stretch with indices from first to last:
// before, then those of scanned from lo up to hi, then after.
type picked struct {
	row         int32
	first, last int64

	before, after locate.Found
	scanned       locate.Found
	lo, hi        int64
}

// locate picks the row's zeros of a piece from place lo up to hi, and hands those in its fringe to a finder.
func (p *picked) locate(ctx context.Context, from *piece, lo, hi int64, finders map[*pass]*locate.Finder) error {
	f, zeros := &from.asideRoots[p.row], int64(from.Counts[p.row].Counted)
	first, end := int64(len(f.before)), zeros-int64(len(f.after)) // of the scanned ones
	p.scanned, p.lo, p.hi = from.zeros[p.row], max(lo, first)-first, min(hi, end)-first

	add := func(roots []upsample.Root, into *locate.Found) error {
		if len(roots) == 0 {
			return nil
		}
		if finders[f.pass] == nil {
			finders[f.pass] = f.pass.newFinder()
		}
		return finders[f.pass].Add(ctx, f.row, roots, into)
	}
	if err := add(f.before[min(lo, first):min(hi, first)], &p.before); err != nil {
		return err
	}
	return add(f.after[max(lo-end, 0):max(hi-end, 0)], &p.after)
}

// fetchRest lists the zeros that lie above the range after all.
func (c *Counter) fetchRest(ctx context.Context) error {
	gapped := c.gapped()
	for _, row := range c.job.rows {
		if !gapped[c.job.label(int(row))] {
			if err := c.fetch(ctx, row, c.job.LastIndex); err != nil {
				return err
			}
		}
	}
	return nil
}

// fetch lists a row's zeros up to an index, if the range missed any, by a job
// for that character alone with a wider guess. After a gap it gives the row up.
func (c *Counter) fetch(ctx context.Context, row int32, last int64) error {
	j := c.job
	if c.listed[row] >= last {
		return nil
	}
	r := Request{
		Modulus: j.Modulus, Label: j.label(int(row)), Characters: 1, Task: Zeros, Digits: j.Digits, Derivative: j.Derivative, Memory: j.Memory,
		FirstIndex: c.listed[row] + 1, LastIndex: last, stray: widening * max(j.stray, heuristic.Stray),
	}
	r.From, r.Height = heuristic.Around(r.Modulus, r.FirstIndex, r.LastIndex, r.stray)
	found, gaps, err := r.list(ctx, j)
	if err != nil {
		return fmt.Errorf("zeros %d to %d of %d.%d: %w", r.FirstIndex, r.LastIndex, r.Modulus, r.Label, err)
	}
	c.step.Lists, c.step.Retakes = append(c.step.Lists, found.Lists...), c.step.Retakes+found.Retakes+1
	if c.listed[row] = last; gaps != nil {
		c.listed[row], c.outside = j.LastIndex, append(c.outside, gaps...)
	}
	return nil
}

// list serves a request on this goroutine, with the values of another job.
func (r Request) list(ctx context.Context, beside *Job) (all Step, gaps []Gap, err error) {
	s, err := NewSchedule(r)
	if err != nil {
		return all, nil, err
	}
	j, err := New(ctx, s, beside.pass.Source)
	if err != nil {
		return all, nil, err
	}
	c := j.NewCounter()
	err = c.Run(ctx, func(step Step) error {
		all.Lists, all.Retakes = append(all.Lists, step.Lists...), all.Retakes+step.Retakes
		return nil
	})
	return all, c.Gaps(), err
}
