package job

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/locate"
	"github.com/grh/grh/numerics/internal/parallel"
	"github.com/grh/grh/numerics/internal/theorem"
)

// A List holds consecutive zeros of one character.
type List struct {
	Label       uint64
	FirstIndex  int64
	Len, Digits int32
	Bounds      locate.List
}

// Zeros yields them.
func (l *List) Zeros(yield func(locate.Listed) bool) { l.Bounds.All(int(l.Digits))(yield) }

// A settled stretch has zeros that are to be listed by the end of the step.
type settled struct {
	theorem.Verdict
	zeros []locate.Found // by row
}

// listsPerStep is about how many of those, over all rows, are worth a worker's while.
const listsPerStep = 4096

// endLists completes the lists of a step, by label.
func (c *Counter) endLists(ctx context.Context) {
	if rows := c.job.rows; len(c.settled) > 0 {
		each := listsPerStep/len(c.settled) + 1
		lists := make([][]List, (len(rows)-1)/each+1)
		_ = parallel.Each(context.WithoutCancel(ctx), parallel.Loop{Steps: len(lists)}, func(step int) error { // which cannot fail
			for _, row := range rows[step*each : min((step+1)*each, len(rows))] {
				lists[step] = c.job.appendSettled(lists[step], row, c.settled)
			}
			return nil
		})
		c.step.Lists, c.settled = slices.Concat(slices.Insert(lists, 0, c.step.Lists)...), nil
	}
	slices.SortStableFunc(c.step.Lists, func(a, b List) int { return cmp.Compare(a.Label, b.Label) })
}

// joinsLists reports whether there is room to join the short lists of a row, which would each cost more than their zeros do.
func (s *Schedule) joinsLists() bool { return s.shape.Rows > 2 && s.sparesRefiner() }

// appendSettled appends the lists of a row.
func (j *Job) appendSettled(lists []List, row int32, stretches []settled) []List {
	var (
		first, end  int64
		consecutive = make([]*locate.Found, 0, 64)
	)
	flush := func() {
		for rest := consecutive; len(rest) > 0; {
			var zeros locate.Reader
			if j.joinsLists() {
				zeros, rest = locate.Join(rest)
			} else {
				zeros, rest = rest[0].Reader(), rest[1:]
			}
			first += j.list(&lists, row, first, zeros, math.MaxInt64)
		}
	}
	for _, s := range stretches {
		zeros := &s.zeros[row]
		if zeros.IsEmpty() || s.Withheld[int(row)] {
			continue
		}
		if next := s.Below[row] + 1; next != end {
			flush()
			first, end, consecutive = next, next, consecutive[:0]
		}
		end, consecutive = end+zeros.Len(), append(consecutive, zeros)
	}
	flush()
	return lists
}

// list appends up to so many zeros of a row, from an index on, and returns how many they were.
func (j *Job) list(lists *[]List, row int32, first int64, zeros locate.Reader, most int64) (listed int64) {
	for listed < most && !zeros.IsEmpty() {
		front, n := zeros.Cut(most - listed)
		*lists, listed = append(*lists, List{j.label(int(row)), first + listed, int32(n), int32(j.Digits), front}), listed+n
	}
	return listed
}
