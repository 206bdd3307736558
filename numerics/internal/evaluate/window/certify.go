package window

import (
	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// ObservedBounds are the bounds that an evaluator meets on its way to a block. It must
// form g from each sum by one complex product with ε and one with γ.
type ObservedBounds struct {
	SumError float64 // of each character's sum
	Rounding float64 // of the filter, against an exact sum over its taps and the computed g

	gammaErr, gammaPeak, size float64
}

// AddGamma records the relative error and the greatest modulus of some values of γ.
func (m *ObservedBounds) AddGamma(relErr, peak float64) {
	m.gammaErr, m.gammaPeak = max(m.gammaErr, relErr), max(m.gammaPeak, peak)
}

// AddPart records the largest real or imaginary part of some values of g.
func (m *ObservedBounds) AddPart(peak float64) {
	m.size = max(m.size, ball.MulUp(sample.RootTwo, peak))
}

// Certify sets the radii of a block that the formula has filled, and checks ε.
// For that, g holds a row for each character, of at least its first 2·Reach+1 samples.
func (d Formula) Certify(block *sample.Block, f *family.Family, grid sample.Grid, taps Taps, g []kernel.Vec, m ObservedBounds) error {
	lo, hi := grid.Range(block.First, block.Last())
	if block.First < 0 {
		lo = 0 // the bounds fail below the real axis
	}
	formulaErr := 0.0
	for parity := range f.Parities {
		formulaErr = max(formulaErr, d.formulaError(grid, parity, lo, hi))
	}
	inputErr := inputError(m.SumError, f.RootError, m.gammaErr, m.gammaPeak, m.size)
	if !d.isReal(grid, g, f.Rows, formulaErr, inputErr, m.size) {
		return sample.ErrNotReal
	}
	radius := ball.AddUp(taps.bound(inputErr, m.size), m.Rounding, formulaErr, sample.Underflow)
	for strip := range block.Radius {
		block.Radius[strip] = radius
	}
	block.Spill = 0
	return nil
}
