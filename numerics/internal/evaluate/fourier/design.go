package fourier

import (
	"math"
	"math/bits"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/nufft"
	"github.com/grh/grh/numerics/internal/evaluate/window"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/gamma"
	"github.com/grh/grh/numerics/internal/sample"
)

// Nothing in this file is part of a proof: a poor design gives a wide radius.

const (
	// unit divides the index of the middle of each lane.
	unit = 64

	// crowd is about the most terms that should share a cell of the transform,
	// since each chain of them costs a rounding.
	crowd = 4096

	shortestTile = 256
	longestTile  = 1 << 13

	cachedVectors = 1 << 17
)

// Measured costs in nanoseconds.
const (
	termNanos   = 36  // the logarithm and the phases of one term
	readNanos   = 12  // one vector of results
	gammaNanos  = 12  // one vector of γ, besides its nodes
	nodeNanos   = 400 // one vector of nodes
	passNanos   = 1.3 // one vector in one pass of the filter
	storeNanos  = 0.7 // one sample
	farNanos    = 1.5 // more for one sample, once the transforms outgrow the caches
	weightNanos = 350
)

// A design fixes one block. Each lane serves an eighth of it.
type design struct {
	window.Formula

	run       int // steps of g from one lane to the next; a multiple of unit
	tile      int // samples of g that are filtered at once; a power of two above 2·Reach
	transform nufft.Design
}

// span is the number of samples of g in a lane.
func (d design) span() int { return d.run + 2*d.Reach }

// stepsPerTile is how many steps of g a tile completes.
func (d design) stepsPerTile() int { return d.tile - 2*d.Reach }

func newDesign(formula window.Formula, shape family.Shape, grid sample.Grid, samples int) design {
	const lanesUnit = kernel.Lanes * unit
	d := design{Formula: formula, run: (samples + formula.Stride*lanesUnit - 1) / (formula.Stride * lanesUnit) * unit}
	d.tile = max(1<<bits.Len(uint(min(8*d.Reach, d.span())-1)), shortestTile)

	// The last terms are the closest, and a band is about a fifth of the grid.
	perTurn := float64(d.Length) * shape.Density() / float64(shape.Bins) * 2 * math.Pi / grid.At(int64(d.Stride))
	band := max(d.span()/2+unit, int(perTurn/crowd/5))
	d.transform = nufft.Choose(band, grid.Tolerance/(2*math.Sqrt(float64(d.Length))))
	return d
}

// choose returns the cheapest design for the samples from height lo on.
func choose(shape family.Shape, grid sample.Grid, lo float64, samples int) (best design, price sample.Price, ok bool) {
	if lo/grid.At(unit) > 0x1.fp44 { // too many for sample.Reduce
		return best, price, false
	}
	for formula := range window.Formulas(grid, lo, samples) {
		if 8*formula.Reach > longestTile && ok && best.Stride == formula.Stride {
			continue
		}
		d := newDesign(formula, shape, grid, samples)
		if p := d.price(shape, grid, lo); !ok || p.Nanos < price.Nanos {
			best, price, ok = d, p, true
		}
	}
	return best, price, ok
}

func (d design) price(shape family.Shape, grid sample.Grid, lo float64) sample.Price {
	bins, rows, stride := float64(shape.Bins), float64(shape.Rows), float64(d.Stride)
	spreading := float64(d.Length)*shape.Density()*(termNanos+d.transform.TermNanos()) + bins*d.transform.TransformNanos()

	tiles := float64((d.run + d.stepsPerTile() - 1) / d.stepsPerTile())
	gammas := min(rows, 2) * (gammaNanos + nodeNanos*gamma.LanesShare(lo, grid.At(int64(d.Stride))))
	passes := 3 + (stride+1)*(1+float64(bits.Len(uint(d.tile)))/3)
	filtering := tiles * float64(d.tile) * (bins*readNanos + shape.TransformNanos + gammas + rows*passes*passNanos)

	vectors := shape.Bins*(d.transform.GridLen()+d.tile) + (4+d.Stride)*d.tile + shape.ScratchLen + gamma.LanesSpare + shape.Rows*d.headLen()
	store := storeNanos + farNanos*max(1-cachedVectors/float64(vectors), 0)
	return sample.Price{
		Nanos:   spreading + filtering + rows*stride*float64(kernel.Lanes*d.run)*store + 2*stride*float64(d.Reach)*weightNanos,
		Scratch: 128*int64(vectors) + 36*nufft.Batch*int64(shape.Bins) + d.transform.PlanBytes() + shape.TermBytes(d.Length),
	}
}

// Quote estimates a block of samples that starts at the given height. It fails
// if that is too low.
func Quote(shape family.Shape, grid sample.Grid, lo float64, samples int) (sample.Price, bool) {
	_, price, ok := choose(shape, grid, lo, samples)
	return price, ok
}
