package upsample

import "math"

// This file guesses the roots of polynomials. Nothing in it is part of a proof.

// coarseStep is Halley's step for the terms up to degree 5, which gives about four digits.
func coarseStep(p *polynomial, z float64) float64 {
	w := z * z
	value := p[0] + p[1]*z + w*(p[2]+p[3]*z+w*(p[4]+p[5]*z))
	first := p[1] + 2*p[2]*z + w*(3*p[3]+4*p[4]*z+5*p[5]*w)
	half := p[2] + 3*p[3]*z + w*(6*p[4]+10*p[5]*z)
	return z - value*first/(first*first-value*half)
}

// fineStep is Halley's step, which triples the digits.
func fineStep(p *polynomial, z float64) float64 {
	value, first, second := jet(p, z)
	return z - value*first/(first*first-0.5*value*second)
}

// solve is for a guess that those steps left poor: Newton's method, kept in the bracket by bisection.
func solve(p *polynomial, b *bracket) float64 {
	lo, hi, z := b.lo, b.hi, b.z
	for range 60 {
		if !(lo <= z && z <= hi) {
			z = (lo + hi) / 2
		}
		value, derivative, _ := jet(p, z)
		if value*b.above < 0 {
			lo = z
		} else {
			hi = z
		}
		step := value / derivative
		if z -= step; math.Abs(step) < 0x1p-26 {
			break
		}
	}
	return min(max(z, b.lo), b.hi)
}
