package job

import (
	"context"
	"math/big"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/sample"
)

// altered is a source made from L-functions. Only the values differ: the
// upsampler, the counter and the retakes are the real ones.
type altered struct {
	samples func(*family.Family, sample.Grid, *sample.Block)
	value   func(*family.Family) rule // nil leaves it alone
}

// A rule gives the value of a row from the true values of all.
type rule func(y func(row int) ball.Real, row int, t *big.Rat) ball.Real

func always(r rule) func(*family.Family) rule { return func(*family.Family) rule { return r } }

type alteredEvaluator struct {
	sample.Evaluator
	after func(*sample.Block)
}

func (e *alteredEvaluator) Fill(ctx context.Context, block *sample.Block, scratch *sample.Scratch) error {
	err := e.Evaluator.Fill(ctx, block, scratch)
	e.after(block)
	return err
}

func (a altered) Evaluator(algorithm heuristic.Algorithm, f *family.Family, grid sample.Grid) sample.Evaluator {
	return &alteredEvaluator{evaluate.LFunctions{}.Evaluator(algorithm, f, grid), func(b *sample.Block) { a.samples(f, grid, b) }}
}

type alteredFunction struct {
	evaluate.Function
	altered
	family *family.Family
	row    int
}

func (a altered) Function(f *family.Family, row int) evaluate.Function {
	if a.value == nil {
		return evaluate.LFunctions{}.Function(f, row)
	}
	return alteredFunction{evaluate.LFunctions{}.Function(f, row), a, f, row}
}

func (f alteredFunction) Z(ctx context.Context, t *big.Rat) (z ball.Real, rung uint, err error) {
	z = f.value(f.family)(func(row int) (plain ball.Real) {
		plain, rung, err = evaluate.LFunctions{}.Function(f.family, row).Z(ctx, t)
		return plain
	}, f.row, t)
	return z, rung, err
}

// remap replaces every sample by a ball, and sets the radii to match.
func remap(f *family.Family, grid sample.Grid, b *sample.Block, to rule) {
	old := *b
	old.Values, old.Radius, b.Spill = slices.Clone(b.Values), slices.Clone(b.Radius), 0
	for j := range b.Len {
		y := func(row int) ball.Real {
			return ball.Exact(*sampletest.Value(&old, row, j)).Widen(sampletest.Radius(&old, row, j))
		}
		for row := range f.Rows {
			v := to(y, row, new(big.Rat).SetFloat64(grid.At(b.First+int64(j))))
			*sampletest.Value(b, row, j), b.Radius[j/sample.Strip] = v.Mid, max(b.Radius[j/sample.Strip], v.Rad)
		}
	}
}

// mapped applies one rule to the samples and to the values at high precision.
func mapped(to rule) altered {
	return altered{func(f *family.Family, grid sample.Grid, b *sample.Block) { remap(f, grid, b, to) }, always(to)}
}

// movedPair is 3.2 with two of its zeros moved to where (t−19.3)² + square vanishes.
func movedPair(square string) altered {
	return moved(2, "19.3", square, "18.26199749569312756892441409359487", "20.45577080774249285344502583131310")
}

// moved moves two zeros of the character with that label to where (t−centre)² + square vanishes.
func moved(label uint32, centre, square, low, high string) altered {
	to := func(f *family.Family) rule {
		return func(y func(int) ball.Real, row int, t *big.Rat) ball.Real {
			if f.Labels[row] != label {
				return y(row)
			}
			from := func(x string) *big.Rat { return new(big.Rat).Sub(t, rat(x)) }
			factor := from(centre)
			factor.Add(factor.Mul(factor, factor), rat(square))
			factor.Quo(factor, from(low)).Quo(factor, from(high))
			return y(row).Mul(ball.FromRat(factor))
		}
	}
	return altered{
		samples: func(f *family.Family, grid sample.Grid, b *sample.Block) { remap(f, grid, b, to(f)) },
		value:   to,
	}
}
