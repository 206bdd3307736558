// Package hurwitz evaluates every character of a modulus from
//
//	L(s, χ) = Σ χ(r) H_r,  H_r = Σ_{k≥0} (r+kq)^{-s} = q^{-s} ζ(s, r/q).
//
// Most terms of H_r vary slowly with r, so they are expanded as polynomials on a
// tree of intervals. Since Y is real, one complex transform carries two ordinates
// in each lane. docs/proof/hurwitz.md has the formula and its error.
package hurwitz

import (
	"context"
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// An Evaluator serves a whole family, at any height that [Quote] accepts. It can
// fill a block in single precision.
type Evaluator struct {
	family *family.Family
	grid   sample.Grid
	slabs  []slab
	tiling *tiling
}

// New returns an evaluator for a family whose bins are the residue classes.
func New(f *family.Family, grid sample.Grid) *Evaluator {
	return &Evaluator{family: f, grid: grid, slabs: newSlabs(f), tiling: newTiling(f)}
}

// Fill implements [sample.Evaluator].
func (e *Evaluator) Fill(ctx context.Context, block *sample.Block, scratch *sample.Scratch) error {
	_, hi := e.grid.Range(block.First, block.Last())
	d, _ := choose(e.family.Shape, heightClass(hi), e.grid.Tolerance)
	return e.fill(ctx, block, scratch, d, heightClass(hi))
}

// fill takes a design, and a non-zero key that no other design has with this scratch.
func (e *Evaluator) fill(ctx context.Context, block *sample.Block, scratch *sample.Scratch, d design, key int) error {
	f := e.family
	scratch.Begin(e)
	t := newTree(d, f.Modulus)
	waves, direct := e.tables(t, key, &scratch.Cache)
	reals := scratch.Cache.Reals
	lo, hi := e.grid.Range(block.First, block.Last())
	classes := d.bound(f.Modulus, f.Units, lo, hi)
	block.ByStrip = true // so that each transform is written to one run of memory
	if block.OddShares = nil; e.grid.Balanced {
		block.OddShares = slices.Repeat([]float64{1}, len(block.Radius))
	}
	loop, each := e.stripLoop(block)
	err := scratch.Share(ctx, loop, func(scratch *sample.Scratch) func(int) error {
		inputs, spare := scratch.Vecs(f.Split.SlabLen+1), scratch.Vecs(f.ScratchLen)
		store := e.tiling.newStore(block, scratch)
		slabFiller := newSlabFiller(newExpansion(t, waves, reals, e.grid.Tolerance, scratch))
		return func(step int) error {
			end := min((step+1)*each, len(block.Radius))
			for index := step * each; index < end; index++ {
				s := e.newStrip(block.First + int64(index*sample.Strip))
				if err := slabFiller.expand(ctx, s); err != nil {
					return err
				}
				norm := ball.AddUp(ball.MulUp(s.gain, ball.AddUp(classes.norm, classes.err)), slabFiller.lost)
				measure := f.TransformError(norm) > e.grid.Tolerance // then it is worth another pass
				store.begin(block, index, end)
				for more := true; more; more = store.nextRound() {
					square := 0.0
					slabFiller.waves = direct
					for i, slab := range e.slabs {
						if slabFiller.fill(inputs, slab, s); measure {
							part := sample.Norm(inputs[:f.Split.SlabLen])
							square = ball.AddUp(square, ball.MulUp(part, part))
						}
						f.Split.Within(inputs, spare, e.tiling.wanted)
						store.add(i, inputs)
					}
					if store.finish(spare); measure {
						norm = min(norm, sample.Root(square))
					}
				}
				inputErr := ball.MulUp(s.gain, ball.AddUp(classes.err, ball.MulUp(s.gammaErr, classes.sum)))
				block.Radius[index] = ball.AddUp(inputErr, slabFiller.lost, f.TransformError(norm), kernel.SingleUnderflow)
				e.unbalance(block, index, s.oddShare)
			}
			return nil
		}
	})
	if err != nil {
		return err
	}
	// An error in ε turns a little of each ordinate into the one packed with it.
	block.Spill = ball.MulUp(sample.RootTwo, sample.Invert(ball.Compound(f.RootError, kernel.MulError)))
	block.Spill = sample.Inflate(block.Spill, block.Rounding()) // the largest sample may have been rounded down
	return nil
}

// tables returns the waves of a tree's nodes and of its direct terms, from the cache if it has them.
func (e *Evaluator) tables(t *tree, key int, cache *sample.Cache) (expanded []kernel.Wave, direct []kernel.FoldedWave) {
	if cache.Key != key {
		count, directs := t.termCount(), 0
		t.eachDirect(e.slabs, func(int, int32, int32) { directs++ })
		cache.Waves, cache.Reals, cache.Folded = emptyTable(cache.Waves, count), emptyTable(cache.Reals, count*t.terms), emptyTable(cache.Folded, directs)
		t.tabulate(cache)
		apart := e.grid.Lanes(kernel.Lanes, 0) // from one half of a strip to the other
		t.eachDirect(e.slabs, func(n int, own, mirror int32) {
			var later [1]kernel.Vec
			w := sample.Wave(uint64(n), 1, int(own))
			kernel.AddWaves(later[:], []kernel.Wave{{Hi: w.Hi, Lo: w.Lo, Amp: 1}}, &apart)
			cache.Folded = append(cache.Folded, kernel.FoldedWave{Wave: w, Mirror: int64(mirror), Later: complex(later[0].Re[0], later[0].Im[0])})
		})
		cache.Key = key
	}
	return cache.Waves, cache.Folded
}

// emptyTable returns an empty table with room for n entries, and a short one for some
// more, since tables grow with the height. A long one serves long enough to be made anew.
func emptyTable[T comparable](table []T, n int) []T {
	if cap(table) < n {
		table = kernel.Make[T](n + min(n/4, mostSpare))
	}
	return table[:0]
}

// A strip is sixteen ordinates, in two halves.
type strip struct {
	t [2][kernel.Lanes]float64

	// mix applies γ by parity to H_r and H_{q−r}, and packs the second half into
	// the imaginary part. The moduli of its four coefficients sum to at most gain.
	mix            [4]kernel.Vec
	gain, gammaErr float64

	oddShare float64 // what the odd γ were divided by
}

func (e *Evaluator) newStrip(first int64) *strip {
	s := &strip{t: [2][kernel.Lanes]float64{e.grid.Lanes(first, 1), e.grid.Lanes(first+kernel.Lanes, 1)}}
	var (
		gammas [2][sample.Strip]complex128
		square float64
	)
	for parity := range gammas {
		// ζ has no odd part, and using the even factor twice leaves H_1 alone.
		tableErr, peak := e.grid.Gammas(gammas[parity][:], min(parity, int(e.family.Modulus-1)), first, 1)
		if parity == 1 {
			s.oddShare = e.balance(gammas[1][:], math.Sqrt(square), peak)
			peak /= s.oddShare
		}
		square, s.gammaErr = ball.AddUp(square, ball.MulUp(peak, peak)), max(s.gammaErr, tableErr)
	}
	s.gain = 2 * sample.Root(square)
	for l := range kernel.Lanes {
		even, odd := gammas[0][l]*0.5, gammas[1][l]*0.5
		nextEven, nextOdd := gammas[0][l+kernel.Lanes]*0.5i, gammas[1][l+kernel.Lanes]*0.5i
		for i, c := range [...]complex128{even + odd, even - odd, nextEven + nextOdd, nextEven - nextOdd} {
			s.mix[i].Re[l], s.mix[i].Im[l] = real(c), imag(c)
		}
	}
	return s
}
