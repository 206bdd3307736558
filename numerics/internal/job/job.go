// Package job drives a proof. It cuts a request into blocks and stretches, has
// them sampled and scanned, retakes what falls short, and has zeros located.
// Whether a stretch is settled is for package theorem alone to say.
package job

import (
	"context"
	"errors"
	"fmt"

	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// A Job is a schedule with its tables. Evaluate each block, upsample it with
// the one before, and add the tallies in order to a [Counter].
type Job struct {
	*Schedule
	pass pass
	rows []int32 // those asked for, by ascending label

	bottom *Job // of the schedule's bottom
}

// A Block holds samples of every character of a job, at consecutive t.
type Block struct {
	job     *Job
	index   int
	samples *sample.Block
}

// A Tally holds the sign changes that one block completes.
type Tally struct {
	job    *Job
	index  int
	pieces []*piece

	counter *Counter // the one that has had it, and may have changed the pieces
}

// New builds the tables of a schedule.
func New(ctx context.Context, s *Schedule, source evaluate.Source) (*Job, error) {
	if s.idle() {
		return &Job{Schedule: s}, nil
	}
	f, err := s.newFamily(ctx)
	if err != nil {
		return nil, fmt.Errorf("modulus %d: %w", s.Modulus, err)
	}
	j, err := assemble(s, f, source)
	if err != nil || s.bottom == nil {
		return j, err
	}
	if j.bottom, err = assemble(s.bottom, f, source); err != nil {
		return nil, err
	}
	j.bottom.pass.Share(j.pass.Sampler)
	return j, nil
}

func (s *Schedule) newFamily(ctx context.Context) (*family.Family, error) {
	if s.shape.Whole {
		return family.Whole(s.Modulus, s.Label)
	}
	chi, err := dirichlet.NewCharacter(s.Modulus, s.Label)
	if err != nil {
		return nil, err
	}
	return family.Pair(ctx, chi)
}

func assemble(s *Schedule, f *family.Family, source evaluate.Source) (*Job, error) {
	sampler, err := evaluate.NewSampler(source, f, s.options.Grid, s.layout)
	if err != nil {
		return nil, err
	}
	s.refiningNanos = s.priceRefining()
	return &Job{Schedule: s, rows: s.rowsByLabel(f), pass: pass{Sampler: sampler, request: &s.Request, options: s.options, around: s.stretches.Around, scanBytes: s.scanBytes()}}, nil
}

func (r *Request) rowsByLabel(f *family.Family) []int32 {
	if r.Label != 0 {
		if r.wants(f.Labels[0]) {
			return []int32{0}
		}
		return []int32{1}
	}
	rowAfter := make([]int32, r.Modulus+1)
	for row, label := range f.Labels {
		rowAfter[label] = int32(row) + 1
	}
	rows := rowAfter[:0]
	for _, after := range rowAfter {
		if after > 0 {
			rows = append(rows, after-1)
		}
	}
	return rows
}

// Blocks returns the number of blocks. It is 0 if there is nothing to compute.
func (j *Job) Blocks() int { return j.bottomBlocks() + j.layout.Blocks() }

// Algorithms names those that the blocks use, as in "hurwitz+window".
func (j *Job) Algorithms() string { return j.layout.String() }

// Evaluate computes a block.
func (j *Job) Evaluate(ctx context.Context, index int) (*Block, error) {
	if index < 0 || index >= j.Blocks() {
		return nil, fmt.Errorf("there is no block %d in a job of %d", index, j.Blocks())
	}
	p, local := j.passOf(index)
	samples, err := p.Block(ctx, local)
	if err != nil {
		return nil, err
	}
	return &Block{j, index, samples}, nil
}

// Upsample finds the sign changes in a block. It needs the one before, or nil
// for the first, and changes neither.
func (j *Job) Upsample(ctx context.Context, previous, current *Block) (*Tally, error) {
	alive := func(b *Block) bool { return b != nil && b.job == j && b.samples != nil }
	var before *sample.Block
	switch {
	case alive(current) && current.index == 0 && previous == nil:
	case alive(current) && alive(previous) && previous.index+1 == current.index:
		before = previous.samples
	default:
		return nil, errors.New("upsampling needs two consecutive blocks of this job, neither released")
	}
	p, local := j.passOf(current.index)
	if local == 0 {
		before = nil // the bottom is far below
	}
	pieces, err := p.scan(ctx, before, current.samples)
	if err != nil {
		return nil, err
	}
	return &Tally{job: j, index: current.index, pieces: pieces}, nil
}

// Release gives a block's memory back to its job. No call may be reading it.
func (b *Block) Release() {
	if b.samples != nil {
		b.job.pass.Release(b.samples)
		b.samples = nil
	}
}

// Run does the counter's whole job on this goroutine, and shows each step to a visitor.
func (c *Counter) Run(ctx context.Context, visit func(Step) error) error {
	j := c.job
	var previous *Block
	for index := range j.Blocks() {
		current, err := j.Evaluate(ctx, index)
		if err != nil {
			return err
		}
		tally, err := j.Upsample(ctx, previous, current)
		if err != nil {
			return err
		}
		step, err := c.Add(ctx, tally)
		if err == nil {
			err = visit(step)
		}
		if err != nil {
			return err
		}
		if previous != nil {
			previous.Release()
		}
		previous = current
	}
	return nil
}
