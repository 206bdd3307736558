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
	front := c.front(d.side)
	return func(ctx context.Context, chi *Function) (sums [sides]jet, err error) {
		if sums[d.side], err = d.sum(ctx, c, chi); err == nil {
			sums[d.side] = sums[d.side].mul(front)
		}
		return sums, err
	}
}

func (d maclaurin) sum(ctx context.Context, c calculation, chi *Function) (jet, error) {
	f, points, cut := c.format, c.side(d.side), c.modulus*d.periods
	length := c.length
	if points.First.IsOne() {
		length++
	}
	p, err := c.newPowers(ctx, chi, cut+c.modulus, c.length > 1, d.side)
	if err != nil {
		return nil, err
	}
	head, err := p.sum(ctx, powerSum{side: d.side, hi: cut, shifts: points.offsets(f), length: c.length})
	if err != nil {
		return nil, err
	}
	class, err := d.classSums(ctx, p, length)
	if err != nil {
		return nil, err
	}

	// B_2m/(2m)! = (−1)^(m−1)·2ζ(2m)/(2π)^2m, and the rising product goes by Horner's rule.
	s, zetas, turn := points.vector(f), f.EvenZetas(d.corrections), f.Pi().Scale(2).Inv()
	step := turn.Ratio(1, d.periods)
	fall, tail := step.Mul(step).Neg(), polynomial(c.length, f.Zeros(1))
	for m := d.corrections; m >= 1; m-- {
		tail = tail.timesLinear(s.Shift(complex(float64(2*m-1), 0))).timesLinear(s.Shift(complex(float64(2*m), 0)))
		tail = tail.times(fall).add(class(m + 1)[:c.length].times(zetas.At(m - 1)))
	}
	tail = tail.timesLinear(s).times(step.Mul(turn).Scale(2)).add(class(1)[:c.length].times(f.Number(0.5)))

	pole := class(0).times(f.Int(d.periods))
	if points.First.IsOne() { // the constant is Σ χ(n)/q, which is 0, or the residue of ζ
		pole = pole[1:]
	} else { // s − 1 is taken exactly, as it may be tiny
		pole = pole.div(polynomial(length, points.mirrored().vector(f).Conj().Neg(), f.One()))
	}
	rest := remainder(f, d.logRemainder(c.modulus, points.box(0), cauchyRadius(c.length)), c.length)
	return head.add(tail).add(pole).add(rest), nil
}

// classSums gives the jets of Σ χ(n)·n^−u·φ(n) over the last period. In row 0, φ is n/cut; in row 1 it is 1; and in row m + 1, (cut/n)^{2m−1}.
func (d maclaurin) classSums(ctx context.Context, p *powers, length int) (func(row int) jet, error) {
	f, cut, rows := p.format, p.modulus*d.periods, d.corrections+2
	totals := make([]vecball.Vector, p.steps(cut, cut+p.modulus))
	err := p.each(ctx, cut, cut+p.modulus, p.small, p.prices().corrections(float64(p.modulus), rows, length), func(step int, part chunk) {
		terms, sums, squares := f.Convert(p.termsOf(d.side, part)), f.Zeros(rows*length), make([]int, len(part.ns))
		var logs vecball.Vector
		if p.length > 1 {
			logs = p.logsOf(part, f)
		} else if length > 1 { // no other term needs its logarithm
			logs = f.LogInts(part.ns)
		}
		for i, n := range part.ns {
			squares[i] = n * n
		}
		weighted := terms.Mul(f.Ints(part.ns)).Ratio(1, cut)
		for row := range rows {
			put := func(j int, sum vecball.Vector) { sums.Put(row*length+j, sum) }
			if row == 1 {
				part.moments(terms, logs, length, put)
				continue
			}
			part.moments(weighted, logs, length, put)
			weighted = weighted.Ratio(cut*cut, squares...)
		}
		accumulate(&totals[step], sums)
	})
	all, factors := total(f.Zeros(rows*length), totals), growth(f.One(), f.Int(-1), length)
	return func(row int) jet {
		return newJet(length, func(j int) vecball.Vector { return all.At(row*length + j).Mul(factors[j]) })
	}, err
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
