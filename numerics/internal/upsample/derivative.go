package upsample

import (
	"github.com/grh/grh/numerics/internal/arith/ball"
)

// This file bounds the error of the interpolant's derivative in z.
// docs/proof/derivative.md derives it, and the numbers are those of its formulas.

// jetRoundings is the most that a term meets in jet.
const jetRoundings = 2 * degree

// derivativeBounds are those that depend on the filter alone.
type derivativeBounds struct {
	gain float64 // Σ |derivative of a weight| at any z

	// For each unit of the largest sample: the error of the polynomial's derivative
	// as evaluated, and a bound on its second and third derivatives.
	err, bend float64
}

// addWeight takes the polynomial of one weight, and the error of its derivative: (4) and (5).
func (b *derivativeBounds) addWeight(polynomial []ball.Real, err float64) {
	b.err = ball.AddUp(b.err, err)
	for n, c := range polynomial {
		power, rounding := float64(n), ball.MulUp(c.Mag(), ball.RoundingError(taps+jetRoundings))
		b.err = ball.AddUp(b.err, ball.MulUp(power, ball.AddUp(c.Rad, rounding)))
		b.bend = ball.AddUp(b.bend, ball.MulUp(float64(n*(n-1)*max(n-2, 1)), ball.AddUp(c.Mag(), rounding)))
	}
}

// radius takes the residual, and the blocks' radius and spill.
func (b *derivativeBounds) radius(residual, base, spill float64) radius {
	return newRadius(ball.AddUp(ball.MulUp(b.gain, base), residual), ball.AddUp(ball.MulUp(b.gain, spill), b.err))
}

// derivativeGain is (3).
func (f *Filter) derivativeGain() float64 {
	drift := ball.Exact(f.width).Sqr().Mul(ball.Pi()).Inv() // what the Gaussian's own derivative adds
	gain := ball.Pi().Scale(0.5).Add(drift)
	for n := 1; n < reach; n++ {
		x := ball.Int(int64(n))
		gain = gain.Add(x.Mul(ball.Pi()).Inv().Shift(1).Div(x).Add(drift).Mul(f.gaussian(x)))
	}
	return gain.Upper()
}

// derivativeAliasing is (1), for the derivative in t. shifted and pole bound the transform at the Nyquist frequency.
func derivativeAliasing(shifted, pole, nyquist ball.Real, sigma, h, lo float64) ball.Real {
	variance := ball.Exact(h).Sqr()
	arm := ball.Exact(h).Shift(-1).Scale(0.5).Exp().Scale(h).Shift(sigma)
	onLine := shifted.Div(ball.Exact(sigma)).Mul(nyquist.Add(ball.Exact(2 * sigma).Inv()).Add(arm.Div(variance)))
	atPole := pole.Scale(2).Mul(nyquist.Shift(1).Add(ball.Exact(lo).Shift(0.5).Shift(h).Div(variance)))
	return onLine.Add(atPole).Scale(2).Div(ball.Pi())
}

// derivativeTruncation is (2). growth is twice the envelope's.
func (f *Filter) derivativeTruncation(growth ball.Real, step float64) ball.Real {
	near, far := ball.Ratio(1, reach), ball.Exact(reach).Div(ball.Exact(f.width).Sqr())
	first := near.Add(far).Div(ball.Pi()).Shift(1).Mul(f.gaussian(ball.Exact(reach)))
	return growth.Scale(0.5).Mul(near.Shift(2 * step)).Mul(first).Div(near.Sub(far).Exp().Neg().Shift(1))
}
