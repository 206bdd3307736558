package lfunction

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/dirichlet"
)

// The oracle is plain Euler–Maclaurin summation, one term at a time in package bigball. It shares no
// code with the engine, and does not use the functional equation.

type taylor []bigball.Complex

func whole(n int, prec uint) bigball.Real { return bigball.Int(int64(n), prec) }

func (a taylor) mul(b taylor) taylor {
	c := make(taylor, len(a))
	for i := range a {
		for j := range len(a) - i {
			c[i+j] = c[i+j].Add(a[i].Mul(b[j]))
		}
	}
	return c
}

func valueOf(chi dirichlet.Character, n int, prec uint) bigball.Complex {
	k := chi.Exponent(uint64(n))
	if k < 0 {
		return bigball.Complex{}
	}
	return bigball.Turn(whole(int(k), prec).Div(whole(int(chi.Order()), 0)))
}

// oracle returns the first Taylor coefficients of L at s ≠ 1, for any character. Its remainder is not
// bounded, but estimated by the last correction, which is far below 2^-bits.
func oracle(chi dirichlet.Character, at Point, length int, bits uint) taylor {
	sigma, t := at.rough()
	q, corrections := int(chi.Modulus()), int(bits)/5+2*length+int(max(-sigma, 0))
	periods := int(math.Abs(t)+math.Abs(sigma))/2 + corrections
	prec := bits + 60 + uint(at.Sigma.Denom().BitLen()*length) + uint(8*length+2*corrections) + uint(max(-sigma, 0)*math.Log2(float64(q*periods)))
	s := bigball.Complex{Re: bigball.FromRat(at.Sigma, prec), Im: bigball.FromRat(at.T, prec)}
	linear := func(c bigball.Complex) taylor {
		return append(taylor{c, {Re: whole(1, prec)}}, make(taylor, length)...)[:length]
	}
	sum, values := make(taylor, length), make([]bigball.Complex, q)
	for n := range values {
		values[n] = valueOf(chi, n, prec)
	}
	for n := 1; n <= q*periods+q; n++ {
		if dirichlet.GCD(uint64(n), uint64(q)) != 1 {
			continue
		}
		log := whole(n, prec).Log().Neg()
		term := taylor{s.Scale(log).Exp().Mul(values[n%q])}
		for k := 1; k < length; k++ {
			term = append(term, term[k-1].Scale(log.Div(whole(k, 0))))
		}
		if n > q*periods {
			ratio, factor, rising := whole(q, prec).Div(whole(n, 0)), make(taylor, length), linear(s)
			for k, pole := 0, s.Shift(-1).Inv(); k < length; k, pole = k+1, pole.Mul(s.Shift(-1).Inv()).Neg() {
				factor[k] = pole.Scale(ratio.Inv())
			}
			factor[0] = factor[0].Shift(0.5)
			for m := 1; m <= corrections; m++ {
				for k := range factor {
					correction := rising[k].Scale(bigball.BernoulliRatio(m, prec).Mul(ratio.PowInt(2*m - 1)))
					if factor[k] = factor[k].Add(correction); m == corrections {
						factor[k] = factor[k].WidenBy(correction.Bound())
					}
				}
				rising = rising.mul(linear(s.Shift(float64(2*m - 1)))).mul(linear(s.Shift(float64(2 * m))))
			}
			term = term.mul(factor)
		}
		for k := range sum {
			sum[k] = sum[k].Add(term[k])
		}
	}
	return sum
}
