package job

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/grh/grh/numerics/internal/locate"
	"github.com/grh/grh/numerics/internal/theorem"
)

// A Counter takes a job's tallies in order, and has each stretch settled. It
// is not safe for concurrent use.
type Counter struct {
	job     *Job
	ledger  *theorem.Ledger // nil if the job is idle, or err is set
	err     error
	tallies int // added so far
	taken   int // the pieces of the next tally that came before a failure

	// The stretch last committed, the one to settle next, and the one that is being scanned.
	below, body, above *piece

	verdict *theorem.Verdict // on the body, until its zeros are released

	bottom  *Counter // of the job's bottom, until that is done
	outside []Gap    // met at the bottom, or by a wider guess

	// By row, for the tasks that need them.
	sums       []*locate.Sums // nil for no zero yet
	zerosBelow []int64        // the range
	listed     []int64        // the index below the next zero to list

	step    Step      // not yet returned
	settled []settled // in that step
}

// A Step is what one tally added; see the public type of that name.
type Step struct {
	Height  *big.Rat
	Zeros   int64
	Lists   []List
	Retakes int
}

// NewCounter returns a counter that has seen no tally.
func (j *Job) NewCounter() *Counter { return j.newCounter(j.numbered()) }

func (j *Job) newCounter(numbered bool) *Counter {
	c := &Counter{job: j}
	if j.idle() {
		return c
	}
	f := j.pass.Family
	c.ledger, c.err = theorem.NewLedger(
		theorem.Frame{Modulus: j.Modulus, Step: j.options.Grid.Step, Range: theorem.Range{From: j.begin, To: j.Height}},
		theorem.Family{Evens: f.Evens, Labels: f.Labels, Conjugates: f.Conjugates},
	)
	if j.bottom != nil {
		c.bottom = j.bottom.newCounter(true)
	} else if c.err == nil && numbered {
		c.err = c.ledger.Number(nil)
	}
	if j.byIndex() {
		c.listed = slices.Repeat([]int64{j.FirstIndex - 1}, f.Rows)
	}
	if j.Task == Sums {
		c.sums = make([]*locate.Sums, f.Rows)
	}
	return c
}

// Add takes the next tally, and settles or retakes each stretch that it can.
// If it fails, the same tally may be added again.
func (c *Counter) Add(ctx context.Context, t *Tally) (Step, error) {
	if t == nil || t.job != c.job || t.index != c.tallies || (t.counter != nil && t.counter != c) {
		return Step{}, fmt.Errorf("the counter needs tally %d of its own job, which no other counter has had", c.tallies)
	}
	t.counter = c
	if c.err != nil {
		return Step{}, c.err
	}
	add := c.add
	if c.bottom != nil {
		add = c.addToBottom
	}
	if err := add(ctx, t); err != nil {
		return Step{}, err
	}
	if t.index == c.job.Blocks()-1 {
		c.job.pass.Free() // the result may need its room
	}
	c.endLists(ctx)
	step := c.step
	step.Height = c.ledger.Claim().To
	c.tallies, c.taken, c.step = c.tallies+1, 0, Step{}
	return step, nil
}

// IsComplete reports whether every tally has been added.
func (c *Counter) IsComplete() bool { return c.tallies == c.job.Blocks() }

func (c *Counter) add(ctx context.Context, t *Tally) error {
	err := c.advance(ctx)
	for err == nil && c.taken < len(t.pieces) {
		if err = c.take(t.pieces[c.taken]); err == nil {
			err = c.advance(ctx)
		}
	}
	switch {
	case err != nil || t.index < c.job.Blocks()-1:
		return err
	case !c.ledger.Complete():
		return fmt.Errorf("%w: the blocks end below the height", theorem.ErrContradiction)
	case c.job.byIndex():
		return c.fetchRest(ctx)
	}
	return nil
}

func (c *Counter) take(next *piece) error {
	counts := next.Counts
	if c.job.Label != 0 {
		counts = counts[c.job.rows[0]:][:1]
	}
	for _, count := range counts {
		c.step.Zeros += int64(count.Counted)
	}
	if c.above == nil {
		c.above = next
	} else {
		if err := c.above.extend(next); err != nil {
			return err
		}
		c.recycle(next)
	}
	c.taken++
	return nil
}

// advance moves on if the stretch above is whole.
func (c *Counter) advance(ctx context.Context) error {
	if c.above == nil || !c.above.whole {
		return nil
	}
	if c.body != nil && c.body.First >= c.job.stretches.Body {
		if err := c.settle(ctx); err != nil {
			return err
		}
	}
	if c.below != nil {
		c.recycle(c.below)
	}
	if c.below, c.body, c.above = c.body, c.above, nil; c.below != nil {
		c.below.zeros = nil
	}
	return nil
}

func (c *Counter) recycle(p *piece) {
	c.job.pass.counts.Put(p.Counts)
	p.Counts = nil
}

// settle commits the body and passes on its zeros. A retry never commits twice.
func (c *Counter) settle(ctx context.Context) error {
	if c.verdict == nil {
		if err := c.commit(ctx); err != nil {
			return err
		}
	}
	switch {
	case c.job.byIndex():
		if err := c.pick(ctx, *c.verdict); err != nil {
			return err
		}
	case c.job.Task == Count:
		c.noteBelow(*c.verdict)
	case c.body.zeros != nil:
		c.release(*c.verdict)
	}
	c.verdict = nil
	return nil
}

func (c *Counter) commit(ctx context.Context) error {
	if err := c.ledger.Examine(theorem.Evidence{Below: c.below.stretch(), Body: c.body.stretch(), Above: c.above.stretch()}); err != nil {
		return err
	}
	if err := c.retake(ctx); err != nil {
		return err
	}
	if err := c.checkResumed(); err != nil {
		return err
	}
	// Before the commit, so that the sums never lag behind the claim.
	if err := c.addDeferredZeros(ctx); err != nil {
		return err
	}
	verdict, err := c.ledger.Commit()
	if err == nil {
		c.verdict = &verdict
	}
	return err
}

// release passes on the zeros of the body that a verdict vouches for.
func (c *Counter) release(verdict theorem.Verdict) {
	if c.job.Task != Sums {
		c.settled = append(c.settled, settled{verdict, c.body.zeros})
		return
	}
	for _, row := range c.job.rows {
		if !verdict.Withheld[int(row)] {
			c.takeSums(row, &c.body.zeros[row])
		}
	}
}

func (j *Job) label(row int) uint64 { return uint64(j.pass.Family.Labels[row]) }
