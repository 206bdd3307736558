package numerics

import (
	"context"
	"math/big"

	"github.com/grh/grh/numerics/internal/ball"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/hurwitz"
	"github.com/grh/grh/numerics/internal/plan"
	"github.com/grh/grh/numerics/internal/precise"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/theta"
	"github.com/grh/grh/numerics/internal/window"
)

// A subject supplies every value that a job sees. The negative controls put
// functions here for which the proof must fail.
type subject interface {
	evaluator(plan.Algorithm, *family.Family, sample.Grid) sample.Evaluator
	function(f *family.Family, row int) function
}

// A function is one character at high precision, with the sign of its samples.
type function interface {
	Z(ctx context.Context, t *big.Rat) (ball.Real, precise.Rung, error)
	Narrow(ctx context.Context, lo, hi, width *big.Rat) (lo2, hi2 *big.Rat, err error)
}

type lFunctions struct{}

func (lFunctions) evaluator(a plan.Algorithm, f *family.Family, grid sample.Grid) sample.Evaluator {
	switch a {
	case plan.Hurwitz:
		return hurwitz.New(f, grid)
	case plan.Theta:
		return theta.New(f, grid)
	}
	return window.New(f, grid)
}

func (lFunctions) function(f *family.Family, row int) function {
	return precise.New(f.Character(row), f.Roots[row])
}
