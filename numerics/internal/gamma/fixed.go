package gamma

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
)

// A Fixed evaluates a logarithm of γ in fixed point, as a function of z = (s+a)/2:
//
//	log γ = (z − z₀)·(log(q/π) − iπ/2) + log Γ(z),  z₀ = (1/2+a)/2.
type Fixed struct {
	*fixed.Arith
	clearsPole bool
	accuracy   int

	// Stirling's series serves |z| > R = 2^floor. Its terms are series[k]·(R/z)^(2k+1),
	// and that times 2^(k+1) bounds the sum from there on.
	floor       int
	series      []fixed.Ball
	reciprocals []fixed.Ball // 1/j, as far as they were needed
	remainders  []int        // log₂ of that bound at |z| = R

	rate, constant, one, half          *fixed.Ball
	z, logZ, inverse, square, sum, aux *fixed.Ball
}

// Fixed returns γ in a format, or for ζ s(s−1)·γ if clearsPole is set. It is quickest if no t is below least.
func (f Factor) Fixed(a *fixed.Arith, clearsPole bool, least float64) *Fixed {
	g := &Fixed{Arith: a, clearsPole: clearsPole, accuracy: a.Accuracy()}
	for _, x := range []**fixed.Ball{&g.one, &g.half, &g.z, &g.logZ, &g.inverse, &g.square, &g.sum, &g.aux} {
		*x = a.Ball()
	}
	a.SetInt(g.one, 1, 0, 0)
	a.SetInt(g.half, 1, 0, -1)

	prec := a.Prec()
	pi := bigball.Pi(prec)
	rate := bigball.Complex{Re: bigball.Int(int64(f.Modulus), prec).Div(pi).Log(), Im: pi.Scale(-0.5)}
	constant := rate.Scale(bigball.FromFloat(-0.25-0.5*float64(f.Parity), 0))
	constant.Re = constant.Re.Add(pi.Ldexp(1).Log().Ldexp(-1))
	if g.clearsPole { // s(s−1) = 4z(z−1/2)
		constant.Re = constant.Re.Add(bigball.Int(4, prec).Log())
	}
	g.rate, g.constant = a.FromBig(rate), a.FromBig(constant)

	// The series then reaches the accuracy before it diverges.
	_, g.floor = math.Frexp(max(0.17*float64(g.accuracy), least/8))
	factor := bigball.Int(1, prec).Ldexp(-g.floor) // (2k−2)!/R^(2k−1)
	for k := 1; k == 1 || g.remainders[k-2] > -g.accuracy && k < g.accuracy; k++ {
		term := bigball.BernoulliRatio(k, prec).Mul(factor)
		g.series, g.remainders = append(g.series, *a.FromBig(bigball.Complex{Re: term})), append(g.remainders, term.Exponent()+k)
		factor = factor.Scale(float64(2 * k * (2*k - 1))).Ldexp(-2 * g.floor)
	}
	return g
}

// LogAt sets value to the logarithm at a z whose real part is positive.
func (g *Fixed) LogAt(value, z *fixed.Ball) {
	g.Mul(value, z, g.rate)
	g.Add(value, value, g.constant)
	if g.clearsPole {
		g.Log(g.logZ, nil, z)
		g.Add(value, value, g.logZ)
		g.Sub(g.aux, z, g.half)
		g.Log(g.logZ, nil, g.aux)
		g.Add(value, value, g.logZ)
	}
	g.Copy(g.z, z)
	g.shiftRight(value)

	g.Log(g.logZ, g.inverse, g.z)
	g.Sub(g.aux, g.z, g.half)
	g.Mul(g.aux, g.aux, g.logZ)
	g.Add(value, value, g.aux)
	g.Sub(value, value, g.z)

	g.Scale(g.inverse, g.inverse, 1, g.floor)
	terms, remainder := g.cutSeries(g.Mag(g.inverse))
	g.Widen(value, 1, remainder)
	if terms > 0 {
		g.Mul(g.square, g.inverse, g.inverse)
		g.Horner(g.sum, g.series[:terms], g.square)
		g.Mul(g.sum, g.sum, g.inverse)
		g.Add(value, value, g.sum)
	}
}

// cutSeries returns how many terms serve every z with R/|z| at most that, and log₂ of a bound on the rest.
// If the ratio is not finite, then neither is the logarithm.
func (g *Fixed) cutSeries(ratio float64) (terms, remainder int) {
	_, exp := math.Frexp(ratio)
	for terms = min(1, len(g.series)-1); ; terms++ {
		if remainder = g.remainders[terms] + (2*terms+1)*exp; remainder <= -g.accuracy || terms == len(g.series)-1 {
			return terms, remainder
		}
	}
}

// shiftRight moves z to the right until Stirling's series serves it, by Γ(z) = Γ(z+1)/z.
func (g *Fixed) shiftRight(value *fixed.Ball) {
	least := 1.01 * math.Ldexp(1, min(g.floor, 10))
	if !(g.Mag(g.z) < least) {
		return
	}
	doublings := 0
	for g.Copy(g.sum, g.one); g.Mag(g.z) < least; g.Add(g.z, g.z, g.one) {
		g.Mul(g.sum, g.sum, g.z)
		_, exp := math.Frexp(g.Mag(g.sum))
		g.Scale(g.sum, g.sum, 1, -exp)
		doublings += exp
	}
	g.Log(g.logZ, nil, g.sum)
	g.Scale(g.aux, g.LogTwo(), int64(doublings), 0)
	g.Sub(value, value, g.logZ)
	g.Sub(value, value, g.aux)
}
