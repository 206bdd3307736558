package evaluate

import (
	"context"
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/evaluate/fourier"
	"github.com/grh/grh/numerics/internal/evaluate/hurwitz"
	"github.com/grh/grh/numerics/internal/evaluate/theta"
	"github.com/grh/grh/numerics/internal/evaluate/window"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/lfunction"
	"github.com/grh/grh/numerics/internal/sample"
)

// A Source supplies every value that a job sees. The negative controls put
// functions here for which the proof must fail.
type Source interface {
	Evaluator(heuristic.Algorithm, *family.Family, sample.Grid) sample.Evaluator
	Function(f *family.Family, row int) Function
}

// A Function is one character at high precision, with the sign of its samples.
type Function interface {
	Z(ctx context.Context, t *big.Rat) (ball.Real, uint, error)
	Narrow(ctx context.Context, lo, hi, width *big.Rat) (lo2, hi2 *big.Rat, err error)
}

// LFunctions is the source of every real job.
type LFunctions struct{}

// Evaluator implements [Source].
func (LFunctions) Evaluator(a heuristic.Algorithm, f *family.Family, grid sample.Grid) sample.Evaluator {
	switch a {
	case heuristic.Hurwitz:
		return hurwitz.New(f, grid)
	case heuristic.Theta:
		return theta.New(f, grid)
	case heuristic.Fourier:
		return fourier.New(f, grid)
	}
	return window.New(f, grid)
}

// Function implements [Source].
func (LFunctions) Function(f *family.Family, row int) Function {
	return lfunction.New(f.Character(row), f.Roots[row])
}

// Functions keeps the function of the row last asked for.
type Functions struct {
	Source Source
	Family *family.Family

	row  int
	last Function
}

// Of returns the function of a row.
func (f *Functions) Of(row int) Function {
	if f.last == nil || f.row != row {
		f.row, f.last = row, f.Source.Function(f.Family, row)
	}
	return f.last
}
