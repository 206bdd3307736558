package theta

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

// weigh sets the weights of the trapezoidal rule,
//
//	w = Scale · 4Δx · (q/π)^{−b/2} · exp(b(x+iφ)),  b = a + 1/2,  φ = π/4 − κ,
//
// halved at x = 0. It bounds Σ |w|·(the error of the series) over all x ≥ 0,
// and the relative error of a weight. docs/proof/theta.md derives the bounds.
func (s *series) weigh(grid sample.Grid) (seriesErr, weightErr float64) {
	b := float64(s.parity) + 0.5
	sin, cos := s.rotation().Scale(b).SinCos()
	turn := ball.Complex{Re: cos, Im: sin}
	base := ball.Int(int64(grid.Modulus)).Div(ball.Pi()).Pow(ball.Exact(-b / 2)).Mul(s.spacing).Scale(4 * grid.Scale[s.parity])
	size := func(m int) ball.Real { return base.Mul(s.spacing.Scale(b * float64(m)).Exp()) }
	decay := func(m int) ball.Real { return s.first.Mul(s.spacing.Scale(2 * float64(m)).Exp()) }

	for v, p := range s.points {
		total := 0.0
		for l := range kernel.Lanes {
			modulus := size(v*kernel.Lanes + l)
			if v == 0 && l == 0 {
				modulus = modulus.Scale(0.5)
			}
			w := turn.Scale(modulus)
			s.weights[v].Re[l], s.weights[v].Im[l] = w.Re.Mid, w.Im.Mid
			total, weightErr = ball.AddUp(total, modulus.Upper()), max(weightErr, w.Radius()/modulus.Mig())
		}
		// Every bound on the series falls as its decay grows, so the first lane's serves all.
		c := decay(v * kernel.Lanes)
		seriesErr = ball.AddUp(seriesErr, ball.MulUp(total, ball.AddUp(s.rounding(c, p.length), s.tail(c, p.length))))
	}

	// Past the last point the whole series is dropped, and it falls geometrically in x.
	end := s.vectors * kernel.Lanes
	slack := s.spacing.Mul(decay(end).Scale(-2).Shift(b)).Exp().Neg().Shift(1)
	if slack.Sign() <= 0 {
		return math.Inf(1), math.Inf(1)
	}
	beyond := size(end).Scale(s.tail(decay(end), 0)).Div(slack).Upper()
	return ball.AddUp(seriesErr, beyond), sample.Inflate(weightErr, ball.RoundingError(1))
}

// rotation returns φ.
func (d design) rotation() ball.Real { return ball.Pi().Scale(0.25).Shift(-d.damping) }

// peak bounds n^a·exp(−cn²).
func (s *series) peak(c ball.Real) ball.Real {
	if s.parity == 0 {
		return ball.Exact(1)
	}
	return c.Scale(2).Mul(ball.Exact(1).Exp()).Sqrt().Inv()
}

// mass bounds Σ n^a·exp(−cn²) over n ≥ 1: an integral, and the peak if the terms rise first.
func (s *series) mass(c ball.Real) ball.Real {
	if s.parity == 0 {
		return ball.Pi().Div(c).Sqrt().Scale(0.5)
	}
	return c.Scale(2).Inv().Add(s.peak(c))
}

// tail bounds Σ n^a·exp(−cn²) over n > length by a geometric series.
func (s *series) tail(c ball.Real, length int) float64 {
	n := ball.Int(int64(length + 1))
	first, ratio := c.Mul(n.Sqr()).Neg().Exp(), c.Mul(n.Scale(2).Shift(1)).Neg().Exp()
	if s.parity == 1 {
		first, ratio = first.Mul(n), ratio.Mul(n.Inv().Shift(1))
	}
	slack := ratio.Neg().Shift(1)
	if slack.Sign() <= 0 {
		return math.Inf(1)
	}
	return first.Div(slack).Upper()
}

// rounding bounds the error of the terms n ≤ length, summed and transformed.
func (s *series) rounding(c ball.Real, length int) float64 {
	f := s.family
	spread, weightErr := f.Weights()
	crowd := min(length, (length/int(f.Modulus)+1)*f.Units)
	if f.Whole {
		crowd = length/int(f.Modulus) + 1
	}
	mass := s.mass(c).Upper()
	termErr := ball.MulUp(spread, s.err, s.mass(c.Scale(0.5)).Upper())
	const amplitude = 1 // Weight·n is rounded, for a complex odd character
	adding := ball.RoundingError(amplitude + min(crowd, leaf) + s.levels())
	binErr := ball.AddUp(sample.Inflate(termErr, adding), ball.MulUp(adding, spread, mass))
	norm := ball.MulUp(spread, min(mass, sample.Root(ball.MulUp(float64(crowd), s.peak(c).Upper(), mass))))
	return ball.AddUp(binErr, ball.MulUp(weightErr, mass), f.TransformError(ball.AddUp(norm, binErr)))
}

// maxLoss bounds κt, and so how far undoing the damping can magnify an underflow.
const maxLoss = 64

// serves checks the hypotheses on κ and the period B, for |t| ≤ hi.
func (d design) serves(grid sample.Grid, hi float64) bool {
	period := int64(kernel.Lanes * d.period)
	return grid.Exact(period) && hi < grid.At(period) && 0 < d.damping && d.damping < 0.75 && d.damping*hi < maxLoss
}

// aliasing bounds what the values at t ± kB, k ≥ 1, add to Y(t) for lo ≤ |t| ≤ hi.
func (d design) aliasing(grid sample.Grid, parity int, lo, hi float64) float64 {
	if !d.serves(grid, hi) {
		return math.Inf(1)
	}
	period := ball.Exact(grid.At(int64(kernel.Lanes * d.period)))
	// Σ (1+2kB)·r^k ≤ (1+2B)·r/(1−r)², with r = exp(−rate·B).
	side := func(rate, logFactor ball.Real) ball.Real {
		exponent := rate.Mul(period).Neg()
		return exponent.Add(logFactor).Exp().Div(exponent.Exp().Neg().Shift(1).Sqr())
	}
	halfPi := ball.Pi().Scale(0.5)
	above := side(ball.Exact(d.damping), ball.Real{})
	below := side(halfPi.Shift(-d.damping), halfPi.Scale(hi))
	return above.Add(below).Mul(period.Scale(2).Shift(1)).Scale(grid.Growth(parity, lo, hi)).Upper()
}
