package lfunction

import (
	"context"
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
)

// A series is the Dirichlet series, cut after so many terms. It serves far to the right, and on the dual side far to the left.
type series struct{ side, terms int }

func (d series) prepare(c calculation) summer {
	front := c.front(d.side)
	return func(ctx context.Context, chi *Function) (sums [sides]jet, err error) {
		p, err := c.newPowers(ctx, chi, d.terms, c.length > 1 || c.Count > 1, d.side)
		if err != nil {
			return sums, err
		}
		sum, err := p.sum(ctx, powerSum{side: d.side, hi: d.terms, shifts: c.side(d.side).offsets(c.format), length: c.length})
		if err == nil {
			sums[d.side] = sum.add(d.tail(c)).mul(front)
		}
		return sums, err
	}
}

func (d series) weigh(ctx context.Context, c calculation, add sink) (jet, error) {
	p, err := c.newPowers(ctx, nil, d.terms, c.length > 1, d.side)
	if err != nil {
		return nil, err
	}
	front := c.front(d.side)
	return d.tail(c).mul(front), p.weigh(ctx, d.side, 0, d.terms, front, add, nil)
}

// tail holds the terms left out, by the integral test.
func (d series) tail(c calculation) jet {
	excess := ball.Exact(c.side(d.side).box(cauchyRadius(c.length)).Re.Lower()).Shift(-1)
	return remainder(c.format, logOf(float64(d.terms)).Mul(excess).Add(excess.Log()).Neg(), c.length)
}

// A maclaurin serves one point. It sums so many periods directly, and each residue class from there with so many
// Euler–Maclaurin corrections. With cut = q·periods and u = s + η, the class of cut < n ≤ cut + q adds
//
//	n^−u·( n/(q(u−1)) + 1/2 + Σ_m B_2m/(2m)!·u(u+1)…(u+2m−2)·(q/n)^{2m−1} ).
type maclaurin struct{ side, periods, corrections int }

func (d maclaurin) prepare(c calculation) summer {
	front, class, cut := c.front(d.side), d.class(c), c.modulus*d.periods
	return func(ctx context.Context, chi *Function) (sums [sides]jet, err error) {
		p, err := c.newPowers(ctx, chi, cut+c.modulus, c.length > 1, d.side)
		if err != nil {
			return sums, err
		}
		head, err := p.sum(ctx, powerSum{side: d.side, hi: cut, shifts: only(c.First).offsets(c.format), length: c.length})
		if err != nil {
			return sums, err
		}
		totals := make([]vecball.Vector, p.steps(cut, cut+c.modulus))
		err = p.each(ctx, cut, cut+c.modulus, p.small, c.prices().corrections(float64(c.modulus), d.corrections, c.length), func(step int, part chunk) {
			terms, tails := c.format.Convert(p.termsOf(d.side, part)), c.format.Zeros(c.length)
			for k, factor := range class(part.ns, p.logsOf(part, c.format)) {
				tails.Put(k, terms.Mul(factor).Sum())
			}
			accumulate(&totals[step], tails)
		})
		sums[d.side] = head.add(newJet(c.length, total(c.format.Zeros(c.length), totals).At)).add(d.tail(c)).mul(front)
		return sums, err
	}
}

func (d maclaurin) weigh(ctx context.Context, c calculation, add sink) (jet, error) {
	front, class, cut := c.front(d.side), d.class(c), c.modulus*d.periods
	p, err := c.newPowers(ctx, nil, cut+c.modulus, c.length > 1, d.side)
	if err == nil {
		err = p.weigh(ctx, d.side, 0, cut, front, add, nil)
	}
	if err != nil {
		return nil, err
	}
	return d.tail(c).mul(front), p.weigh(ctx, d.side, cut, cut+c.modulus, polynomial(c.length, c.format.Zeros(1)), add,
		func(ns []int, logs vecball.Vector) jet { return class(ns, logs).mul(front) })
}

// class returns the function that gives what the class of n adds, over n^−s.
func (d maclaurin) class(c calculation) func(ns []int, logs vecball.Vector) jet {
	f, points, cut := c.format, only(c.side(d.side).First), c.modulus*d.periods
	// Correction m is (cut/n)^{2m−1} times (−1)^(m−1)·2ζ(2m)/(2π)^2m·u(u+1)…(u+2m−2)/periods^{2m−1}.
	s, zetas, turn := points.vector(f), f.EvenZetas(d.corrections), f.Pi().Scale(2).Inv()
	step := turn.Ratio(1, d.periods)
	rising, fall := polynomial(c.length, s, f.One()).times(step.Mul(turn).Scale(2)), step.Mul(step).Neg()
	corrections := newJet(c.length, func(int) vecball.Vector { return f.Zeros(d.corrections) })
	for m := 1; m <= d.corrections; m++ {
		for k := range corrections {
			corrections[k].Put(m-1, rising[k].Mul(zetas.At(m-1)))
		}
		rising = rising.timesLinear(s.Shift(complex(float64(2*m-1), 0))).timesLinear(s.Shift(complex(float64(2*m), 0))).times(fall)
	}
	pole := polynomial(c.length, f.Zeros(1))
	if !points.First.IsOne() {
		pole = points.poleJet(f, c.length)
	}
	return func(ns []int, logs vecball.Vector) jet {
		lengths, ratios := f.Ints(ns).Ratio(1, c.modulus), f.One().Clone(len(ns)).Ratio(cut, ns...)
		factor := newJet(c.length, func(k int) vecball.Vector {
			return inSquares(corrections[k], cut, ns).MulAdd(ratios, pole[k].Mul(lengths))
		})
		factor[0] = factor[0].Shift(0.5)
		if !points.First.IsOne() {
			return factor.mul(growth(f.One(), logs.Neg(), c.length))
		}
		// n^−η/η, less the 1/η that cancels over the classes, or is the pole of ζ.
		powers := growth(f.One(), f.LogInts(ns).Neg(), c.length+1)
		return factor.mul(powers).add(powers[1:].times(lengths))
	}
}

// inSquares returns Σ coefficients[m]·(cut/n)^2m for each n.
func inSquares(coefficients vecball.Vector, cut int, ns []int) vecball.Vector {
	f, squares := coefficients.Format(), make([]int, len(ns))
	for i, n := range ns {
		squares[i] = n * n
	}
	if f.InLanes() {
		return f.One().Clone(len(ns)).Ratio(cut*cut, squares...).Horner(coefficients)
	}
	sum := f.Zeros(len(ns))
	for m := coefficients.Len() - 1; m >= 0; m-- {
		sum.SetRatio(sum, cut*cut, squares...)
		sum.SetAdd(sum, coefficients.At(m))
	}
	return sum
}

// tail is unknown for several points, and where the pole of ζ would be left out of a reflection.
func (d maclaurin) tail(c calculation) jet {
	if c.Count != 1 || d.side == dual && c.modulus == 1 && c.side(dual).First.IsOne() {
		return remainder(c.format, ball.Unknown(), c.length)
	}
	return remainder(c.format, d.logRemainder(c.modulus, c.side(d.side).box(0), cauchyRadius(c.length)), c.length)
}

// logRemainder bounds the logarithm of the remainder, over all classes, within reach of s.
func (d maclaurin) logRemainder(modulus int, s ball.Complex, reach float64) ball.Real {
	room := s.Re.Shift(float64(2*d.corrections-1) - reach)
	if room.Sign() <= 0 || d.corrections < 1 || d.periods < 1 || modulus*(d.periods+1) > maxTerms {
		return ball.Unknown()
	}
	// |B_2m|/(2m)! ≤ (π²/3)/(2π)^{2m}, and π²/3 < 3.3.
	cut := ball.Int(int64(modulus * d.periods))
	product, exponent := cut.Scale(3.3).Div(room).Upper(), 0
	step, height := ball.Pi().Scale(float64(2*d.periods)).Inv().Upper(), s.Im.Sqr()
	for j := range 2 * d.corrections {
		// Adding 1 keeps the product clear of underflow where s + j is 0.
		factor := s.Re.Shift(float64(j)).Sqr().Add(height).Shift(1).Sqrt().Shift(reach).Upper()
		fraction, e := math.Frexp(ball.MulUp(product, factor, step))
		product, exponent = fraction, exponent+e
	}
	return logOf(product).Add(logOf(2).Scale(float64(exponent))).Sub(cut.Log().Mul(s.Re.Shift(-reach)))
}
