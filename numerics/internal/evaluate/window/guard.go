package window

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

// isReal checks ε, since a wrong one would give a smooth, plausible Y. At
// frequency 0, g times the Gaussian has nearly the transform of Y times the
// Gaussian, which is real. It takes the errors that fill has found.
func (d Formula) isReal(grid sample.Grid, g []kernel.Vec, rows int, formulaErr, inputErr, size float64) bool {
	step, taps := grid.At(int64(d.Stride)), 2*d.Reach+1
	weights := make([]kernel.Vec, (taps-1)/kernel.Lanes+1)
	var gain, gainErr float64
	for k := range taps {
		w := ball.Exact(step * float64(k-d.Reach)).Div(ball.Exact(d.Width)).Sqr().Scale(-0.5).Exp().Scale(step)
		weights[k/kernel.Lanes].Im[k%kernel.Lanes] = w.Mid
		gain, gainErr = ball.AddUp(gain, w.Mag()), ball.AddUp(gainErr, w.Rad)
	}
	// Each term of formulaErr is the matching one here, divided by π and by at
	// most the shift or the reach. Further harmonics fall by exp(−π/Δ) or more.
	harmonics := ball.Pi().Div(ball.Exact(-step)).Exp().Neg().Shift(1)
	formula := ball.Pi().Scale(max(d.Shift+3, step*float64(d.Reach))).Div(harmonics).Scale(formulaErr).Upper()
	limit := ball.AddUp(formula, ball.MulUp(gain, inputErr), ball.MulUp(size, ball.AddUp(gainErr, ball.MulUp(gain, ball.RoundingError(taps+4)))), sample.Underflow)
	for row := range rows {
		if im, _ := kernel.DotAndPeak(kernel.Floats(g[row*(len(g)/rows):][:len(weights)]), kernel.Floats(weights)); math.Abs(im) > limit {
			return false
		}
	}
	return true
}
