package lfunction

import (
	"context"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
)

// A cutoff is the approximate functional equation with a Gaussian kernel. High up it takes
// little more than the fewest terms possible. Each side has, about its centre s and at s + e,
//
//	T(e) = Σ χ(n)·n^−s·(1/2πi)∫ g(w)·n^−w dw/(w−e) / g(e),
//	g(w) = (q/π)^{w/2}·Γ(z+w/2)/Γ(z)·exp(λw² ∓ iπw/4),   with the sign of −t.
//
// Up to n = low the integral is taken as its residue, and after n = high as 0.
// In between it is a trapezoid sum, whose 2·nodes points serve every e.
type cutoff struct {
	low, high int
	lambda    float64
	nodes     int
	reach     float64 // how far the paths move, to either side
}

// nodeLine is the real part of the nodes, which keeps them clear of the points of a vertical line.
const nodeLine = -0.25

// A gaussKernel is g on one side, in the format for phases.
type gaussKernel struct {
	z, linear, lambda vecball.Vector
	base              scaledJet // 1/Γ(z)
	bits              int
}

// inverse returns exp(w·origin)/g(w+η).
func (g gaussKernel) inverse(w vecball.Vector, origin float64, length int) scaledJet {
	a := inverseGamma(w.Scale(0.5).Add(g.z), length, g.bits)
	slope := w.MulAdd(g.lambda, g.linear)
	exponent := polynomial(length, slope.Shift(complex(-origin, 0)).MulAdd(w, g.base.log[0]), w.MulAdd(g.lambda, slope), g.lambda)
	return scaledJet{a.log.add(exponent.times(w.Format().Int(-1))), a.shape.times(g.base.shape[0].Inv())}
}

// A transition is what the terms between low and high need on one side.
type transition struct {
	nodes   shifts
	origin  float64        // about log √(low·high)
	factors vecball.Vector // g(w)·exp(−w·origin)/P at the nodes
	share   jet            // κ(e) = 1/(1 + exp(−P(e − nodeLine))), the part of the residue that the nodes leave
	inverse jet            // 1/g(e)
	err     jet            // of the paths
}

func (d cutoff) transition(c calculation, side int) (t transition) {
	f, phase, points := c.format, c.phase, c.side(side)
	s := points.centre()
	g := gaussKernel{z: halved(phase.Rat(s.Sigma, s.T), c.parity), lambda: phase.Number(complex(d.lambda, 0)), bits: c.gammaBits}
	g.linear, g.base = phase.Pi().Scale(complex(0, -0.25*float64(s.T.Sign()))).Add(logScale(phase, c.modulus).Scale(0.5)), inverseGamma(g.z, 2, g.bits)

	period := bigball.Int(int64(d.high), phase.Prec()+32).Div(bigball.Int(int64(d.low), 0)).Log()
	spacing := phase.Real(period.Inv()).Mul(phase.Pi()).Scale(2i)
	t.nodes = shifts{spacing.Scale(complex(0.5-float64(d.nodes), 0)).Shift(nodeLine), spacing, 2 * d.nodes}
	t.origin = logOf(float64(d.low)*float64(d.high)).Mid / 2
	at := g.inverse(t.nodes.vector(), t.origin, 1)
	t.factors = f.Exp(at.log[0].Neg()).Mul(f.Convert(at.shape[0]).Mul(f.Real(period)).Inv())

	e, rate := points.offsets(phase).vector(), phase.Real(period.Neg())
	logistic := growth(f.Exp(e.Shift(-nodeLine).Mul(rate)), f.Convert(rate), c.length)
	logistic[0] = logistic[0].Shift(1)
	t.share, t.inverse = polynomial(c.length, f.One()).div(logistic), g.inverse(e, 0, c.length).in(f)

	slope := g.linear.Sub(g.base.shape[1].MulAdd(g.base.shape[0].Inv(), g.base.log[1]))
	size := g.base.log[0].Add(g.base.shape[0].Log()).Sub(phase.Pi().Mul(phase.Real(bigball.FromRat(s.T, phase.Prec()).Abs())).Scale(0.25))
	t.err = remainder(f, d.logError(c.query, side, slope.Ball(0), size.Ball(0).Re), c.length)
	return t
}

func (d cutoff) prepare(c calculation) summer {
	f, front, transitions := c.format, c.front(dual), make([]transition, c.distinctSides())
	for side := range transitions {
		transitions[side] = d.transition(c, side)
	}
	return func(ctx context.Context, chi *Function) (sums [sides]jet, err error) {
		p, err := c.newPowers(ctx, chi, d.high, true, run(0, 1, len(transitions))...)
		if err != nil {
			return sums, err
		}
		for side, t := range transitions {
			var parts [3]jet
			offsets := c.side(side).offsets(f)
			for i, s := range [...]powerSum{
				{side, 0, d.low, offsets, 0, c.length}, {side, d.low, d.high, offsets, 0, c.length}, {side, d.low, d.high, t.nodes, t.origin, 1},
			} {
				if parts[i], err = p.sum(ctx, s); err != nil {
					return sums, err
				}
			}
			poles := partialFractions(parts[2][0].Mul(t.factors), t.nodes.in(f).vector(), offsets.vector(), c.length)
			sums[side] = parts[0].add(parts[1].mul(t.share)).add(poles.add(t.err).mul(t.inverse))
		}
		sums[dual] = sums[len(transitions)-1].mul(front)
		return sums, nil
	}
}

// partialFractions returns Σ c_k/(w_k − e − η). It brings groups of terms over one denominator, which spares most inverses.
func partialFractions(c, w, e vecball.Vector, length int) jet {
	f := c.Format()
	if e.Len() == 1 {
		inverse := w.Sub(e).Inv()
		return newJet(length, func(int) vecball.Vector {
			c = c.Mul(inverse)
			return c.Sum()
		})
	}
	const group = 16
	sum, gap := polynomial(length, f.Zeros(1)), f.Zeros(e.Len())
	for first := 0; first < w.Len(); first += group {
		above := newJet(length, func(int) vecball.Vector { return f.Zeros(e.Len()) })
		below := newJet(length, func(k int) vecball.Vector { return f.Int(1 - min(k, 1)).Clone(e.Len()) })
		unit := f.Number(complex(1/(w.Ball(first).Abs().Mid+e.Ball(0).Abs().Mid), 0)) // keeps the products in range
		scaled := e.Mul(unit)
		for i := first; i < min(first+group, w.Len()); i++ {
			gap.SetSub(scaled, w.At(i).Mul(unit))
			for k, weight := length-1, c.At(i).Mul(unit); k >= 0; k-- {
				above[k].SetMul(above[k], gap)
				above[k].SetMulAdd(below[k], weight, above[k])
				if below[k].SetMul(below[k], gap); k > 0 {
					above[k].SetMulAdd(above[k-1], unit, above[k])
					below[k].SetMulAdd(below[k-1], unit, below[k])
				}
			}
		}
		sum = sum.add(above.div(below))
	}
	return sum.times(f.Int(-1))
}

func (d cutoff) weigh(ctx context.Context, c calculation, add sink) (jet, error) {
	f, rest := c.format, polynomial(c.length, c.format.Zeros(1))
	p, err := c.newPowers(ctx, nil, d.high, true, run(0, 1, c.distinctSides())...)
	if err != nil {
		return nil, err
	}
	for side := range sides {
		t, front := d.transition(c, side), c.front(side)
		outer, nodes := front.mul(t.inverse), t.nodes.in(f)
		rest = rest.add(t.err.mul(outer))
		// Coefficient k of outer/(w − η) is that of k − 1, plus outer[k], over w.
		inverse, quotient := nodes.vector().Inv(), f.Zeros(1)
		factors := newJet(c.length, func(k int) vecball.Vector {
			quotient = quotient.Add(outer[k]).Mul(inverse)
			return quotient.Mul(t.factors)
		})
		if err := p.weigh(ctx, side, 0, d.low, front, add, nil); err != nil {
			return nil, err
		}
		if err := p.weigh(ctx, side, d.low, d.high, front.mul(t.share), add, func(_ []int, logs vecball.Vector) jet {
			x, sums := f.Number(complex(t.origin, 0)).Sub(logs), make(jet, c.length)
			first, ratio := x.Mul(nodes.first).Exp(), x.Mul(nodes.step).Exp()
			for k := c.from; k < c.length; k++ {
				sums[k] = ratio.Horner(factors[k]).Mul(first)
			}
			return sums
		}); err != nil {
			return nil, err
		}
	}
	return rest, nil
}

// logError bounds the logarithm of the sum over n of n^−σ times the error in the integral, for every e within
// Cauchy's radius of a point. slope is g′(0), and size is log(exp(−π|t|/4)/|Γ(z)|).
func (d cutoff) logError(q query, side int, slope ball.Complex, size ball.Real) ball.Real {
	const zetaTwo = 1.65
	pi, points := ball.Pi(), q.side(side)
	s := only(points.centre()).box(0)
	e := points.box(cauchyRadius(q.length)).Sub(s)
	height, lambda, reach := s.Im.Abs(), ball.Exact(d.lambda), ball.Exact(d.reach)
	line := max(s.Re.Neg().Shift(2).Upper(), ball.AddUp(e.Re.Mag(), 1)) // where the integral starts out
	gap := ball.Ratio(int64(d.high), int64(d.low)).Log().Scale(0.5)
	top, centre := pi.Scale(float64(d.nodes)).Div(gap), logOf(float64(d.low)).Add(gap)

	// On |Im w| ≤ top, log|g(w)| ≤ centre·x + rise·x² − fall·y² + drift.
	inverse := height.Sub(top).Scale(0.5).Inv()
	curvature := inverse.Scale(2.5).Shift(1).Mul(inverse).Scale(0.125)
	drift := slope.Sub(ball.Complex{Re: centre}).Abs().Sqr().Div(curvature)
	rise, fall := lambda.Add(curvature.Scale(1.25)), lambda.Sub(curvature.Scale(1.25))

	// On Re w = line, Stirling's bound gives log|g(w)| ≤ peak + tilt·|y| − λy².
	z := ball.Complex{Re: s.Re.Shift(line).Shift(float64(q.parity)), Im: s.Im}.Scale(ball.Exact(0.5))
	power := z.Re.Shift(-0.5)
	tilt := power.Div(z.Abs().Scale(2))
	peak := ball.Int(int64(q.modulus)).Div(pi).Log().Scale(0.5).Add(lambda.Scale(line)).Scale(line)
	peak = peak.Add(power.Mul(z.Abs().Log())).Add(size).Add(logOf(3)) // √(2π)·e^{1/6} < 3

	across, above, steep := reach.Shift(-e.Re.Mag()), top.Shift(-e.Im.Mag()), lambda.Mul(top).Scale(2).Sub(tilt)
	if !allPositive(fall, gap.Sub(rise.Mul(reach)), reach.Shift(-line), gap.Mul(reach.Shift(nodeLine)).Shift(-0.5),
		height.Sub(top), above.Shift(-1), steep) {
		return ball.Unknown()
	}
	near := centre.Add(gap).Scale(line).Add(drift).Sub(gap.Scale(2 * nodeLine))
	upright := near.Add(rise.Mul(reach).Sub(gap).Mul(reach)).Add(top.Scale(8).Div(across).Log())
	level := near.Sub(fall.Mul(top.Sqr())).Add(reach.Scale(4).Div(above).Log())
	ends := peak.Add(tilt.Sub(lambda.Mul(top)).Mul(top)).Add(ball.Exact(2).Div(steep).Log())
	total := logOfSum(upright, level, ends).Add(ball.Exact(zetaTwo).Div(pi.Scale(2)).Log())
	if q.modulus == 1 && side == direct {
		total = logOfSum(total, d.logPoles(s, size))
	}
	return total
}

// logPoles bounds the logarithm of the residues at the poles of Λ for ζ, at 0 and 1.
func (d cutoff) logPoles(s ball.Complex, size ball.Real) ball.Real {
	gaussian := s.Re.Abs().Shift(1).Sqr().Sub(s.Im.Sqr()).Scale(d.lambda)
	return gaussian.Add(size).Add(s.Re.Scale(0.5).Mul(ball.Pi().Log())).Add(logOf(2))
}
