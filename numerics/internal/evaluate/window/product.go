package window

import (
	"context"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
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

	coarse, fine, subtotal []kernel.Vec
	runs                   int
}

func newProduct(out []kernel.Vec, bins int, grid sample.Grid, first, stride int64, scratch *sample.Scratch) *product {
	return &product{
		out: out, bins: bins, grid: grid, first: first, stride: stride,
		coarse: scratch.Vecs(productTile), fine: scratch.Vecs(productColumns * 2 * productTile), subtotal: scratch.Vecs(len(out) / bins),
	}
}

// add takes the next run of terms. The first must have one for every bin.
func (p *product) add(ctx context.Context, waves []kernel.Wave) error {
	if p.runs == 0 && len(waves) < p.bins {
		panic("window: a bin of the product has no term")
	}
	for bin := range min(p.bins, len(waves)) {
		multiply := kernel.MatMul
		for next := bin; next < len(waves); next += productTile * p.bins {
			p.addTile(multiply, waves[next:])
			multiply = kernel.MatMulAdd
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		total := p.out[waves[bin].Index:]
		if p.runs == 0 {
			kernel.Move(total, p.bins, p.subtotal, 1, len(p.subtotal))
			continue
		}
		for v := range p.subtotal {
			sample.Add(&total[v*p.bins], &p.subtotal[v])
		}
	}
	p.runs++
	return nil
}

// addTile takes the first terms of the first wave's bin into the subtotal. The
// coarse ordinates are multiples of one unit, which makes them exact at any height.
func (p *product) addTile(multiply func([]float64, int, []float64, int, int, []kernel.Vec, int), waves []kernel.Wave) {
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
