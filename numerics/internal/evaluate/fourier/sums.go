package fourier

import (
	"context"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/nufft"
	"github.com/grh/grh/numerics/internal/evaluate/window"
	"github.com/grh/grh/numerics/internal/sample"
)

// sums holds the Dirichlet sum of each bin, at each sample of g in each lane.
type sums struct {
	plan   *nufft.Plan
	grids  []*nufft.Grid
	middle int     // the sample that is frequency 0 of the transform
	err    float64 // of each character's sum

	selection nufft.Selection
}

// transform finds the sums, for the samples of g from index first on.
func (e *Evaluator) transform(ctx context.Context, d design, first int64, scratch *sample.Scratch) (*sums, error) {
	f, stride := e.family, int64(d.Stride)
	s := &sums{plan: e.planFor(d.transform), grids: make([]*nufft.Grid, f.Bins), middle: d.span() / 2}
	for ; (first+int64(s.middle)*stride)%unit != 0; s.middle++ {
		if s.middle > d.span()/2+unit {
			panic("fourier: no sample of g is a multiple of the unit")
		}
	}
	memory := scratch.Vecs(f.Bins * s.plan.GridLen())
	for bin := range s.grids {
		s.grids[bin] = s.plan.NewGrid(memory[bin*s.plan.GridLen():][:s.plan.GridLen()])
	}

	// Each term enters with its value at the middle of each lane.
	middles := sample.Integers((first+int64(s.middle)*stride)/unit, int64(d.run/unit)*stride)
	terms, spare := scratch.Vecs(nufft.Batch), scratch.Vecs(nufft.Spare)
	var own, reduced [nufft.Batch]kernel.Wave
	sum, err := window.Walk(f, d.Length, nufft.Batch, scratch, func(waves []kernel.Wave) error {
		for i, head := range waves[:min(f.Bins, len(waves))] {
			n := 0
			for ; i+n*f.Bins < len(waves); n++ {
				own[n] = waves[i+n*f.Bins]
				own[n].Index = int64(n)
				reduced[n] = sample.Reduce(own[n], e.grid.At(unit))
			}
			clear(terms[:n])
			kernel.AddWaves(terms, reduced[:n], &middles)
			s.grids[head.Index].Add(terms, spare, own[:n], e.grid.At(stride))
		}
		return ctx.Err()
	})
	transformErr := 0.0
	for bin := 0; bin < f.Bins && err == nil; bin++ {
		transformErr, err = max(transformErr, s.grids[bin].Transform()), ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	_, top := e.grid.Range(0, max(first, -first)+int64(kernel.Lanes*d.run+d.span()+unit)*stride) // above each sample and middle
	s.err = sum.Error(ball.Compound(sample.ReducedError(top, e.grid.At(unit)), ball.RoundingError(1), transformErr))
	return s, nil
}

// read sets the bins of count samples from start on, one sample after another.
func (s *sums) read(bins []kernel.Vec, start, count int) {
	s.plan.Select(&s.selection, start-s.middle, count)
	for bin, grid := range s.grids {
		grid.Read(bins[bin:], len(s.grids), &s.selection)
	}
}
