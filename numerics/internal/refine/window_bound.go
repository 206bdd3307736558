package refine

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/envelope"
)

// The numbers in brackets are those of docs/proof/refine.md. Each error is returned as its logarithm.

// offAxis is what the bounds lose beside the real axis.
const offAxis = 3

// smoothSum bounds Σ n^{−1/2} over the n with no prime factor above 5.
const smoothSum = 15

// A windowFormula approximates ε·G·L times a Gaussian, from samples of a sum of layout.terms terms.
type windowFormula struct {
	factored bool // the sum is the product of those over smooth and over rough n

	width    float64 // h
	shift    float64 // σ: the samples lie this far right of the critical line
	cutoff   float64 // Ω
	step     int64   // Δ, in ticks
	reach    int     // K
	logScale float64 // the samples are divided by its exponential

	// The contours of the bounds.
	down  float64 // τ
	poles int     // m, for shift = 0
}

// clearsPole reports whether G is s(s−1)γ, in place of γ.
func (d *windowDesign) clearsPole() bool { return d.modulus == 1 && d.shift > 0 }

func (d *windowDesign) delta() float64 { return float64(d.step) * tick }

func (d *windowDesign) period() ball.Real { return ball.Pi().Scale(2).Div(ball.Exact(d.delta())) }

// phase returns ρ = rΩ, exactly.
func (d *windowDesign) phase() float64 { return math.Ldexp(d.cutoff, d.radius) }

// halfSquare returns x²/2h².
func (d *windowDesign) halfSquare(x float64) ball.Real {
	return ball.Exact(x).Div(ball.Exact(d.width)).Sqr().Scale(0.5)
}

// meetsHypotheses checks the hypotheses of the bounds.
func (d *windowDesign) meetsHypotheses() bool {
	period, cutoff := d.period(), ball.Exact(d.cutoff)
	return d.width > 0 && d.terms >= 1 && d.cutoff >= 1 && d.step >= 1 && d.pitch%d.step == 0 && d.reach >= 1 && d.down >= 1 &&
		(d.shift > 0 || !d.factored) &&
		0 <= d.lo && d.lo <= d.hi && (d.shift == 0 || d.shift >= 1) && math.Mod(d.shift, tick) == 0 &&
		math.Ldexp(1, d.radius) <= maxRadius && d.phase() <= maxPhase &&
		period.Sub(cutoff).Sign() > 0 && ball.Exact(d.down).Shift(-d.shift).Mul(period).Sub(cutoff.Scale(d.down)).Lower() >= 0
}

// gammaSize returns A and α with |G(w−iτ)| ≤ exp(A + α(w²−H²)) for every real w (1).
func (d *windowDesign) gammaSize(tau, height float64) (logPeak, alpha ball.Real) {
	x := ball.Exact(tau).Shift(0.5 + float64(d.parity)).Scale(0.5)
	logPeak = ball.Pi().Scale(2).Log().Scale(0.5).Add(log(float64(d.modulus)).Sub(logPi()).Scale(tau / 2))
	if d.clearsPole() {
		x, logPeak = x.Shift(2), logPeak.Add(log(4))
	}
	logPeak = logPeak.Add(x.Scale(6).Inv())
	if x.Upper() < 0.5 {
		return logPeak.Add(log(2).Scale(0.5)), ball.Real{}
	}
	power, square := x.Shift(-0.5), x.Sqr().Add(ball.Exact(height/2).Sqr())
	if !(power.Lower() >= 0) {
		return ball.Unknown(), ball.Unknown()
	}
	return logPeak.Add(power.Mul(square.Log()).Scale(0.5)), power.Div(square.Scale(8))
}

// logMass bounds the logarithm of N(τ) (2).
func (d *windowDesign) logMass(tau float64) ball.Real {
	height := d.peakHeight(tau)
	logPeak, alpha := d.gammaSize(tau, height)
	slack := alpha.Scale(2 * d.width).Scale(d.width).Neg().Shift(1) // its logarithm is unknown unless it is positive
	tilt := alpha.Mul(ball.Exact(d.hi).Sqr().Div(slack).Sub(ball.Exact(height).Sqr()))
	return logPeak.Add(tilt).Add(d.halfSquare(tau)).Add(log(d.width)).Add(ball.Pi().Scale(2).Div(slack).Log().Scale(0.5))
}

// omittedTerms is (3).
func (d *windowDesign) omittedTerms() ball.Real {
	excess := ball.Exact(d.down).Shift(-0.5)
	return d.logMass(d.down).Sub(excess.Mul(log(float64(d.terms)))).Sub(ball.Pi().Scale(d.down).Mul(excess).Log())
}

// highFrequencies is (4).
func (d *windowDesign) highFrequencies() ball.Real {
	factor := envelope.Zeta(d.down).Scale(3).Div(ball.Pi().Scale(d.down))
	return d.logMass(d.down).Add(factor.Log()).Sub(ball.Exact(d.down).Scale(d.cutoff))
}

// logSum bounds the logarithm of Σ n^{−1/2} over the terms.
func (d *windowDesign) logSum() ball.Real {
	sum := log(4 * float64(d.terms)).Scale(0.5)
	if d.factored {
		return sum.Add(log(smoothSum))
	}
	return sum
}

// aliasing is (5) for shifted samples, and (6) for those on the line.
func (d *windowDesign) aliasing() ball.Real {
	if d.shift > 0 {
		return d.logMass(0).Add(d.logSum()).Add(log(2 * d.cutoff)).Sub(logPi()).Sub(d.period().Scale(d.shift))
	}
	up := envelope.LeftShift(d.parity, d.poles)
	sum := log(float64(d.terms) + 1).Scale(up + 0.5).Sub(ball.Pi().Scale(up).Scale(up + 0.5).Log())
	return d.envelope().LogLeft(d.parity, d.poles, d.width, d.lo).Add(sum).Sub(d.period().Shift(-d.cutoff).Scale(up))
}

func (d *windowDesign) envelope() envelope.Envelope {
	return envelope.Envelope{Modulus: d.modulus, Scale: [2]float64{1, 1}}
}

// residues returns (7), for the poles of Γ, and (8), for that of ζ.
func (d *windowDesign) residues() []ball.Real {
	if d.shift > 0 {
		return nil
	}
	var terms []ball.Real
	for _, j := range [2]int{0, d.poles - 1} {
		residue, y := d.envelope().LogResidue(d.parity, j, d.width, d.lo)
		residue = residue.Add(log(float64(d.terms)).Scale(y + 0.5)).Sub(d.period().Shift(-d.cutoff).Scale(y))
		terms = append(terms, residue.Add(log(4*float64(d.poles))))
	}
	if d.modulus == 1 {
		terms = append(terms, log(4).Add(logPi().Scale(0.25)).Add(d.halfSquare(0.5)).Sub(d.halfSquare(d.lo)))
	}
	return terms
}

// truncation is (9).
func (d *windowDesign) truncation() ball.Real {
	gap := float64(d.reach+1) * d.delta()
	height := ball.Exact(d.hi).Shift(gap).Upper()
	logPeak, alpha := d.gammaSize(d.shift, height)
	ratio := alpha.Scale(2 * height).Sub(ball.Exact(gap).Div(ball.Exact(d.width).Sqr())).Scale(d.delta()).Exp()
	factor := ball.Exact(2 * d.delta()).Scale(d.cutoff).Div(ball.Pi()).Div(ratio.Neg().Shift(1))
	return logPeak.Add(d.logSum()).Add(d.halfSquare(d.shift)).Sub(d.halfSquare(gap)).Add(factor.Log())
}

// logErrors returns the terms (3) to (9).
func (d *windowDesign) logErrors() []ball.Real {
	if !d.meetsHypotheses() {
		return []ball.Real{ball.Unknown()}
	}
	return append(d.residues(), d.omittedTerms(), d.highFrequencies(), d.aliasing(), d.truncation())
}

// gain bounds what an error of 1 in every sample does to the approximation (10).
func (d *windowDesign) gain() ball.Real {
	near := ball.Exact(math.Ldexp(2, d.radius)).Shift(5 * d.delta()).Scale(d.cutoff)
	return near.Add(log(float64(d.reach) + 1).Scale(4)).Mul(d.halfSquare(d.shift).Exp()).Div(ball.Pi())
}

// logTail bounds the logarithm of the sum of the Taylor coefficients of one
// tap from that degree on, without its Gaussian (11).
func (d *windowDesign) logTail(degree int) ball.Real {
	decay := ball.Exact(d.shift).Scale(d.cutoff)
	if !(decay.Upper() <= float64(degree)) {
		return ball.Unknown()
	}
	return logExpTail(d.phase(), degree).Add(log(d.cutoff)).Sub(decay)
}

// logTaylor bounds the logarithm of what the polynomial leaves out, for samples of modulus 1 (12).
func (d *windowDesign) logTaylor() ball.Real {
	mass := ball.Pi().Scale(2).Sqrt().Scale(d.width).Shift(d.delta()).Div(ball.Pi())
	return d.logTail(d.count).Add(mass.Log()).Add(d.halfSquare(d.shift))
}

// fixedError bounds, in units of 2^exp, the part of (13) that does not depend on the character.
func (d *windowDesign) fixedError() float64 {
	var sum float64
	for _, term := range d.logErrors() {
		sum = ball.AddUp(sum, inUnits(term.Shift(-d.logScale), d.exp))
	}
	return ball.AddUp(ball.MulUp(offAxis, sum), ball.MulUp(1.5, inUnits(d.logTaylor(), d.exp-d.sampleTop)))
}

// sampleWeight bounds what an error of 2^exp in each part of every sample adds to (13), in its units.
func (d *windowDesign) sampleWeight(exp int) float64 {
	return inUnits(d.gain().Scale(1.5*offAxis).Log(), d.exp-exp)
}
