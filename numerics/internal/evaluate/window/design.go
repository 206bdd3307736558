package window

import (
	"iter"
	"math"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

const (
	maxStride = 4
	maxLength = 1 << 26 // a pair keeps χ(n) for each term
	maxWaves  = 1 << 25 // held at once

	// A bin with this many terms is summed faster as a matrix product.
	productTerms = 40
)

// Measured costs in nanoseconds.
const (
	waveNanos    = 4.6   // one term at eight ordinates
	productNanos = 0.75  // the same in a matrix product
	moveNanos    = 9     // one vector through memory
	tapNanos     = 0.021 // one real multiplication in the filter
	gammaNanos   = 400   // eight values of γ
	tableNanos   = 35
	weightNanos  = 350
)

// A Formula holds the parameters for one block. The sum g is sampled at every
// Stride-th ordinate of the grid.
type Formula struct {
	Stride int
	Reach  int     // samples of g on each side of an ordinate
	Length int     // of the Dirichlet sum
	Width  float64 // h, of the Gaussian
	Cutoff float64 // Ω, the highest frequency kept
	Shift  float64 // σ, of the lower contour in the error bound; the upper one follows from it
}

// vectors is the length of a row of g for a block.
func (d Formula) vectors(samples int) int {
	return ((samples-1)/d.Stride+2*d.Reach)/kernel.Lanes + 1
}

func (d Formula) asProduct(shape family.Shape) bool {
	return float64(d.Length)*shape.Density() >= productTerms*float64(shape.Bins)
}

// Formulas yields those that meet the grid's tolerance on the samples from
// height lo on. There is none if lo is so low that the poles of Γ matter.
//
//nolint:forbidigo // picks parameters only
func Formulas(grid sample.Grid, lo float64, samples int) iter.Seq[Formula] {
	return func(yield func(Formula) bool) {
		if lo < 10 {
			return
		}
		hi := lo + float64(samples)*grid.Step
		logTop, logBottom, logLo := envelope.LogLength(grid.Modulus, hi), envelope.LogLength(grid.Modulus, lo), math.Log(lo)
		c := math.Sqrt(2 * math.Log((3+math.Exp(logTop/2)/2)/grid.Tolerance))
		for stride := 1; stride <= maxStride; stride++ {
			step := grid.At(int64(stride))
			band := 2 * math.Pi / step
			for m := min((band-2*logTop+logBottom)/3-0.02, 5); m > 0.05; m *= 0.85 {
				d := Formula{Stride: stride, Width: c / m, Shift: c * c / m}
				if lo < 1.6*d.Width*math.Sqrt((d.Shift+1)*logLo) {
					break
				}
				// Off the line, Γ grows faster than its value at t alone suggests.
				tilt := d.Shift * d.Width * d.Width / 4
				d.Cutoff = envelope.LogLength(grid.Modulus, math.Hypot(hi, d.Shift+2)) + tilt/(2*hi*hi) + m
				d.Length, d.Reach = int(math.Exp(d.Cutoff))+1, int(c*d.Width/step)+1
				fits := math.Log(float64(d.Length+1))+d.Cutoff+m-logBottom+tilt/(lo*lo) <= band && d.Length <= maxLength
				if fits && !yield(d) {
					return
				}
			}
		}
	}
}

// choose returns the cheapest formula for the samples from height lo on.
func choose(shape family.Shape, grid sample.Grid, lo float64, samples int) (best Formula, price sample.Price, ok bool) {
	for d := range Formulas(grid, lo, samples) {
		// The coarse ordinates of a product must be few enough for sample.Reduce.
		if d.peakWaves(shape) > maxWaves || lo/grid.At(int64(productVectors*d.Stride)) > 0x1.fp44 {
			continue
		}
		if p := d.price(shape, samples); !ok || p.Nanos < price.Nanos {
			best, price, ok = d, p, true
		}
	}
	return best, price, ok
}

// peakWaves estimates the most waves that the sum keeps at once.
func (d Formula) peakWaves(shape family.Shape) float64 {
	return min(float64(d.Length)*shape.Density(), productRun*productTile*float64(shape.Bins))
}

func (d Formula) price(shape family.Shape, samples int) sample.Price {
	waves, vectors, rows := float64(d.Length)*shape.Density(), d.vectors(samples), float64(shape.Rows)
	peakWaves, sum := shape.Bins, waves*waveNanos*float64(vectors)
	if d.asProduct(shape) {
		padded := roundUp(vectors, productVectors)
		peakWaves, sum = (shape.Bins+1)*padded, waves*(productNanos*float64(padded)+productColumns*(waveNanos+moveNanos))
	}
	transforms := float64(vectors) * (shape.TransformNanos + gammaNanos + moveNanos*(float64(shape.Bins)/2+2*rows))
	taps := float64(2 * (2*d.Reach + 2*kernel.Lanes))
	return sample.Price{
		Nanos:   sum + transforms + rows*float64(samples)*taps*tapNanos + waves*tableNanos + float64(2*d.Stride*d.Reach)*weightNanos,
		Scratch: 128*int64(peakWaves+shape.ScratchLen+(shape.Rows+2)*vectors) + 36*int64(d.peakWaves(shape)) + shape.TermBytes(d.Length),
	}
}

// Quote estimates a block of samples that starts at the given height. It fails
// if that is too low.
func Quote(shape family.Shape, grid sample.Grid, lo float64, samples int) (sample.Price, bool) {
	_, price, ok := choose(shape, grid, lo, samples)
	return price, ok
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }
