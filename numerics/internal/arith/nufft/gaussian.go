package nufft

import "github.com/grh/grh/numerics/internal/arith/ball"

// A Gaussian s > 0 is the function g(x) = exp(−x²/s), which spreads a term over the
// points near it. Its transform is ĝ(ξ) = √(πs)·exp(−π²sξ²).
type Gaussian float64

// At returns g(x).
func (s Gaussian) At(x ball.Real) ball.Real { return x.Sqr().Div(ball.Exact(-float64(s))).Exp() }

// Area returns the integral of g.
func (s Gaussian) Area() ball.Real { return ball.Pi().Scale(float64(s)).Sqrt() }

// Gain returns 1/ĝ(ξ), which undoes the spreading.
func (s Gaussian) Gain(xi ball.Real) ball.Real {
	return ball.Pi().Mul(xi).Sqr().Scale(float64(s)).Exp().Div(s.Area())
}

// Aliasing bounds Σ_{j≠0} ĝ(ξ+j)/ĝ(ξ) for |ξ| ≤ band < 1/2.
func (s Gaussian) Aliasing(band ball.Real) float64 {
	rate := ball.Pi().Sqr().Scale(float64(s))
	return ball.AddUp(geometric(rate.Mul(band.Scale(-2).Shift(1))), geometric(rate))
}

// Tail bounds Σ_{k≥0} g(near+k), for near > 0.
func (s Gaussian) Tail(near float64) float64 {
	rate := ball.Exact(2 * near).Div(ball.Exact(float64(s)))
	return ball.MulUp(s.At(ball.Exact(near)).Upper(), ball.AddUp(1, geometric(rate)))
}

// geometric bounds Σ_{j≥1} exp(−j·rate). It is +Inf unless rate > 0.
func geometric(rate ball.Real) float64 {
	if rate.Sign() <= 0 {
		return ball.Unknown().Upper()
	}
	ratio := rate.Neg().Exp()
	return ratio.Div(ratio.Neg().Shift(1)).Upper()
}
