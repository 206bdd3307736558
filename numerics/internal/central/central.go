// Package central proves that L(1/2, χ) ≠ 0, and finds the least |L(1/2, χ)| of
// a modulus. docs/proof/central.md derives its bounds.
//
// Two sums of about 3√q terms, S(χ) and θ(χ), give |L(1/2, χ)|. A sweep of short
// transforms computes them roughly for every character, and a sieve keeps the
// few that may be the least. Those are summed again term by term, and go to
// package lfunction if that does not settle them.
package central

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/dirichlet"
)

// A Result names the least |L(1/2)| among some characters.
type Result struct {
	Label uint64
	Size  bigball.Real // holds the least value, and that of Label

	// Unresolved lists the labels whose value may be 0, ascending.
	Unresolved []uint64
}

// Least covers the primitive characters of a modulus that has some. A conjugate
// pair goes by its smaller label.
func Least(ctx context.Context, q uint64) (Result, error) {
	if q == 1 {
		return One(ctx, q, 1)
	}
	group := dirichlet.NewGroup(q)
	return least(ctx, group, newSeries(group, directCut), preciseSize)
}

// least takes the two ways to |L(1/2)|, so that a control can put in a function that vanishes.
func least(ctx context.Context, group *dirichlet.Group, s *series, evaluate sizeEncloser) (Result, error) {
	q := group.Modulus()
	sieve := newSieve(newSweep(s))
	if err := sieve.run(ctx, sieve.visit); err != nil {
		return Result{}, err
	}
	var finalists []finalist
	for _, x := range sieve.candidates {
		label := group.Unit(x.exponents)
		f := finalist{label: min(label, dirichlet.Inverse(label, q)), size: bigball.FromBall(x.size, 64)}
		if slices.ContainsFunc(finalists, func(known finalist) bool { return known.label == f.label }) {
			continue
		}
		if err := f.improve(q, bigball.FromBall(size(s.sums(x.exponents)), 64)); err != nil {
			return Result{}, err
		}
		finalists = append(finalists, f)
	}
	if len(finalists) == 0 {
		return Result{}, fmt.Errorf("%w: no primitive character mod %d was found", ErrInconsistent, q)
	}
	slices.SortFunc(finalists, func(a, b finalist) int { return cmp.Compare(a.label, b.label) })
	result, err := settle(ctx, q, finalists, evaluate)
	result.Unresolved = withConjugates(result.Unresolved, q)
	return result, err
}

func withConjugates(labels []uint64, q uint64) []uint64 {
	for _, label := range labels {
		labels = append(labels, dirichlet.Inverse(label, q))
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// One covers the primitive character q.label.
func One(ctx context.Context, q, label uint64) (Result, error) {
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	found := ball.Unknown() // the pole of ζ adds terms that the series lacks
	if q > 1 {
		group := dirichlet.NewGroup(q)
		found = size(newSeries(group, directCut).sums(group.Logs(label)))
	}
	return settle(ctx, q, []finalist{{label, bigball.FromBall(found, 64)}}, preciseSize)
}
