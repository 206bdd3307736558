package upsample

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/chebyshev"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

const (
	// Margin is how many samples a scan needs beyond each end of its cells.
	Margin = 32

	reach        = Margin - 1 // a cell is interpolated from this many samples on each side
	taps         = 2 * reach
	degree       = sample.Strip - 1
	segmentCells = 64 // cells that kernel.Scan takes at once
)

// A Filter interpolates between samples with a sinc under a Gaussian. On the
// cell from sample j to j+1, with z running from −1 to 1, the result is a
// polynomial in z whose coefficients are linear in samples j−30 to j+31.
type Filter struct {
	width float64 // of the Gaussian, in samples

	coefficients [taps]kernel.Vec

	// eighths holds the weights of the places that subdivide takes. Its values are within eighthsErr of
	// the polynomial's, for each unit of the largest sample.
	eighths    kernel.PlaceFilter
	eighthsErr float64

	gain float64 // Σ |weight| at any z
	err  float64 // of the polynomial as evaluated, for each unit of the largest sample

	derivative derivativeBounds

	// guards[i] weighs the samples around 16(i+1) cells to find the frequency
	// that the grid can only just represent, which Y lacks.
	guards              [segmentCells / sample.Strip][]float64
	guardGain, guardErr float64 // Σ |weight| and Σ |weight − exact| for each of their Gaussians
}

func newFilter(width float64) *Filter {
	f := &Filter{width: width}
	// The two nearest sincs sum to at most 4/π, as sin πx ≤ 4x(1−x).
	gain, size := ball.Exact(4).Div(ball.Pi()), 0.0
	for n := 1; n < reach; n++ {
		gain = gain.Add(f.gaussian(ball.Int(int64(n))).Scale(2).Div(ball.Pi().Scale(float64(n))))
	}
	coefficients := kernel.Floats(f.coefficients[:])
	for k := range taps {
		polynomial, err, derivativeErr := f.weight(k - reach + 1)
		f.derivative.addWeight(polynomial, derivativeErr)
		f.err = ball.AddUp(f.err, err)
		for n, c := range polynomial {
			coefficients[k*sample.Strip+n] = c.Mid
			f.err, size = ball.AddUp(f.err, c.Rad), ball.AddUp(size, c.Mag())
		}
	}
	// The roundings are those of a coefficient, of Horner's rule, and of an endpoint's z.
	f.gain, f.err = gain.Upper(), ball.AddUp(f.err, ball.MulUp(size, ball.RoundingError(taps+2*degree+degree)))
	f.derivative.gain = f.derivativeGain()
	f.setEighths()
	f.setGuards()
	return f
}

func (f *Filter) gaussian(distance ball.Real) ball.Real {
	return distance.Div(ball.Exact(f.width)).Sqr().Scale(-0.5).Exp()
}

// weight returns a polynomial for the weight of sample j+k, and bounds its
// error and that of its derivative for |z| ≤ 1. With x = z/2 and d = k − 1/2, that weight is
//
//	(−1)^k · cos πx/(π(x−d)) · exp(−(x−d)²/2H²).
func (f *Filter) weight(k int) (polynomial []ball.Real, err, derivativeErr float64) {
	const terms = 32
	d := ball.Exact(float64(2*k - 1)) // in units of z
	var sinc, gauss, product [terms]ball.Real

	cosine, step := ball.Exact(float64(2-4*(k&1))).Div(ball.Pi()), ball.Pi().Scale(0.5).Sqr().Neg()
	rate := ball.Exact(2 * f.width).Sqr().Inv()
	sinc[0], gauss[0] = cosine.Div(d).Neg(), f.gaussian(d.Scale(0.5))
	for n := 1; n < terms; n++ {
		sinc[n], gauss[n] = sinc[n-1], gauss[n-1].Mul(d)
		if n%2 == 0 {
			cosine = cosine.Mul(step).Div(ball.Int(int64(n * (n - 1))))
			sinc[n] = sinc[n].Sub(cosine)
		}
		if n > 1 {
			gauss[n] = gauss[n].Sub(gauss[n-2])
		}
		sinc[n], gauss[n] = sinc[n].Div(d), gauss[n].Mul(rate).Div(ball.Int(int64(n)))
	}
	for n := range product {
		for i := 0; i <= n; i++ {
			product[n] = product[n].Add(sinc[i].Mul(gauss[n-i]))
		}
	}
	// Cauchy's estimate on |z| = 8, where the weight is at most exp(4π + 8/H²).
	err = ball.Pi().Scale(4).Add(rate.Scale(32)).Exp().Mul(ball.Ratio(8, 7)).Scale(0x1p-96).Upper()
	derivativeErr = ball.MulUp(err, terms+1)

	// Chebyshev's polynomials lower the degree at the least cost.
	table := chebyshev.Table()
	for n := terms - 1; n > degree; n-- {
		// Only the midpoint is spread, or its radius would grow with T_n's coefficients.
		share := product[n].Mid / table[n][n]
		err = ball.AddUp(err, max(share, -share), product[n].Rad)
		derivativeErr = ball.AddUp(derivativeErr, ball.MulUp(float64(n*n), math.Abs(share)), ball.MulUp(float64(n), product[n].Rad)) // Markov's inequality
		for i := range n {
			product[i] = product[i].Sub(ball.Exact(share).Scale(table[n][i]))
		}
	}
	return product[:degree+1], err, derivativeErr
}

// guard returns the weights for the next segment, with so many cells left.
func (f *Filter) guard(cells int) []float64 { return f.guards[min(cells, segmentCells)/sample.Strip-1] }

// setGuards sums alternating Gaussians, one every sixteen samples.
func (f *Filter) setGuards() {
	var weights [2*reach + 1]float64
	for i := range weights {
		w := f.gaussian(ball.Int(int64(i - reach)))
		weights[i] = w.Mid * float64(1-2*(i&1))
		f.guardGain, f.guardErr = ball.AddUp(f.guardGain, w.Mag()), ball.AddUp(f.guardErr, w.Rad)
	}
	for i := range f.guards {
		cells := (i + 1) * sample.Strip
		f.guards[i] = kernel.Alloc(cells + 2*Margin)
		for centre := Margin; centre <= Margin+cells; centre += sample.Strip {
			for k, w := range weights {
				f.guards[i][centre-reach+k] += w
			}
		}
	}
	f.guardErr = ball.AddUp(f.guardErr, ball.MulUp(f.guardGain, ball.RoundingError(4+segmentCells+2*Margin)))
}
