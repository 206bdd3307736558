package numerics

import (
	"context"
	"slices"

	"github.com/grh/grh/numerics/internal/job"
)

// A Counter proves a job's stretches of t complete, one after another. It is
// not safe for concurrent use.
type Counter struct {
	counter *job.Counter
	job     *Job

	final *finalSums // set with the last tally
}

// NewCounter returns a counter that has seen no tally.
func (j *Job) NewCounter() *Counter { return &Counter{counter: j.job.NewCounter(), job: j} }

// Add takes the next tally, applies Turing's method to each stretch that it
// can, and retakes what falls short. If it fails, the same tally may be added again.
func (c *Counter) Add(ctx context.Context, t *Tally) (Step, error) {
	step, err := c.counter.Add(ctx, (*job.Tally)(t))
	if err != nil {
		return Step{}, classify(err)
	}
	if c.counter.IsComplete() && Task(c.job.job.Task) == TaskSums {
		c.finishSums(context.WithoutCancel(ctx)) // the tally is in, so this must not fail
	}
	return c.newStep(step), nil
}

// run does the whole job on this goroutine, and shows each step to a visitor.
func (c *Counter) run(ctx context.Context, visit func(Step) error) error {
	return classify(c.counter.Run(ctx, func(step job.Step) error { return visit(c.newStep(step)) }))
}

func (c *Counter) newStep(s job.Step) Step {
	step := Step{Height: decimalFromRat(s.Height), Zeros: s.Zeros, Repairs: s.Retakes}
	step.Lists = slices.Grow(step.Lists, len(s.Lists))
	for i := range s.Lists {
		list := &s.Lists[i]
		public := ZeroList{Label: list.Label, FirstIndex: list.FirstIndex, packed: list, Zeros: func(yield func(Interval) bool) {
			for zero := range list.Zeros {
				if !yield(Interval(zero.Interval)) {
					return
				}
			}
		}}
		if c.job.job.Derivative {
			public.Derivatives = derivativesOf(list)
		}
		step.Lists = append(step.Lists, public)
	}
	return step
}

// Progress returns what is proved so far. After the last tally, calls share their Sums.
func (c *Counter) Progress() Progress {
	proved := c.counter.Progress()
	p := *c.job.terms
	p.Height, p.Counts = decimalFromRat(proved.Height), proved.Counts
	if c.final != nil {
		p.Sums = c.final.exact
	} else {
		p.Sums = c.sums(context.Background(), proved.Counts)
	}
	for _, gap := range proved.Gaps {
		p.Unresolved = append(p.Unresolved, Gap{gap.Label, decimalFromRat(gap.From), decimalFromRat(gap.To)})
	}
	return p
}

// Counts returns, for TaskCount, the zeros from the real axis up to the height of
// [Counter.Progress], by ascending label. It leaves out a character that has a [Gap].
func (c *Counter) Counts() []ZeroCount {
	var counts []ZeroCount
	for _, count := range c.counter.Counts() {
		counts = append(counts, ZeroCount(count))
	}
	return counts
}

// Sums returns, for TaskSums, the sums up to the height of [Counter.Progress],
// by ascending label. It leaves out a character that has a [Gap].
func (c *Counter) Sums() []Sums {
	switch {
	case c.final != nil:
		return c.final.rounded
	case Task(c.job.job.Task) != TaskSums:
		return nil
	}
	return c.Progress().RoundSums(c.job.job.Digits)
}

// finalSums are those of a whole job. They are written out while there are workers to share that.
type finalSums struct{ exact, rounded []Sums }

func (c *Counter) finishSums(ctx context.Context) {
	c.final = &finalSums{exact: c.sums(ctx, c.counter.Progress().Counts)}
	c.final.rounded = c.Progress().roundSums(ctx, c.job.job.Digits)
}
