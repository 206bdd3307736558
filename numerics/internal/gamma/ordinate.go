package gamma

import (
	"math"
	"math/bits"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/wide"
)

// This file serves ordinates that lie on no grid, such as those of zeros.

// shortFrom is the τ from which |γ| needs only one term of the series.
const shortFrom = 1 << 13

// Sizes replaces each t ≥ 0 by |γ(t)|, and returns their relative error.
func (f Factor) Sizes(t []float64) (relErr float64) {
	series, relErr := &stirling, asymptoticError
	for i, x := range t {
		switch tau := x / 2; {
		case tau >= shortFrom: // the other terms of the series, and those of its exponential, are below u/8
			root, re := math.Sqrt(math.Sqrt(tau)), series.re[0]/(tau*tau)
			if f.Parity == 1 {
				t[i] = sqrtTwoPi * root * (1 - re)
			} else {
				t[i] = sqrtTwoPi / root * (1 + re)
			}
		case tau >= asymptoticFrom:
			t[i] = series.modulus(f.Parity, tau)
		case tau >= 0:
			size, err := f.sizeNearAxis(tau)
			t[i], relErr = size, max(relErr, err)
		default:
			return math.Inf(1)
		}
	}
	return relErr
}

// anchorSizes holds the centre of each anchor's |value|, and the relative error of both that
// and its real series in doubles, where the term of degree k meets at most 2k roundings.
var anchorSizes = sync.OnceValue(func() *[2][asymptoticFrom + 1]struct{ size, relErr float64 } {
	var sizes [2][asymptoticFrom + 1]struct{ size, relErr float64 }
	for parity := range sizes {
		for tau := range sizes[parity] {
			a, entry := &anchors[parity][tau], &sizes[parity][tau]
			err, power := a.tail, 1.0
			for k, c := range a.series {
				power /= 2
				err = ball.AddUp(err, ball.MulUp(power, ball.AddUp(c.Re.Rad, ball.MulUp(c.Re.Mag(), ball.RoundingError(2*k+2)))))
			}
			size := a.value.Abs()
			entry.size, entry.relErr = size.Mid, compound(err, size.Rad/size.Mid)
		}
	}
	return &sizes
})

func (f Factor) sizeNearAxis(tau float64) (size, relErr float64) {
	nearest := math.RoundToEven(tau)
	a, centre, delta := &anchors[f.Parity][int(nearest)], anchorSizes()[f.Parity][int(nearest)], tau-nearest
	log, rising := 0.0, 1.0
	for k := len(a.series) - 1; k >= 0; k-- {
		log = (log + a.series[k].Re.Mid) * delta
	}
	for j := range shift {
		x := f.sigma() + float64(j)
		rising *= x*x + tau*tau
	}
	growth := ball.Exact(log).Exp()
	return centre.size * growth.Mid / math.Sqrt(rising), compound(centre.relErr, growth.Rad/growth.Mid, (3*shift+3)*u)
}

// At encloses γ on the interval whole + offset. The result is unknown unless that
// is short, and lies between 30 and 2^47.
func (f Factor) At(whole float64, offset ball.Real) ball.Complex {
	t, rest := wide.Sum(whole, offset.Mid)
	if !(t > 2*asymptoticFrom && t <= maxOrdinate && f.Modulus >= 1 && f.Modulus < 1<<53 && f.Parity&^1 == 0) {
		return ball.Complex{Re: ball.Unknown(), Im: ball.Unknown()}
	}
	_, rate := f.rates()
	value, relErr := f.asymptotic(t/2, rest/2, rate)
	drift := 0.35 * float64(bits.Len64(f.Modulus)+bits.Len64(uint64(t))) * offset.Rad
	centre := ball.ExactComplex(value)
	return centre.Widen(ball.MulUp(centre.Abs().Upper(), compound(relErr, drift)))
}
