package window

import (
	"context"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/parallel"
	"github.com/grh/grh/numerics/internal/sample"
)

// As a matrix product, n^{-iu} is split into a coarse and a fine factor.
const (
	productColumns = 8                             // vectors of fine offsets
	productVectors = productColumns * kernel.Lanes // what one vector of coarse ordinates covers
	productTile    = 64                            // terms summed before they join a subtotal
	productRun     = 128                           // tiles summed before they join the total
)

// A product sets the bins of every vector of ordinates, one vector after
// another. The ordinates have the indices first, first+stride, and so on.
type product struct {
	out           []kernel.Vec
	bins          int
	grid          sample.Grid
	first, stride int64

	scratch *sample.Scratch
	runs    int
}

// A productWorker has the room to sum one bin at a time.
type productWorker struct {
	*product
	coarse, fine, subtotal []kernel.Vec
}

func newProduct(out []kernel.Vec, bins int, grid sample.Grid, first, stride int64, scratch *sample.Scratch) *product {
	return &product{out: out, bins: bins, grid: grid, first: first, stride: stride, scratch: scratch}
}

// add takes the next run of terms. The first must have one for every bin.
func (p *product) add(ctx context.Context, waves []kernel.Wave) error {
	if p.runs == 0 && len(waves) < p.bins {
		panic("window: a bin of the product has no term")
	}
	bins, vectors := min(p.bins, len(waves)), len(p.out)/p.bins
	each := 8*stepTerms/(vectors*(len(waves)/p.bins+1)) + 1
	loop := parallel.Loop{Steps: (bins + each - 1) / each, Bytes: vecBytes * int64(vectors+productTile*(1+2*productColumns))}
	err := p.scratch.Share(ctx, loop, func(scratch *sample.Scratch) func(int) error {
		w := productWorker{p, scratch.Vecs(productTile), scratch.Vecs(productColumns * 2 * productTile), scratch.Vecs(vectors)}
		return func(step int) error {
			for bin := step * each; bin < min((step+1)*each, bins) && ctx.Err() == nil; bin++ {
				w.addBin(waves, bin)
			}
			return ctx.Err()
		}
	})
	p.runs++
	return err
}

// addBin adds the terms of a run that share the bin of the one at that place.
func (p *productWorker) addBin(waves []kernel.Wave, bin int) {
	multiply := kernel.MatMul
	for next := bin; next < len(waves); next += productTile * p.bins {
		p.addTile(multiply, waves[next:])
		multiply = kernel.MatMulAdd
	}
	total := p.out[waves[bin].Index:]
	if p.runs == 0 {
		kernel.Move(total, p.bins, p.subtotal, 1, len(p.subtotal))
		return
	}
	for v := range p.subtotal {
		sample.Add(&total[v*p.bins], &p.subtotal[v])
	}
}

// addTile takes the first terms of the first wave's bin into the subtotal. The
// coarse ordinates are multiples of one unit, which makes them exact at any height.
func (p *productWorker) addTile(multiply func([]float64, int, []float64, int, int, []kernel.Vec, int), waves []kernel.Wave) {
	var scaled, plain [productTile]kernel.Wave
	unit, n := productVectors*p.stride, min(productTile, (len(waves)+p.bins-1)/p.bins)
	for i := range n {
		w := waves[i*p.bins]
		plain[i] = kernel.Wave{Hi: w.Hi, Lo: w.Lo, Amp: 1, Index: int64(2 * i)}
		w.Index = int64(i)
		scaled[i] = sample.Reduce(w, p.grid.At(unit))
	}
	for c := range productColumns {
		offsets := p.grid.Lanes(p.first%unit+int64(c*kernel.Lanes)*p.stride, p.stride)
		setFine(p.fine[c*2*n:][:2*n], plain[:n], &offsets)
	}
	for v := 0; v < len(p.subtotal); v += productVectors {
		multiples := sample.Integers(p.first/unit+int64(v/productColumns), 1)
		clear(p.coarse[:n])
		kernel.AddWaves(p.coarse, scaled[:n], &multiples)
		for c := range productColumns {
			multiply(kernel.Floats(p.subtotal[v+c:]), productColumns*sample.Strip, kernel.Floats(p.coarse), 1, kernel.Lanes, p.fine[c*2*n:][:2*n], kernel.Lanes)
		}
	}
}

// setFine stores each phasor z and then iz, which lets a real matrix product
// multiply by a complex number.
func setFine(dst []kernel.Vec, waves []kernel.Wave, t *[kernel.Lanes]float64) {
	clear(dst)
	kernel.AddWaves(dst, waves, t)
	kernel.GatherMul(dst[1:], 2, dst, evens[:len(waves)], quarterTurns[:], nil) // exact
}

var evens, quarterTurns = func() (at [productTile]int32, z [productTile]complex128) {
	for i := range at {
		at[i], z[i] = int32(2*i), 1i
	}
	return at, z
}()

// productError bounds the relative error of a bin of crowd terms, at |u| ≤ hi.
func productError(crowd int, hi, unit float64) float64 {
	coarse := ball.Compound(sample.ReducedError(hi, unit), ball.RoundingError(1)) // it is rounded after the product with Amp
	chain := ball.MulUp(sample.RootTwo, ball.RoundingError(2*productTile))
	tiles := crowd/productTile + 1
	return ball.Compound(coarse, sample.WaveError(2*unit), chain, ball.RoundingError(min(tiles, productRun)+tiles/productRun+1))
}
