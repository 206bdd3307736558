package upsample

import (
	"math"
	"sync"

	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/sample"
)

// A Tolerance is the radius that interpolation aims at, on the scale of Z.
type Tolerance float64

// The tolerances in use.
const (
	Single Tolerance = 1e-6  // for counting zeros from samples in single precision, which are no better
	Coarse Tolerance = 2e-7  // for counting zeros: about 1.7 samples a zero
	Medium Tolerance = 1e-9  // for plain sums over high zeros
	Fine   Tolerance = 5e-12 // for locating zeros: about 2.4
)

// filters holds one for each width, in sixteenths of a sample.
var filters = func() (all [6 * 16]func() *Filter) {
	for i := range all {
		all[i] = sync.OnceValue(func() *Filter { return newFilter(float64(i) / 16) })
	}
	return all
}()

// Design returns a filter and a grid that meet the tolerance up to a height.
// The step is a multiple of 2^-9.
//
//nolint:forbidigo // picks parameters only
func (tolerance Tolerance) Design(modulus uint64, height float64) (*Filter, sample.Grid) {
	height = math.Hypot(height, 40) + 10
	logLength := envelope.LogLength(modulus, height)

	// The widest Gaussian whose truncation is small enough, against Rademacher's bound.
	growth := 5 * math.Exp(logLength*5/8)
	if modulus == 1 {
		growth *= 9
	}
	filter := filters[int(16*reach/math.Sqrt(2*math.Log(growth/float64(tolerance))))]()

	used := 1 - math.Sqrt(2*math.Log(3/float64(tolerance)))/(math.Pi*filter.width) // of the band that the grid carries
	share := 100.0                                                                 // of the tolerance, that the samples' own radius may take
	if tolerance == Single {
		share = 16
	}
	return filter, sample.Grid{
		Envelope:  envelope.New(modulus, height),
		Step:      math.Floor(min(math.Pi*used/logLength, 0.5)*0x1p9) * 0x1p-9,
		Tolerance: max(float64(tolerance)/share, 2e-12),
		Single:    tolerance == Single,
	}
}

// contourShift returns about the σ ≥ 1 that gives the least aliasing up to hi, for a Gaussian of width h.
//
//nolint:forbidigo // picks parameters only
func contourShift(grid sample.Grid, h, hi float64) float64 {
	sigma := 8.0
	for range 10 {
		sigma = max((sigma+h*h*(math.Pi/grid.Step-envelope.LogLength(grid.Modulus, math.Hypot(hi, sigma+2))))/2, 1)
	}
	return sigma
}
