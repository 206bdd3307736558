package lfunction

import (
	"context"
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/parallel"
)

// A trapezoid takes the Mellin integral of θ(y) = Σ χ(n)·n^a·exp(−πn²y/q) along a ray, by the
// trapezoid rule in log y. With x_k = (k + 1/2)·step and y_k = exp(x_k + i·angle), each side has
//
//	T(z) = step·Σ_{k≥0} θ(y_k)·exp(x_k·z),   z = (s+a)/2.
//
// The samples of θ serve every point and every derivative.
type trapezoid struct {
	angle float64
	step  float64 // short, so that each x_k is a double
	edge  float64 // the angle of the rays on which the aliases are bounded
	depth float64 // a term is left out only if its modulus is below n^a·exp(−depth)
}

// decay returns c = (π/q)·cos(angle), for which |exp(−πn²y/q)| = exp(−c·n²·|y|) on that ray.
func decay(modulus int, angle float64) ball.Real {
	_, cos := ball.Exact(angle).SinCos()
	return cos.Mul(ball.Pi()).Div(ball.Int(int64(modulus)))
}

// gaussians are the terms exp(−rates[k]·n²), for 1 ≤ n ≤ last and k < active(n). That count never rises.
type gaussians struct {
	rates  vecball.Vector
	last   int
	active func(n int) int
}

func (d trapezoid) gaussians(c calculation) gaussians {
	reach := ball.Exact(d.depth).Div(decay(c.modulus, d.angle))
	top := reach.Log()
	g := gaussians{last: int(min(reach.Sqrt().Upper(), maxTerms)), active: func(n int) int {
		return max(int(top.Sub(logOf(float64(n)).Scale(2)).Div(ball.Exact(d.step)).Shift(0.5).Upper()), 1)
	}}
	fine := vecball.New(c.format.Bits() + 16) // powers lose some bits
	first := fine.Number(complex(d.step/2, d.angle)).Exp().Mul(fine.Pi()).Ratio(1, c.modulus)
	g.rates = c.format.Convert(fine.Number(complex(d.step, 0)).Exp().Powers(g.active(1)).Mul(first))
	return g
}

func (g gaussians) steps() int { return (g.last-1)/gaussianStep + 1 }

// walk visits the n of one step. exp(−w·n²) goes from n to n + 1 by its ratio, which is updated by exp(−2w).
// The radii grow like the square of the number of updates, so the lanes start afresh now and then.
func (g gaussians) walk(step int, visit func(n int, terms vecball.Vector)) {
	first := step*gaussianStep + 1
	rates := g.rates.AtLeast(g.active(first)).Neg()
	terms := rates.Exp()
	update := terms.Mul(terms)
	ratios := update.Mul(terms)
	for n := first; n < first+gaussianStep && n <= g.last; n++ {
		if n < 64 || n%16 == 1 {
			count := g.active(n)
			rates, terms, ratios, update = rates.AtLeast(count), terms.AtLeast(count), ratios.AtLeast(count), update.AtLeast(count)
		}
		if n > 1 && (n-1)%gaussianRun(rates.Format()) == 0 {
			terms, ratios = rates.Ratio(n*n, 1).Exp(), rates.Ratio(2*n+1, 1).Exp()
		}
		visit(n, terms)
		terms.SetMul(terms, ratios)
		ratios.SetMul(ratios, update)
	}
}

// theta returns Σ χ(n)·n^a·exp(−rates[k]·n²).
func (g gaussians) theta(ctx context.Context, loop parallel.Loop, chi *Function) (vecball.Vector, error) {
	f := g.rates.Format()
	twist, totals := chi.twist(f, g.last), make([]vecball.Vector, loop.Steps)
	err := parallel.Each(ctx, loop, func(step int) error {
		first := step*gaussianStep + 1
		ns := run(first, 1, min(gaussianStep, g.last+1-first))
		factors := twist.at(ns)
		if chi.chi.Parity() == 1 {
			factors.SetMul(factors, f.Ints(ns))
		}
		g.walk(step, func(n int, terms vecball.Vector) {
			if n == first {
				totals[step] = f.Zeros(terms.Len())
			}
			if sum := totals[step].AtLeast(terms.Len()); twist.exponent(n) >= 0 {
				sum.SetMulAdd(terms, factors.At(n-first), sum)
			}
		})
		return nil
	})
	return total(f.Zeros(g.rates.Len()), totals), err
}

// fronts returns the factor of T on each side. The first is step·(π·exp(i·angle)/q)^z/Γ(z).
func (d trapezoid) fronts(c calculation) [sides]jet {
	f, z := c.format, halved(c.vector(c.format), c.parity)
	log, inverse := f.Number(complex(0, d.angle)).Sub(logScale(f, c.modulus)), c.inverseGamma(f, direct, c.length)
	front := scaledJet{inverse.log.add(polynomial(c.length, z.Mul(log), log.Scale(0.5))), inverse.shape}.in(f).times(f.Number(complex(d.step, 0)))
	return [sides]jet{front, front.mirrored().times(f.Number(complex(0, d.angle)).Scale(complex(0.5+float64(c.parity), 0)).Exp())}
}

// rest returns what T/step leaves out on the direct side: the errors, and for ζ the geometric series of θ's constant term.
func (d trapezoid) rest(c calculation) jet {
	f := c.format
	rest := remainder(f, d.logError(c.query).Sub(logOf(d.step)), c.length)
	if c.modulus > 1 {
		return rest
	}
	half := f.Number(complex(d.step/2, 0))
	series := func(u, factor vecball.Vector) jet { // factor/(2·sinh(u·step/2))
		rise := growth(u.Mul(half).Exp(), half.Scale(0.5), c.length)
		fall := growth(rise[0].Inv().Neg(), half.Scale(-0.5), c.length)
		return polynomial(c.length, factor).div(rise.add(fall))
	}
	z := halved(c.vector(f), 0)
	return rest.add(series(z.Shift(-0.5), f.Number(complex(0, -d.angle/2)).Exp().Scale(0.5))).add(series(z, f.Number(-0.5)))
}

// firsts returns exp(x_0·z) at the points of each side.
func (d trapezoid) firsts(c calculation) (firsts [sides]vecball.Vector) {
	for side := range c.distinctSides() {
		firsts[side] = halved(c.side(side).vector(c.format), c.parity).Scale(complex(d.step/2, 0)).Exp()
	}
	firsts[dual] = firsts[c.distinctSides()-1]
	return firsts
}

func (d trapezoid) prepare(c calculation) summer {
	g, fronts, rest, firsts := d.gaussians(c), d.fronts(c), d.rest(c), d.firsts(c)
	halves := c.format.Count(d.step/4, d.step/2, g.rates.Len())
	return func(ctx context.Context, chi *Function) (sums [sides]jet, err error) {
		samples, err := g.theta(ctx, c.loop(g.steps(), c.sumNanos), chi)
		if err != nil {
			return sums, err
		}
		moments := polynomial(c.length, samples)
		for k := 1; k < c.length; k++ {
			moments[k] = moments[k-1].Mul(halves).Ratio(1, k)
		}
		for side, first := range firsts[:c.distinctSides()] {
			ratio := first.Mul(first)
			sums[side] = make(jet, c.length)
			if err := parallel.Each(ctx, c.loop(c.length, 0), func(k int) error {
				sums[side][k] = ratio.Horner(moments[k]).Mul(first)
				return nil
			}); err != nil {
				return sums, err
			}
		}
		return [sides]jet{sums[direct].add(rest).mul(fronts[direct]), sums[c.distinctSides()-1].mul(fronts[dual])}, nil
	}
}

func (d trapezoid) weigh(ctx context.Context, c calculation, add sink) (jet, error) {
	f, g, fronts := c.format, d.gaussians(c), d.fronts(c)
	xs := f.Count(d.step/2, d.step, g.rates.Len())
	var factors [sides]jet // of each sample
	for side, first := range d.firsts(c) {
		powers := first.Mul(first).Powers(xs.Len()).Mul(first)
		factors[side] = make(jet, c.length)
		for k := c.from; k < c.length; k++ {
			factors[side][k] = fronts[side].weighted(xs.Scale(0.5), k).Mul(powers)
		}
	}
	return d.rest(c).mul(fronts[direct]), c.handOut(ctx, g.steps(), c.sumNanos, add, func(step int) []batch {
		var b batch
		for n := step*gaussianStep + 1; n <= min((step+1)*gaussianStep, g.last); n++ {
			if dirichlet.GCD(uint64(n), uint64(c.modulus)) == 1 {
				b.ns = append(b.ns, n)
			}
		}
		for side := range b.weights {
			b.weights[side] = newJet(c.length, func(k int) vecball.Vector { return f.Zeros(len(b.ns) * min(max(k+1-c.from, 0), 1)) })
		}
		i, products := 0, f.Zeros(g.rates.AtLeast(g.active(step*gaussianStep+1)).Len())
		g.walk(step, func(n int, terms vecball.Vector) {
			if i == len(b.ns) || b.ns[i] != n {
				return
			}
			products = products.AtLeast(terms.Len())
			for side, weights := range b.weights {
				for k := c.from; k < c.length; k++ {
					products.SetMul(terms, factors[side][k].AtLeast(terms.Len()))
					weights[k].Put(i, products.Sum())
				}
			}
			i++
		})
		for side := 0; side < sides && c.parity == 1 && len(b.ns) > 0; side++ {
			for _, weights := range b.weights[side][c.from:] {
				weights.SetMul(weights, f.Ints(b.ns))
			}
		}
		return []batch{b}
	})
}

// logError bounds the logarithm of the error in exp(−i·angle·z)·Λ(s), for every s within Cauchy's radius of a point.
func (d trapezoid) logError(q query) ball.Real {
	const zetaTwo = 1.65
	s, parity := q.box(cauchyRadius(q.length)), float64(q.parity)
	tau, rate := s.Im.Scale(0.5), ball.Pi().Scale(2).Div(ball.Exact(d.step))
	// Re z is at most x on both sides.
	x := max(s.Re.Shift(parity).Scale(0.5).Upper(), s.Re.Neg().Shift(1+parity).Scale(0.5).Upper())
	power, inner := max(ball.AddUp(x, 0.5), 1+parity/2), decay(q.modulus, d.angle)
	reach := ball.Exact(d.depth).Div(inner)
	if !(math.Abs(d.angle) < d.edge && d.edge < math.Pi/2 && d.depth >= power && reach.Sqrt().Upper() <= maxTerms) ||
		!allPositive(ball.Exact(d.step), rate.Sub(tau.Abs()).Shift(-1)) || float64(float32(d.step)) != d.step ||
		!(reach.Log().Upper() <= maxTerms*d.step) { // so that each x_k is a double
		return ball.Unknown()
	}
	truncation := reach.Log().Scale(power).Shift(-d.depth).Add(logOf(4 * zetaTwo))

	x = max(x, 1+parity/2)
	mass := ball.LogGamma(ball.ExactComplex(complex(x, 0))).Re.Sub(decay(q.modulus, d.edge).Log().Scale(x)).Add(logOf(2 * zetaTwo))
	mass = logOfSum(mass, ball.Real{}) // the 1 is for the poles of ζ
	alias := func(sign float64) ball.Real {
		gap := ball.Exact(d.edge).Shift(-sign * d.angle)
		fall := gap.Mul(rate)
		return mass.Sub(gap.Mul(tau).Scale(sign)).Sub(fall).Sub(ball.Exact(-min(fall.Lower(), 50)).Exp().Neg().Shift(1).Log())
	}
	return logOfSum(truncation, alias(1), alias(-1))
}
