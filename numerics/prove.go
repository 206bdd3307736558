package numerics

import (
	"context"
	"fmt"
	"slices"

	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/turing"
	"github.com/grh/grh/numerics/internal/upsample"
)

// The argument: with certain signs at both ends of a stretch, the zeros that
// the sign changes miss come in twos, whether on the line or off it. So a
// stretch is complete if Turing's bounds leave room for at most one more.

// window returns the Turing window over a stretch.
func (s *stretch) window(grid sample.Grid, parity int) (turing.Window, bool) {
	return turing.NewWindow(grid.Modulus, parity, grid.At(s.origin), grid.At(s.end), 2*(s.end-s.origin))
}

// pair sums the counts of two conjugate rows. A real character counts twice,
// for its zeros above and below the real axis.
func (s *stretch) pair(row, conjugate int) upsample.Count {
	count := s.counts[row]
	count.Add(s.counts[conjugate])
	return count
}

// prove checks the held stretch of every pair, and returns the rows of those
// that stay unresolved. All that it changes stays true if it fails half-way.
func (c *Counter) prove(ctx context.Context) (failed map[int]bool, err error) {
	f, grid := c.job.survey.family, c.job.survey.options.Grid
	failed = make(map[int]bool)
	for parity := range f.Parities {
		above, canClose := c.open.window(grid, parity)
		below, canStart := turing.Window{}, false
		if c.before != nil {
			below, canStart = c.before.window(grid, parity)
		}
		first, end := f.Range(parity)
		for row := first; row < end; row++ {
			conjugate := int(f.Conjugates[row])
			if conjugate < row {
				continue
			}
			if c.floors[row] == adrift && canStart {
				c.floors[row] = max(below.Lower(c.before.pair(row, conjugate).Left), 0)
			}
			complete := false
			if canClose {
				complete, err = c.judge(row, above, c.held.pair(row, conjugate), c.open.pair(row, conjugate))
			}
			if !complete && err == nil {
				complete, err = c.repair(ctx, row, conjugate)
			}
			if complete && err == nil {
				err = c.checkResumed(row, conjugate)
			}
			if err != nil {
				return nil, err
			}
			if !complete {
				failed[row], failed[conjugate] = true, true
			}
		}
	}
	return failed, nil
}

// judge reports whether the changes found from the start of the held stretch
// up to a window are all the zeros there.
func (c *Counter) judge(row int, window turing.Window, found, ahead upsample.Count) (bool, error) {
	if c.floors[row] == adrift {
		return false, nil
	}
	least := c.floors[row] + int64(found.Changes)
	if window.Settles(least, int64(ahead.Changes), ahead.Right) {
		return !found.Open, nil
	}
	if most := window.Upper(int64(ahead.Changes), ahead.Right); most < least {
		return false, c.contradiction(row, "%d zeros were found where Turing's method allows %d", least, most)
	}
	return false, nil
}

// checkResumed compares the counts that a job resumed from with Turing's
// method, in the stretch where they end. That needs both of a pair, complete from 0.
func (c *Counter) checkResumed(row, conjugate int) error {
	p, labels := c.job.plan, c.job.survey.family.Labels
	if p.Resume == nil || p.From.Sign() != 0 || (p.Label != 0 && row != conjugate) {
		return nil
	}
	inPair := func(g Gap) bool { return g.Label == uint64(labels[row]) || g.Label == uint64(labels[conjugate]) }
	if cell := max(p.options.From.Cell, 0); cell < c.held.origin || cell >= c.held.end || slices.ContainsFunc(c.gaps, inPair) {
		return nil
	}
	stored, slack := c.counts[row]+c.counts[conjugate], min(p.stretches.Start, 1) // a floor counted up from 0 is exact
	if least := c.floors[row] + int64(c.held.pair(row, conjugate).Before); stored < least || stored > least+slack {
		return c.contradiction(row, "the counts resumed from give %d zeros where Turing's method gives %d", stored, least)
	}
	return nil
}

func (c *Counter) contradiction(row int, format string, got, bound int64) error {
	s := &c.job.survey
	return fmt.Errorf("%w: character %d.%d near height %g: %s",
		ErrContradiction, s.family.Modulus, s.family.Labels[row], s.options.Grid.At(c.held.end), fmt.Sprintf(format, got, bound))
}
