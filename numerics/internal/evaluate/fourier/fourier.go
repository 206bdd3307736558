// Package fourier evaluates the formula of package window in long blocks, at a
// cost for each sample that does not grow with the height.
//
// At evenly spaced u, the sum Σ χ(n) n^{−1/2−iu} is a Fourier transform from the
// points log n. The filter is a convolution, and goes through DFTs too. Each
// lane serves an eighth of the block, so nothing is shuffled until the samples
// are stored. docs/proof/fourier.md bounds the errors.
package fourier

import (
	"context"
	"fmt"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/nufft"
	"github.com/grh/grh/numerics/internal/evaluate/window"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/gamma"
	"github.com/grh/grh/numerics/internal/sample"
)

// An Evaluator serves any family, in blocks that [Quote] accepts.
type Evaluator struct {
	family *family.Family
	grid   sample.Grid

	mutex sync.Mutex
	plan  *nufft.Plan // of the last block, which most likely serves the next
}

// New returns an evaluator.
func New(f *family.Family, grid sample.Grid) *Evaluator { return &Evaluator{family: f, grid: grid} }

// Fill implements [sample.Evaluator].
func (e *Evaluator) Fill(ctx context.Context, block *sample.Block, scratch *sample.Scratch) error {
	d, _, ok := choose(e.family.Shape, e.grid, e.grid.At(block.First), block.Len)
	if !ok {
		return fmt.Errorf("the fourier algorithm cannot serve a block at height %g", e.grid.At(block.First))
	}
	return e.fill(ctx, block, scratch, d)
}

func (e *Evaluator) planFor(d nufft.Design) *nufft.Plan {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.plan == nil || e.plan.Design != d {
		e.plan = nufft.NewPlan(d)
	}
	return e.plan
}

// headLen is the number of vectors for the samples of one row that check ε.
func (d design) headLen() int { return 2*d.Reach/kernel.Lanes + 1 }

func (e *Evaluator) fill(ctx context.Context, block *sample.Block, scratch *sample.Scratch, d design) error {
	if d.run%unit != 0 || kernel.Lanes*d.run*d.Stride < block.Len || d.stepsPerTile() < 1 || d.tile&(d.tile-1) != 0 {
		panic("fourier: the design does not fit its block")
	}
	f := e.family
	scratch.Begin(e)
	stride := int64(d.Stride)
	first := block.First - stride*int64(d.Reach)
	sums, err := e.transform(ctx, d, first, scratch)
	if err != nil {
		return err
	}
	var (
		found  = window.ObservedBounds{SumError: sums.err}
		taps   = d.Taps(e.grid)
		filter = newFilter(d, taps, scratch)

		bins, g, gammas = scratch.Vecs(f.Bins * d.tile), scratch.Vecs(d.tile), scratch.Vecs(d.tile)
		spare, heads    = scratch.Vecs(max(f.ScratchLen, gamma.LanesSpare)), scratch.Vecs(f.Rows * d.headLen())
	)
	clear(heads)
	for start := 0; start < d.run; start += d.stepsPerTile() {
		count := min(d.tile, d.span()-start)
		sums.read(bins, start, count)
		for k := range count {
			f.Transform(bins[k*f.Bins:][:f.Bins], spare)
		}
		for parity := range f.Parities {
			factor, scale := gamma.Factor{Modulus: f.Modulus, Parity: parity}, e.grid.Scale[parity]
			relErr, peak := factor.Lanes(gammas[:count], spare, e.grid.Step, first+int64(start)*stride, int64(d.run)*stride, stride)
			found.AddGamma(relErr, peak*scale) // exact, like the product with ε below
			lo, hi := f.Range(parity)
			for row := lo; row < hi; row++ {
				kernel.Move(g, 1, bins[f.Slots[row]:], f.Bins, count)
				kernel.Rotate(g[:count], []complex128{f.Roots[row] * complex(scale, 0)}, count)
				kernel.Mul(g[:count], g, gammas)
				clear(g[count:])
				if start == 0 {
					firstLane(heads[row*d.headLen():], g[:2*d.Reach+1])
				}
				_, part := kernel.DotAndPeak(kernel.Floats(g), kernel.Floats(g))
				found.AddPart(part)
				found.Rounding = max(found.Rounding, filter.apply(block.Values[row*block.Len:][:block.Len], g, start))
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return d.Certify(block, f, e.grid, taps, heads, found)
}

// firstLane packs that lane of src into the lanes of dst.
func firstLane(dst, src []kernel.Vec) {
	for k := range src {
		v, l := &dst[k/kernel.Lanes], k%kernel.Lanes
		v.Re[l], v.Im[l] = src[k].Re[0], src[k].Im[0]
	}
}
