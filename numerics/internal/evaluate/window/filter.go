package window

import (
	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

// Taps are the weights of a formula's filter.
type Taps struct {
	// Weights[Stride·Reach+j] belongs to the sample of g that lies j steps of
	// the grid below the ordinate.
	Weights []complex128

	gain float64 // Σ |weight| over the taps of one ordinate
	err  float64 // Σ |weight − exact|
}

// A filter turns rows of g into rows of Y. Sixteen samples of g give Stride
// strips of Y, and each of those strips is one banded matrix times g.
type filter struct {
	Formula
	Taps
	matrices []stripMatrix
}

type stripMatrix struct {
	first  int // vector of g
	matrix []kernel.Vec
}

// weight returns 2Δ·K(v), which is exp(−v²/2h²)·exp(iΩv/2)·2Δ·sin(Ωv/2)/πv.
func (d Formula) weight(v, step float64) ball.Complex {
	if v == 0 {
		return ball.Complex{Re: ball.Exact(d.Cutoff).Scale(step).Div(ball.Pi())}
	}
	sin, cos := ball.Exact(d.Cutoff).Scale(v / 2).SinCos()
	gaussian := ball.Exact(v).Div(ball.Exact(d.Width)).Sqr().Scale(-0.5).Exp()
	return ball.Complex{Re: cos, Im: sin}.Scale(gaussian.Mul(sin).Scale(2 * step).Div(ball.Pi().Scale(v)))
}

// Taps computes the weights.
func (d Formula) Taps(grid sample.Grid) Taps {
	edge := d.Stride * d.Reach
	taps := Taps{Weights: make([]complex128, 2*edge+1)}
	var gains, errs [maxStride]float64 // by offset mod Stride: an ordinate meets one class
	for i := 0; i <= edge; i++ {
		w := d.weight(grid.At(int64(i)), grid.At(int64(d.Stride)))
		taps.Weights[edge+i], taps.Weights[edge-i] = w.Mid(), w.Conj().Mid()
		size := ball.ExactComplex(w.Mid()).Abs().Upper()
		for _, at := range []int{edge + i, edge - i}[:min(i+1, 2)] {
			class := at % d.Stride
			gains[class], errs[class] = ball.AddUp(gains[class], size), ball.AddUp(errs[class], w.Radius())
			taps.gain, taps.err = max(taps.gain, gains[class]), max(taps.err, errs[class])
		}
	}
	return taps
}

func newFilter(d Formula, grid sample.Grid, scratch *sample.Scratch) filter {
	f := filter{Formula: d, Taps: d.Taps(grid), matrices: make([]stripMatrix, d.Stride)}
	edge, weights := d.Stride*d.Reach, f.Weights
	for s := range f.matrices {
		first := s * sample.Strip / d.Stride / kernel.Lanes
		matrix := scratch.Vecs((d.vectors((s+1)*sample.Strip) - first) * sample.Strip)
		clear(matrix)
		entries := kernel.Floats(matrix)
		for k := range len(matrix) / 2 {
			// Rows follow a vector's layout: eight real parts, then eight imaginary ones.
			row := k/kernel.Lanes*sample.Strip + k%kernel.Lanes
			for out := range sample.Strip {
				if at := s*sample.Strip + out + 2*edge - d.Stride*(first*kernel.Lanes+k); at >= 0 && at < len(weights) {
					entries[row*sample.Strip+out] = real(weights[at])
					entries[(row+kernel.Lanes)*sample.Strip+out] = -imag(weights[at])
				}
			}
		}
		f.matrices[s] = stripMatrix{first, matrix}
	}
	return f
}

// apply fills the block, and returns the largest real or imaginary part in g.
func (f filter) apply(block *sample.Block, g []kernel.Vec, rows int) (peak float64) {
	const (
		rowTile    = 8
		periodTile = 64 // keeps this part of g in the cache from one matrix to the next
	)
	in, rowLen := kernel.Floats(g), f.vectors(block.Len)*sample.Strip
	period := f.Stride * sample.Strip
	periods := (block.Len + period - 1) / period
	for row := 0; row < rows; row += rowTile {
		height := min(rowTile, rows-row)
		tile := in[row*rowLen:][:height*rowLen]
		square, top := kernel.DotAndPeak(tile, tile)
		peak = max(peak, top, 0*square) // a NaN in g must not be lost
		for p := 0; p < periods; p += periodTile {
			for s, b := range f.matrices {
				out := p*period + s*sample.Strip
				count := min(periodTile, (block.Len-out+period-1)/period)
				src, dst := tile[(2*p+b.first)*sample.Strip:], block.Values[row*block.Len:]
				if height == rowTile {
					for i := range count {
						kernel.MatMul(dst[out+i*period:], block.Len, src[2*i*sample.Strip:], rowLen, 1, b.matrix, height)
					}
					continue
				}
				for i := 0; i < height && count > 0; i++ {
					kernel.MatMul(dst[i*block.Len+out:], period, src[i*rowLen:], 2*sample.Strip, 1, b.matrix, count)
				}
			}
		}
	}
	return peak
}

// rounding bounds what apply loses, given a bound on |g|.
func (f filter) rounding(size float64) float64 {
	return ball.MulUp(ball.RoundingError(2*(2*f.Reach+1)), f.gain, size)
}

// bound returns the error of an exact sum over the taps, given that of g and a bound on |g|.
func (t Taps) bound(inputErr, size float64) float64 {
	return ball.AddUp(ball.MulUp(ball.AddUp(t.gain, t.err), inputErr), ball.MulUp(t.err, size))
}
