package numerics

import (
	"context"
	"slices"

	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/job"
)

// A Job is a [Request] cut into blocks of t. Evaluate each block, upsample it
// with the one before, and add the tallies in order to a [Counter]. The first
// two steps may run concurrently, in any order, and any number of times.
type Job struct {
	job     *job.Job
	resumed *[]Sums // a pointer keeps a Job comparable

	terms *Progress // see [Request.sumsTerms]
}

// A Block holds samples of every character of a job, at consecutive t.
type Block job.Block

// A Tally holds the sign changes that one block completes.
type Tally job.Tally

// Estimate checks a request and predicts its cost, quickly.
func Estimate(r Request) (Cost, error) {
	s, err := r.schedule()
	if err != nil {
		return Cost{}, err
	}
	return Cost(s.Cost()), nil
}

// NewJob checks a request and builds its tables.
func NewJob(ctx context.Context, r Request) (*Job, error) {
	s, err := r.schedule()
	if err != nil {
		return nil, err
	}
	j, err := job.New(ctx, s, evaluate.LFunctions{})
	if err != nil {
		return nil, classify(err)
	}
	resumed := new([]Sums)
	if r.Resume != nil && r.Task == TaskSums {
		*resumed = slices.Clone(r.Resume.Sums)
	}
	return &Job{j, resumed, new(r.sumsTerms())}, nil
}

// Blocks returns the number of blocks. It is 0 if there is nothing to compute.
func (j *Job) Blocks() int { return j.job.Blocks() }

// Cost returns what [Estimate] does.
func (j *Job) Cost() Cost { return Cost(j.job.Cost()) }

// Seconds returns the parts of the cost that evaluating and upsampling a block have. Their
// loops report some of that to a [Pool] as it is done, and so do those that refine zeros by index.
func (j *Job) Seconds(index int) (evaluate, upsample float64) { return j.job.Seconds(index) }

// Algorithms names those that the blocks use, as in "hurwitz+window".
func (j *Job) Algorithms() string { return j.job.Algorithms() }

// Evaluate computes a block.
func (j *Job) Evaluate(ctx context.Context, index int) (*Block, error) {
	block, err := j.job.Evaluate(ctx, index)
	return (*Block)(block), classify(err)
}

// Upsample finds the sign changes in a block. It needs the one before, or nil
// for the first, and changes neither.
func (j *Job) Upsample(ctx context.Context, previous, current *Block) (*Tally, error) {
	tally, err := j.job.Upsample(ctx, (*job.Block)(previous), (*job.Block)(current))
	return (*Tally)(tally), classify(err)
}

// Release gives a block's memory back to its job. No call may be reading it.
func (b *Block) Release() { (*job.Block)(b).Release() }
