package theta

import (
	"cmp"
	"math"

	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

const (
	// maxHeight keeps the phases within what the kernel reduces. Memory ends sooner.
	maxHeight = 1e8
	maxTerms  = 1 << 25
	maxPeriod = 1 << 30 // the longest DFT

	// batchBytes bounds the spectra held at once; more rows repeat the series.
	batchBytes = 256 << 20

	// leaf terms of each bin are added in turn; such sums are then added in pairs.
	leaf = 64
)

// Measured costs in nanoseconds.
const (
	termNanos  = 8    // one term at eight points
	pointNanos = 2500 // the constants of one point
	foldNanos  = 12   // one point of one character
	valueNanos = 80   // the constants of one ordinate
)

// A design fixes the formula for the ordinates from 0 up to some height.
type design struct {
	damping float64 // κ: the function transformed is Y(t)·e^{−κt}, and the paper's η is 1 − 4κ/π
	period  int     // of the DFT in t, in vectors of eight ordinates
	cutoff  float64 // a term is dropped once its exponent passes this
	vectors int     // of eight points x, where the spectrum is sampled
	rows    int     // whose spectra are held at once, or 0 for as many as batchBytes allows
}

//nolint:forbidigo // picks parameters only
func choose(shape family.Shape, grid sample.Grid, height float64) design {
	height = max(height, 20)
	q := float64(shape.Modulus)
	// Undoing the damping magnifies errors by e^loss at the top.
	loss := 4.0
	if grid.Tolerance < 1e-10 || q*height > 1e9 {
		loss = 2
	}
	d := design{damping: loss / height}
	growth := 500 * math.Pow(q*height, 5.0/16) * math.Pow(height, 0.25)
	span := math.Log(growth*100*height/grid.Tolerance) / d.damping
	d.period = dft.SmoothLength(int(span/grid.At(kernel.Lanes)) + 1)
	d.cutoff = loss + math.Log(400*math.Pow(q, 0.25)*math.Sqrt(height)/grid.Tolerance)
	d.vectors = int(math.Log(d.longest(q))/d.spacing(grid)/kernel.Lanes) + 1
	return d
}

// spacing estimates the step in x.
func (d design) spacing(grid sample.Grid) float64 {
	return 2 * math.Pi / grid.At(int64(kernel.Lanes*d.period))
}

// longest estimates the length of the series at x = 0.
func (d design) longest(q float64) float64 {
	return math.Sqrt(d.cutoff * q / (math.Pi * math.Sin(2*d.damping))) //nolint:forbidigo // picks parameters only
}

func (d design) batch(rows int) int {
	return min(cmp.Or(d.rows, max(batchBytes/(128*d.vectors), 1)), rows)
}

// Quote estimates a block of samples that ends at the given height. Nearly all
// of the cost depends on that height alone.
func Quote(shape family.Shape, grid sample.Grid, height float64, samples int) (sample.Price, bool) {
	if height > maxHeight {
		return sample.Price{}, false
	}
	d := choose(shape, grid, height)
	if d.period > maxPeriod {
		return sample.Price{}, false
	}
	terms, vectors := d.longest(float64(shape.Modulus))*shape.Density(), float64(d.vectors)
	parities := 1
	if shape.Whole && shape.Rows > 1 {
		parities = 2
	}
	batch := d.batch((shape.Rows + parities - 1) / parities)
	passes := float64(max((shape.Rows+batch-1)/batch, parities))
	series := terms*termNanos/(kernel.Lanes*d.spacing(grid)) + vectors*(shape.TransformNanos+4*float64(shape.Bins))
	transform, scratchLen, tables := dft.Estimate([]int{d.period})
	perRow := transform + vectors*kernel.Lanes*foldNanos + float64(d.period)*4 + float64(samples)
	return sample.Price{
		Nanos:   passes*series + float64(shape.Rows)*perRow + vectors*kernel.Lanes*pointNanos + float64(samples)*valueNanos,
		Scratch: 128*int64((batch+3)*d.vectors+d.period+scratchLen+shape.ScratchLen+2*shape.Bins) + 16*int64(samples) + 32*int64(terms) + tables,
	}, terms <= maxTerms
}
