// Package nufft is a Fourier transform from unequally spaced points, with a
// proved error (docs/proof/nufft.md). In each lane it finds
//
//	Σ_n b_n·exp(−2πi·k·x_n)
//
// for all integers k in a band. Each term is spread over a grid by a Gaussian,
// the grid goes through one DFT, and the Gaussian's transform is divided out.
package nufft

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

const (
	vecFloats = 2 * kernel.Lanes
	maxWidth  = 2 * vecFloats

	// maxOffset bounds a term's distance from the middle of its cell.
	maxOffset = 0.5 + 0x1p-20

	// placeError bounds the rounding of that distance.
	placeError = 0x1p-53
)

// A Plan holds the tables of one design. It is immutable, so goroutines may share it.
type Plan struct {
	Design

	dft dft.Ordered

	gains   []float64 // 1/ĝ(k/Length), by |k|
	gainErr float64   // relative

	// weights[h] holds, lowest degree first, the polynomials in a term's offset
	// for sixteen of its points.
	weights   [maxWidth / vecFloats][]kernel.Vec
	weightErr float64 // of a term's weights together, as evaluated
}

// NewPlan builds the tables. It panics if the design is malformed.
func NewPlan(d Design) *Plan {
	if d.Width < 2 || d.Width > min(maxWidth, d.Length) || d.Width%2 != 0 || d.Terms < 1 || d.Terms > taylorTerms || d.Band >= d.Length {
		panic("nufft: malformed design")
	}
	p := &Plan{Design: d, dft: dft.NewOrdered(d.Length), gains: make([]float64, d.Band+1)}
	for k := range p.gains {
		gain := d.Gaussian.Gain(ball.Ratio(int64(k), int64(d.Length)))
		p.gains[k], p.gainErr = gain.Mid, max(p.gainErr, ball.Exact(gain.Rad).Div(gain).Upper())
	}
	for h := range d.vectors() {
		p.weights[h] = kernel.AllocVecs(d.Terms)
	}
	for j := range d.Width {
		p.setWeight(j)
	}
	return p
}

// vectors is how many hold the weights of one term.
func (d Design) vectors() int { return (d.Width + vecFloats - 1) / vecFloats }

// taylorTerms are computed, of which the design keeps the first.
const taylorTerms = 32

// setWeight expands g(c−z) in the offset z, for the point c away from the middle of the cell.
func (p *Plan) setWeight(j int) {
	const radius = 4 // of the circle for Cauchy's estimate, where |g| ≤ exp(radius²/s)
	s, c := ball.Exact(float64(p.Gaussian)), ball.Exact(float64(2*j+1-p.Width)/2)
	before, coefficient, power := ball.Real{}, p.Gaussian.At(c), 1.0
	for n := range taylorTerms {
		err := coefficient.Mag()
		if n < p.Terms {
			kernel.Floats(p.weights[j/vecFloats])[n*vecFloats+j%vecFloats] = coefficient.Mid
			err = ball.AddUp(coefficient.Rad, ball.MulUp(err, ball.RoundingError(n+1)))
		}
		p.weightErr, power = ball.AddUp(p.weightErr, ball.MulUp(err, power)), ball.MulUp(power, maxOffset)
		before, coefficient = coefficient, coefficient.Mul(c).Sub(before).Scale(2).Div(s.Scale(float64(n+1)))
	}
	ratio := ball.Exact(maxOffset / radius)
	rest := ball.Exact(radius * radius).Div(s).Exp().Mul(ratio.PowInt(taylorTerms)).Div(ratio.Neg().Shift(1))
	p.weightErr = ball.AddUp(p.weightErr, rest.Upper())
}

// relativeError bounds the error of a result against Σ|b_n|, if no product of a
// weight and a term meets more than so many roundings on its way into the grid.
func (p *Plan) relativeError(roundings int) float64 {
	band := ball.Ratio(int64(p.Band), int64(p.Length))
	aliasing := p.Gaussian.Aliasing(band)
	if !(aliasing < 1) {
		return math.Inf(1)
	}
	truncation := ball.MulUp(2, p.Gaussian.Tail(float64(p.Width+1)/2-maxOffset))
	mass := ball.AddUp(ball.MulUp(p.Gaussian.Area().Upper(), ball.AddUp(1, aliasing)), p.weightErr) // of one term's weights
	rounding := ball.MulUp(mass, ball.Compound(ball.RoundingError(roundings), p.dft.Peak))
	beforeGain := ball.AddUp(truncation, p.weightErr, rounding)
	place := ball.Pi().Mul(band).Scale(2 * placeError).Upper()
	return ball.Compound(ball.AddUp(aliasing, ball.MulUp(p.Gaussian.Gain(band).Upper(), beforeGain)), place, p.gainErr, kernel.MulError)
}
