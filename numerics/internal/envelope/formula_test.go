package envelope_test

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/envelope"
)

// G, C, P(σ) and the two tails of docs/proof/envelope.md, over a range whose ends differ.
func TestFormulas(t *testing.T) {
	const lo, hi, sigma, h = 3, 70, 4.5, 1.25
	rootTwoPi := math.Sqrt(2 * math.Pi)
	for modulus, zeta := range map[uint64]float64{1: 81, 101: 9} {
		e, q := envelope.New(modulus, 1000), float64(modulus)
		for parity, at := range [2]float64{lo, hi} {
			x := 0.25 + float64(parity)/2
			g := e.Scale[parity] * rootTwoPi * math.Pow(math.Hypot(x, at/2), x-0.5) * math.Exp(1/(6*x))
			pagetest.Agree(t, "G", e.Gamma(parity, lo, hi), g)
			pagetest.Agree(t, "C", e.Growth(parity, lo, hi), g*zeta*math.Pow(q*(1.5+hi)/(2*math.Pi), 5.0/16))

			x += sigma / 2
			z := math.Hypot(x, hi/2)
			slope := (x - 0.5) / (2 * z)
			peak := e.Scale[parity] * math.Pow(q/math.Pi, sigma/2) * rootTwoPi * math.Pow(z, x-0.5) * math.Exp(1/(6*x))
			pagetest.Agree(t, "P(σ)", e.LogRight(parity, sigma, h, hi).Exp().Upper(), peak*2*h*rootTwoPi*math.Exp((slope*slope*h*h+sigma*sigma/(h*h))/2))
		}
	}
	pagetest.Agree(t, "ζ(1/2+σ)", envelope.Zeta(sigma).Upper(), 1+1/(sigma-0.5))
	pagetest.Agree(t, "the Gaussian tail", envelope.GaussianTail(3, 0.5, h).Upper(), math.Exp(-9/(2*h*h))/(1-math.Exp(-1.5/(h*h))))
}
