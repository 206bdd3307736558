package evaluate_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/sample"
)

// vague is a source whose blocks have these errors, the radius in the last strip.
type vague struct {
	evaluate.LFunctions
	radius, spill float64
}

func (v vague) Evaluator(heuristic.Algorithm, *family.Family, sample.Grid) sample.Evaluator { return v }

func (v vague) Fill(_ context.Context, block *sample.Block, _ *sample.Scratch) error {
	block.Radius[len(block.Radius)-1], block.Spill = v.radius, v.spill
	return nil
}

func TestABlockNeedsABound(t *testing.T) {
	f := sampletest.Family(t, 5, 2)
	for _, source := range []vague{{radius: math.Inf(1)}, {radius: math.NaN()}, {spill: math.Inf(1)}, {spill: math.NaN()}} {
		sampler, err := evaluate.Between(source, f, sampletest.Grid(f, 10, 0.25, 1e-10), 0, 4*sample.Strip)
		if err == nil {
			_, err = sampler.Block(t.Context(), 0)
		}
		if !errors.Is(err, evaluate.ErrNoBound) {
			t.Errorf("%+v: %v", source, err)
		}
	}
}

func TestASamplerNeedsBlocksOnAnExactGrid(t *testing.T) {
	f := sampletest.Family(t, 5, 2)
	_, inexact := evaluate.Between(vague{}, f, sampletest.Grid(f, 10, 0.1, 1e-10), 0, 4*sample.Strip)
	_, empty := evaluate.NewSampler(vague{}, f, sampletest.Grid(f, 10, 0.25, 1e-10), heuristic.Layout{})
	if !errors.Is(inexact, evaluate.ErrLayout) || !errors.Is(empty, evaluate.ErrLayout) {
		t.Errorf("got %v and %v", inexact, empty)
	}
}
