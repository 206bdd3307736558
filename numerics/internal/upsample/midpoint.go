package upsample

import (
	"math"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

// midpointFilterWidth balances aliasing against the samples that a short filter leaves
// out. Their radius hides about one sign in 700.
const midpointFilterWidth = 3.25

// A midpointFilter takes the first look at each midpoint, in single precision and
// under a narrow Gaussian of its own.
type midpointFilter struct {
	shape   *Filter // for its width alone
	weights kernel.ShortFilter
	gain    float64 // Σ |weight| over all the taps
	err     float64 // of a computed sum, for each unit of the largest sample
}

var theMidpointFilter = sync.OnceValue(func() *midpointFilter {
	f := &midpointFilter{shape: &Filter{width: midpointFilterWidth}}
	var weights [taps]ball.Real
	for n := range reach {
		distance := ball.Exact(float64(n) + 0.5)
		w := f.shape.gaussian(distance).Div(distance.Mul(ball.Pi())).Scale(float64(1 - 2*(n&1)))
		weights[reach-1-n], weights[reach+n], f.gain = w, w, ball.AddUp(f.gain, 2*w.Mag())
	}
	f.err = truncateWeights(f.weights[:], &weights, kernel.ShortTaps)
	return f
})

// truncateWeights sets dst to the inner weights. Against the exact sum with all of them, it
// bounds the error of one in single precision whose terms meet so many roundings,
// for each unit of the largest sample.
func truncateWeights(dst []float32, weights *[taps]ball.Real, roundings int) (err float64) {
	skip, inner := (taps-len(dst))/2, 0.0
	for k, w := range weights {
		if k < skip || k >= taps-skip {
			err = ball.AddUp(err, w.Mag())
		} else {
			dst[k-skip], inner, err = float32(w.Mid), ball.AddUp(inner, math.Abs(w.Mid)), ball.AddUp(err, w.Rad)
		}
	}
	// The weight and the sample are rounded first.
	rounding := sample.Invert(float64(2+roundings) * kernel.SingleUnit)
	return ball.AddUp(err, ball.MulUp(inner, rounding), kernel.SingleUnderflow)
}
