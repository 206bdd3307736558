package lfunction

import (
	"math"
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
)

// A scaledJet is exp(log)·shape. High up, Γ is out of the range of any float. Quotients are
// taken in the logarithm where they can be, since the radii of a quotient of jets grow quickly.
type scaledJet struct{ log, shape jet }

// in multiplies it out.
func (a scaledJet) in(f *vecball.Format) jet {
	return a.log.in(f).exp(f.Exp(a.log[0])).mul(a.shape.in(f))
}

// inverseGamma returns 1/Γ(z + η/2), which has no poles, to about so many bits, for the elements of a z that lie on a segment.
// It is z(z+1)…(z+m−1)/Γ(z+m), with an m from which Stirling's series reaches that accuracy.
func inverseGamma(z vecball.Vector, length, bits int) scaledJet {
	return inverseGammaOver(z, z, 1, length, bits)
}

// inverseGamma is that at the points of a side. One point is taken as a fraction, since whole numbers multiply quickly.
func (c calculation) inverseGamma(f *vecball.Format, side, length int) scaledJet {
	points := c.side(side)
	z, s := halved(points.vector(f), c.parity), points.First
	below, re := new(big.Rat).SetInt(new(big.Int).Mul(s.Sigma.Denom(), s.T.Denom())), big.NewRat(int64(c.parity), 1)
	if points.Count > 1 || f.Bits() < 500 || below.Num().BitLen() > 30 {
		return inverseGamma(z, length, c.gammaBits)
	}
	above := f.Rat(re.Mul(re.Add(re, s.Sigma), below), new(big.Rat).Mul(s.T, below))
	return inverseGammaOver(z, above, 2*int(below.Num().Int64()), length, c.gammaBits)
}

// inverseGammaOver also takes z as a quotient.
func inverseGammaOver(z, above vecball.Vector, below, length, bits int) scaledJet {
	f, box, reach := z.Format(), hull(z.Ball(0), z.Ball(z.Len()-1)), float64(min(length-1, 1))
	far, height := float64(bits/4+3), box.Im.Mig()
	m := math.Ceil(max(max(math.Sqrt(max(far*far-height*height, 0)), reach+0.125)-box.Re.Lower(), 0))
	box.Re = box.Re.Shift(m)
	factor := z.Shift(complex(m, 0))
	log := stirling(factor, box, length, bits).times(f.Int(-1))
	shape := polynomial(length, f.One())
	if m > 0 {
		rising := newJet(length, func(k int) vecball.Vector { return f.Int(1 - min(k, 1)).Clone(z.Len()) }) // in below·η
		for j := range int(m) {
			factor.SetAdd(above, f.Int(j*below))
			for k := min(length-1, j+1); k > 0; k-- {
				rising[k].SetMulAdd(rising[k], factor, rising[k-1])
			}
			rising[0].SetMul(rising[0], factor)
		}
		for k := 0; k < length && below > 1; k++ {
			rising[k] = rising[k].Mul(f.Real(bigball.Int(int64(below), f.Prec()).PowInt(k - int(m))))
		}
		shape = rising
	}
	return scaledJet{log.at(0.5), shape.at(0.5)}
}

// stirling returns log Γ(z+η) for elements in the box. It takes terms of the series until the rest is below 2^-bits, or stops falling.
// For a jet that must be so on |η| ≤ 1, and by Cauchy the rest's coefficients are no greater. There Re(z+η) must be positive.
func stirling(z vecball.Vector, box ball.Complex, length, bits int) jet {
	f, turn, reach := z.Format(), ball.Pi().Scale(2), float64(min(length-1, 1))
	nearest := ball.ExactComplex(complex(box.Re.Mig(), box.Im.Mig())).Abs().Shift(-reach)
	if !(box.Re.Lower() > reach) {
		nearest = ball.Unknown()
	}
	// Before term n the rest is at most 2^n·2ζ(2)·(2n−2)!/((2π)^2n·nearest^(2n−1)).
	terms, fall := 0, ball.Exact(2).Div(turn.Mul(nearest).Sqr())
	rest := fall.Mul(nearest).Scale(3.3).Log()
	for ; terms == 0 || rest.Upper() > -math.Ln2*float64(bits) && fall.Upper()*float64(4*terms*terms) < 1; terms++ {
		rest = rest.Add(fall.Scale(float64((2*terms + 1) * (2*terms + 2))).Log())
	}

	// Term n is c_n·z^(1−2n), with c_n = (−1)^(n−1)·2ζ(2n)·(2n−2)!/(2π)^2n.
	c, step := f.Zeros(terms), f.Real(bigball.Pi(f.Prec()).Ldexp(1).Sqr().Inv().Neg())
	for n, factor := 1, step.Scale(-2); n <= terms; n++ {
		c.Put(n-1, factor)
		factor = factor.Mul(step).Ratio(2*n*(2*n-1), 1)
	}
	c.SetMul(c, f.EvenZetas(terms))

	log, inverse, err := z.Log(), z.Inv(), f.Disc(rest)
	square, power := inverse.Mul(inverse), f.One() // (−1/z)^k
	if z.Len() == 1 && length > 1 {                // then each coefficient takes only sums, and products with whole numbers
		c.SetMul(c, square.Powers(terms))
	}
	return newJet(length, func(k int) vecball.Vector {
		if k > 0 {
			c, power = c.Mul(f.Count(float64(k), 2, terms)).Ratio(1, k), power.Mul(inverse).Neg()
		}
		sum := c.Sum()
		if z.Len() > 1 || length == 1 {
			sum = square.Horner(c)
		}
		sum = sum.MulAdd(inverse.Mul(power), err)
		switch k {
		case 0:
			return sum.Add(z.Shift(-0.5).Mul(log).Sub(z)).Add(f.LogTwoPi().Scale(0.5))
		case 1:
			return sum.Add(log).Add(power.Scale(0.5))
		}
		return z.Ratio(1, k*(k-1)).Add(f.One().Ratio(1, 2*k)).MulAdd(power, sum)
	})
}

// logScale returns log(q/π).
func logScale(f *vecball.Format, modulus int) vecball.Vector {
	return f.Int(2 * modulus).Log().Sub(f.LogTwoPi())
}

// halved returns z = (s+a)/2.
func halved(s vecball.Vector, parity int) vecball.Vector {
	return s.Shift(complex(float64(parity), 0)).Scale(0.5)
}

// rotation returns exp(iϑ(t)) at the points, which are on the critical line.
func (c calculation) rotation(f *vecball.Format) vecball.Vector {
	z := halved(c.vector(c.phase), c.parity)
	inverse := c.inverseGamma(c.phase, direct, 1)
	log := z.MulAdd(logScale(c.phase, c.modulus), inverse.log[0].Add(inverse.shape[0].Log()).Neg())
	return f.Exp(log.Sub(log.Conj()).Scale(0.5)) // which does not depend on the branch of that logarithm
}
