// Package window evaluates L-functions in a block at any height above the
// first, from about √(qt/2π) terms and local data alone.
//
// Y times a Gaussian is real, so it is twice the real part of its positive
// frequencies, and those come from the start of the Dirichlet series only:
//
//	g(u) = Scale · ε · γ(u) · Σ_{n≤M} χ(n) n^{−1/2−iu}
//	K(v) = exp(−v²/2h²) (e^{iΩv} − 1)/(2πiv)
//	Y(t) ≈ 2 Re Δ Σ_k g(u_k) K(t − u_k)
//
// where the u_k have step Δ.
package window

import (
	"context"
	"fmt"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/parallel"
	"github.com/grh/grh/numerics/internal/sample"
)

// An Evaluator serves any family, in blocks that [Quote] accepts.
type Evaluator struct {
	family *family.Family
	grid   sample.Grid
}

// New returns an evaluator.
func New(f *family.Family, grid sample.Grid) *Evaluator { return &Evaluator{f, grid} }

// Fill implements [sample.Evaluator].
func (e *Evaluator) Fill(ctx context.Context, block *sample.Block, scratch *sample.Scratch) error {
	d, _, ok := choose(e.family.Shape, e.grid, e.grid.At(block.First), block.Len)
	if !ok {
		return fmt.Errorf("the window algorithm cannot serve a block at height %g", e.grid.At(block.First))
	}
	return e.fill(ctx, block, scratch, d)
}

func (e *Evaluator) fill(ctx context.Context, block *sample.Block, scratch *sample.Scratch, d Formula) error {
	f := e.family
	scratch.Begin(e)
	stride, vectors := int64(d.Stride), d.vectors(block.Len)
	first := block.First - stride*int64(d.Reach)
	g := scratch.Vecs(f.Rows * vectors)

	var (
		gammas [2][]complex128
		found  ObservedBounds
		err    error
	)
	for parity := range f.Parities {
		gammas[parity] = make([]complex128, vectors*kernel.Lanes)
		found.AddGamma(e.grid.Gammas(gammas[parity], parity, first, stride))
	}
	if found.SumError, err = e.sample(ctx, g, gammas, first, d, scratch); err != nil {
		return err
	}
	filter := newFilter(d, e.grid, scratch)
	found.AddPart(filter.apply(block, g, f.Rows))
	found.Rounding = filter.rounding(found.size)
	return d.Certify(block, f, e.grid, filter.Taps, g, found)
}

// stepTerms is about how many terms and bins, times vectors of ordinates, are worth a step.
const stepTerms, vecBytes = 1 << 18, 16 * kernel.Lanes

// sample sets g, one row a character, and bounds the error of its Dirichlet sums.
func (e *Evaluator) sample(ctx context.Context, g []kernel.Vec, gammas [2][]complex128, first int64, d Formula, scratch *sample.Scratch) (float64, error) {
	f, stride := e.family, int64(d.Stride)
	vectors, asProduct := len(g)/f.Rows, d.asProduct(f.Shape)
	padded := roundUp(vectors, productVectors)

	var (
		bins  []kernel.Vec
		waves []kernel.Wave
		sum   Sum
		err   error
	)
	if asProduct {
		bins = scratch.Vecs(f.Bins * padded)
		p := newProduct(bins, f.Bins, e.grid, first, stride, scratch)
		sum, err = Walk(f, d.Length, productRun*productTile, scratch, func(run []kernel.Wave) error { return p.add(ctx, run) })
	} else {
		sum, err = Walk(f, d.Length, d.Length, scratch, func(all []kernel.Wave) error { waves = all; return nil })
	}
	if err != nil {
		return 0, err
	}
	each := stepTerms/(len(waves)+f.Bins) + 1
	loop := parallel.Loop{Steps: (vectors-1)/each + 1, Bytes: vecBytes * int64(f.ScratchLen+f.Bins)}
	err = scratch.Share(ctx, loop, func(scratch *sample.Scratch) func(int) error {
		spare, lane := scratch.Vecs(f.ScratchLen), &scratch.Vecs(1)[0]
		var current []kernel.Vec
		if !asProduct {
			current = scratch.Vecs(f.Bins)
		}
		return func(step int) error {
			for v := step * each; v < min((step+1)*each, vectors); v++ {
				if asProduct {
					current = bins[v*f.Bins:][:f.Bins]
				} else {
					t := e.grid.Lanes(first+int64(v*kernel.Lanes)*stride, stride)
					clear(current)
					kernel.AddWaves(current, waves, &t)
				}
				f.Transform(current, spare)
				for parity := range f.Parities {
					lo, hi := f.Range(parity)
					*lane = sample.Pack(gammas[parity][v*kernel.Lanes:])
					kernel.GatherMul(g[lo*vectors+v:], vectors, current, f.Slots[lo:hi], f.Roots[lo:hi], lane)
				}
			}
			return nil
		}
	})
	if err != nil {
		return 0, err
	}
	_, top := e.grid.Range(0, max(first, -first)+int64(padded*kernel.Lanes)*stride)
	if asProduct {
		return sum.Error(productError(sum.crowd, top, e.grid.At(productVectors*stride))), nil
	}
	return sum.Error(ball.Compound(sample.WaveError(top), ball.RoundingError(sum.crowd))), nil
}
