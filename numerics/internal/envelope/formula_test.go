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

// P⁻(σ) and the residues. The gap w is the code's choice, which makes both parts of P⁻ count.
func TestFormulasAboveTheLine(t *testing.T) {
	const lo, h = 20, 1.25
	rootTwoPi := math.Sqrt(2 * math.Pi)
	e := envelope.Envelope{Modulus: 101, Scale: [2]float64{4, 0.125}}
	for parity := range 2 {
		for _, m := range []float64{1, 3} {
			sigma, w := 2*m+float64(parity)-0.5, h*math.Sqrt(2*m*math.Log(lo))
			slope := m * math.Log(lo/(lo-w)) / w
			mass := h * rootTwoPi * (2*math.Pow(lo/2, -m)*math.Exp(slope*slope*h*h/2) + math.Pow(2, m)*math.Exp(-w*w/(2*h*h)))
			pagetest.Agree(t, "P⁻(σ)", e.LogLeft(parity, int(m), h, lo).Exp().Upper(),
				e.Scale[parity]*rootTwoPi*math.Pow(101/math.Pi, -sigma/2)*math.Exp(sigma*sigma/(2*h*h))*mass)

			residue, y := e.LogResidue(parity, int(m), h, lo)
			pagetest.Agree(t, "a pole of γ", y, 0.5+float64(parity)+2*m)
			pagetest.Agree(t, "its residue", residue.Exp().Upper(), e.Scale[parity]*2*math.Pow(101/math.Pi, -y/2)*math.Exp((y*y-lo*lo)/(2*h*h)))
		}
	}
	e.Modulus = 1
	for _, lo := range []float64{0, 3, 29 * h} {
		pagetest.Agree(t, "the residue at the pole of ζ", e.Pole(h, lo), 4*math.Pow(math.Pi, 0.25)*math.Exp((0.25-lo*lo)/(2*h*h)))
	}
}

func TestFailedHypothesisGivesNoBound(t *testing.T) {
	e := envelope.New(101, 100)
	for name, bound := range map[string]float64{
		"G below 0":            e.Gamma(1, -1, 5),
		"G on an empty range":  e.Gamma(1, 6, 5),
		"P with σ below 1/2":   e.LogRight(1, 0.4, 1, 5).Upper(),
		"P with h below 0":     e.LogRight(1, 2, -1, 5).Upper(),
		"P below 0":            e.LogRight(1, 2, 1, -5).Upper(),
		"P⁻ above no pole":     e.LogLeft(1, 0, 1, 50).Upper(),
		"P⁻ with h below 0":    e.LogLeft(1, 1, -1, 50).Upper(),
		"P⁻ too near the axis": e.LogLeft(1, 1, 1.5, 3).Upper(),
		"ζ left of its pole":   envelope.Zeta(0.4).Upper(),
		"a tail that rises":    envelope.GaussianTail(-3, 0.5, 1).Upper(),
		"a tail run backwards": envelope.GaussianTail(3, -0.5, 1).Upper(),
	} {
		if !math.IsInf(bound, 1) {
			t.Errorf("%s has the bound %g", name, bound)
		}
	}
}
