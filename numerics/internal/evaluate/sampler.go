// Package evaluate samples the characters of a family on a grid, block by
// block. The evaluators themselves are in the folders below.
package evaluate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/pool"
	"github.com/grh/grh/numerics/internal/sample"
)

var (
	// ErrNoBound stops a job that would otherwise hide a NaN by retaking every pair.
	ErrNoBound = errors.New("a block has no finite error bound")

	// ErrLayout reports blocks that cannot be sampled.
	ErrLayout = errors.New("the blocks are not on an exact grid")
)

// A Sampler computes the blocks of a layout. It is safe for concurrent use.
type Sampler struct {
	Source Source
	Family *family.Family

	grid       sample.Grid
	layout     heuristic.Layout
	evaluators map[heuristic.Algorithm]sample.Evaluator
	*buffers
}

type buffers struct {
	values           pool.Pool[[]float64]
	scratch, helpers pool.Pool[*sample.Scratch]
}

// NewSampler builds the evaluators that a layout uses.
func NewSampler(source Source, f *family.Family, grid sample.Grid, layout heuristic.Layout) (*Sampler, error) {
	if layout.Blocks() == 0 {
		return nil, fmt.Errorf("%w: there are none", ErrLayout)
	}
	// Offsets within a filter must be doubles. An evaluator checks any ordinate that it needs as one.
	if !grid.Exact(1 << 22) {
		return nil, fmt.Errorf("%w: its step is %g", ErrLayout, grid.Step)
	}
	s := &Sampler{Source: source, Family: f, grid: grid, layout: layout, evaluators: make(map[heuristic.Algorithm]sample.Evaluator), buffers: new(buffers)}
	for _, a := range layout.Algorithms() {
		s.evaluators[a] = source.Evaluator(a, f, grid)
	}
	return s, nil
}

// Between returns the cheapest sampler of the indices from first to end.
func Between(source Source, f *family.Family, grid sample.Grid, first, end int64) (*Sampler, error) {
	layout, err := heuristic.Spec{Shape: f.Shape, Grid: grid, First: first, End: end, Algorithm: heuristic.Auto}.Choose()
	if err != nil {
		return nil, err
	}
	return NewSampler(source, f, grid, layout)
}

// Share makes a new sampler use the memory of another.
func (s *Sampler) Share(other *Sampler) { s.buffers = other.buffers }

// Block computes a block.
func (s *Sampler) Block(ctx context.Context, index int) (*sample.Block, error) {
	algorithm, first, length := s.layout.Block(index)
	bytes := int(algorithm.SampleBytes(s.grid))
	values, size := s.values.Get(), s.Family.Rows*length*bytes/8
	if cap(values) < size {
		values = kernel.Alloc(size)
	}
	scratch := s.scratch.Get()
	if scratch == nil {
		scratch = &sample.Scratch{Helpers: &s.helpers}
	}
	block := &sample.Block{First: first, Len: length, Rows: s.Family.Rows, Values: values[:size], Radius: make([]float64, length/sample.Strip), Single: bytes == 4}
	err := s.evaluators[algorithm].Fill(ctx, block, scratch)
	s.scratch.Put(scratch) // not deferred: after a panic its cache may be half written
	if err == nil && !(slices.Max(block.Radius)+block.Spill <= math.MaxFloat64) {
		err = ErrNoBound
	}
	if err != nil {
		return nil, fmt.Errorf("modulus %d near t = %.6g: %w", s.Family.Modulus, s.grid.At(first), err)
	}
	return block, nil
}

// Release takes back the memory of a block.
func (s *Sampler) Release(block *sample.Block) { s.values.Put(block.Values) }

// Free gives up the memory that no block is using.
func (s *Sampler) Free() {
	s.values.Clear()
	s.scratch.Clear()
	s.helpers.Clear()
}

// Each computes the blocks in order on this goroutine, and visits each with the one before.
func (s *Sampler) Each(ctx context.Context, visit func(previous, current *sample.Block) error) error {
	var previous *sample.Block
	for index := range s.layout.Blocks() {
		current, err := s.Block(ctx, index)
		if err == nil {
			err = visit(previous, current)
		}
		if err != nil {
			return err
		}
		if previous != nil {
			s.Release(previous)
		}
		previous = current
	}
	return nil
}
