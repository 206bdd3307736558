package dft

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

const (
	// underflow bounds what all underflows together add to a result, and their
	// share of the relative error of a spectrum.
	underflow = 0x1p-900

	// maxNorm keeps every intermediate value finite.
	maxNorm = 0x1p900
)

// Error bounds the modulus of the error of every result of Transform, in a lane
// whose input has a 2-norm of at most norm. It is +Inf if norm is not a number
// in [0, 2^900].
func (p *Plan) Error(norm float64) float64 {
	if !(norm >= 0 && norm <= maxNorm) {
		return math.Inf(1)
	}
	return ball.AddUp(ball.MulUp(p.gain, norm), underflow)
}

// rounding describes a computed transform of length n with input x. Each result
// is off by at most peak·‖x‖₁ ≤ peak·√n·‖x‖₂, and the vector of results by at most
// norm·√n·‖x‖₂ in the 2-norm. Rader's method meets only the second form of the
// first bound, and never runs inside a convolution, which needs the others.
type rounding struct{ peak, norm float64 }

func (a rounding) then(b rounding) rounding {
	return rounding{ball.Compound(a.peak, b.peak), ball.Compound(a.norm, b.norm)}
}

// elementwise describes a step that changes each element by a relative error.
func elementwise(relative float64) rounding { return rounding{relative, relative} }

func sqrtUp(n int) float64 { return ball.Int(int64(n)).Sqrt().Upper() }

func (c cascade) rounding() rounding {
	var total rounding
	for i := range c {
		total = total.then(c[i].rounding())
	}
	return total
}

func (s *stage) rounding() rounding {
	var r rounding
	switch {
	case s.rader != nil:
		r = rounding{peak: s.rader.peakError(), norm: math.Inf(1)}
	case s.roots != nil:
		r = oddRounding(s.Radix, RootError)
	default:
		r = unrolledRounding(s.Radix)
	}
	if s.twiddles != nil {
		r = r.then(elementwise(ball.Compound(RootError, kernel.MulError)))
	}
	return r
}

func unrolledRounding(radix int) rounding {
	first, second := kernel.Factors(radix)
	switch {
	case radix == 2:
		return elementwise(unit)
	case first == 0:
		return oddRounding(radix, unit)
	}
	r := unrolledRounding(first).then(unrolledRounding(second))
	// The twiddle inside radix 4 is i, which is exact.
	if second%first == 0 && radix != 4 {
		r = r.then(elementwise(ball.RoundingError(3)))
	}
	return r
}

// oddRounding covers the butterfly that pairs x[j] with x[n−j]. A term meets one
// rounding in its pair, at most (n−1)/2 in a chain, and one at the end.
func oddRounding(n int, rootError float64) rounding {
	peak := ball.MulUp(sqrtUp(2), ball.Compound(ball.RoundingError(n/2+2), rootError))
	return rounding{peak, ball.MulUp(sqrtUp(n), peak)}
}

// peakError follows Percival's argument: Cauchy–Schwarz turns the 2-norm errors of
// the two spectra into a 1-norm error of their product.
func (r *rader) peakError() float64 {
	inner := r.stages.rounding()
	spectrum := ball.Compound(directRootError, inner.norm, unit, underflow)
	// The additions: split, head or sum of the first block, and merge.
	additions := ball.RoundingError(r.stages[len(r.stages)-1].Radix + 2)
	peak := ball.Compound(spectrum, inner.norm, kernel.MulError, inner.peak, additions)
	if r.padded {
		peak = ball.MulUp(sqrtUp(2), peak)
	}
	return peak
}
