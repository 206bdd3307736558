package upsample

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/sample"
)

// A residual bounds what exact arithmetic on exact samples would leave.
// docs/proof/upsample.md derives it.
type residual struct {
	value float64 // between the interpolant and Y
	guard float64 // of one alternating Gaussian sum

	derivative float64 // between their derivatives in z
}

// residual serves every t with lo ≤ |t| ≤ hi.
func (f *Filter) residual(grid sample.Grid, parity int, lo, hi float64) residual {
	h := f.width * grid.Step // exact: both have few bits
	nyquist := ball.Pi().Div(ball.Exact(grid.Step))
	sigma := contourShift(grid, h, hi)
	// At a frequency x ≥ π/Step, the transform of Y times the Gaussian is at
	// most shifted·exp(−σ(x−π/Step)) + pole·exp(−(x−π/Step)/2).
	shifted := grid.LogRight(parity, sigma, h, hi).Sub(nyquist.Scale(sigma)).Exp().Mul(envelope.Zeta(sigma))
	pole := nyquist.Scale(-0.5).Exp().Mul(ball.Pi()).Scale(2 * grid.Pole(h, lo))
	aliasing := shifted.Div(ball.Exact(sigma)).Add(pole.Scale(2)).Scale(2).Div(ball.Pi())
	harmonics := nyquist.Neg().Exp().Neg().Shift(1) // as σ ≥ 1/2, each falls by exp(−π/Step) or more
	guardAliasing := shifted.Add(pole).Scale(2).Div(harmonics.Scale(grid.Step))

	// The samples left out lie reach or more steps away, on both sides.
	growth := ball.Exact(2 * grid.Growth(parity, lo, hi))
	truncation := growth.Mul(ball.Ratio(1, reach).Shift(2 * grid.Step)).Div(ball.Pi()).Mul(envelope.GaussianTail(reach, 1, f.width))
	// For the guard, 1 + 2n·Step ≤ (1 + 2·Margin·Step)·exp((n−Margin)/Margin).
	ratio := ball.Ratio(1, Margin).Sub(ball.Exact(Margin).Div(ball.Exact(f.width).Sqr())).Exp()
	guardTruncation := growth.Scale(1 + 2*Margin*grid.Step).Mul(f.gaussian(ball.Exact(Margin))).Div(ratio.Neg().Shift(1))

	return residual{
		value: aliasing.Add(truncation).Upper(), guard: guardAliasing.Add(guardTruncation).Upper(),
		derivative: derivativeAliasing(shifted, pole, nyquist, sigma, h, lo).Scale(grid.Step / 2).Add(f.derivativeTruncation(growth, grid.Step)).Upper(),
	}
}

// A radius is base + slope·peak, where peak is the largest sample nearby.
type radius struct{ base, slope float64 }

// newRadius leaves room for the two roundings of at.
func newRadius(base, slope float64) radius {
	return radius{sample.Inflate(ball.AddUp(base, sample.Underflow), ball.RoundingError(2)), sample.Inflate(slope, ball.RoundingError(2))}
}

func (r radius) at(peak float64) float64 { return r.base + r.slope*peak }

// through returns the radius of a sum of samples that have radius r, given
// Σ |weight|, what exact arithmetic would leave, and the rounding for each unit of the peak.
func (r radius) through(gain, residual, rounding float64) radius {
	return newRadius(ball.AddUp(ball.MulUp(gain, r.base), residual), ball.AddUp(ball.MulUp(gain, r.slope), rounding))
}

// radii are those of one span and parity.
type radii struct{ sample, value, midpoint, interior, guard, derivative radius }

// tooWide reports whether a scan would only waste the oracle's time.
func (r *radii) tooWide() bool { return !(r.value.base < 1e-3) }

// passGuard reports whether samples pass the guard, given its sum.
func (r *radii) passGuard(guard, peak float64) bool {
	return math.Abs(guard) <= r.guard.at(peak) && peak <= largest
}

// radii takes the ordinates of a span, and the worst radius, spill and rounding of its blocks.
func (f *Filter) radii(grid sample.Grid, parity int, lo, hi, base, spill, rounding float64) radii {
	const gaussians = segmentCells/sample.Strip + 1
	r, first := f.residual(grid, parity, lo, hi), theMidpointFilter()
	samples, sign := radius{base, ball.AddUp(spill, rounding)}, sample.Invert(rounding)
	return radii{
		// Rounding a sample to single precision cannot change its sign.
		sample:     newRadius(sample.Inflate(base, sign), sample.Inflate(spill, sign)),
		value:      samples.through(f.gain, r.value, f.err),
		midpoint:   samples.through(first.gain, ball.AddUp(first.shape.residual(grid, parity, lo, hi).value, kernel.SingleUnderflow), first.err),
		interior:   samples.through(f.gain, ball.AddUp(r.value, kernel.SingleUnderflow), ball.AddUp(f.err, f.eighthsErr)),
		guard:      samples.through(ball.MulUp(gaussians, f.guardGain), ball.MulUp(gaussians, r.guard), ball.MulUp(gaussians, f.guardErr)),
		derivative: f.derivative.radius(r.derivative, samples.base, samples.slope),
	}
}
