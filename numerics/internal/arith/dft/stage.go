package dft

import (
	"slices"

	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// stage is one pass of butterflies, with the twiddles that follow it.
type stage struct {
	kernel.Sweep
	// twiddles is nil at the end of a coprime factor. An unrolled butterfly takes them by
	// column, and any other has them applied afterwards, by position.
	twiddles []complex128
	// At most one of these is set, for a prime without an unrolled butterfly.
	roots []complex128
	rader *rader
	// half is set in the first stage of a padded convolution.
	half bool
}

// newCoprimeFactor builds the stages of one cyclic transform whose elements are inner
// apart, and its positions of inputs and results in units of inner.
func newCoprimeFactor(radices []int, inner int, nested bool) (stages cascade, in, out []int32) {
	stages = make(cascade, len(radices))
	in, out = []int32{0}, []int32{0}
	var roots []complex128
	if len(radices) > 1 {
		roots = make([]complex128, product(radices))
		Roots(roots, len(roots))
	}
	for i, radix := range slices.Backward(radices) {
		s, m := &stages[i], len(in)
		s.Sweep = kernel.Sweep{Radix: radix, Stride: m * inner, Repeat: inner}
		legs := s.chooseButterfly(nested)
		if m > 1 {
			s.fillTwiddles(roots, legs, in)
		}
		longerIn, longerOut := make([]int32, radix*m), make([]int32, radix*m)
		for k, leg := range legs {
			start := leg * int32(m) //nolint:gosec // at most maxLen
			for j := range m {
				longerIn[k*m+j], longerOut[j*radix+k] = start+in[j], start+out[j]
			}
		}
		in, out = longerIn, longerOut
	}
	return stages, in, out
}

// chooseButterfly returns the leg that holds each input, and the result of the
// same number.
func (s *stage) chooseButterfly(nested bool) (legs []int32) {
	if s.Radix > kernel.MaxRadix && !nested {
		if m := chooseMethod(s.Radix, s.Stride); m.coprimeFactors != nil {
			s.rader, legs = newRader(s.Radix, m)
			return legs
		}
	}
	if s.Radix > kernel.MaxRadix {
		s.roots = oddRoots(s.Radix)
	}
	legs = make([]int32, s.Radix)
	for k := range legs {
		legs[k] = int32(k) //nolint:gosec // a short radix
	}
	return legs
}

// oddRoots returns the table of kernel.OddSweep.
func oddRoots(n int) []complex128 {
	half := n / 2
	roots, table := make([]complex128, n), make([]complex128, 0, half*half)
	Roots(roots, n)
	for j := 1; j <= half; j++ {
		for k, jk := 1, j; k <= half; k++ {
			table = append(table, roots[jk])
			if jk += j; jk >= n {
				jk -= n
			}
		}
	}
	return table
}

// fillTwiddles gives result k of the butterfly in the column of input j of the
// remaining transform, of length m, the factor exp(2πi·jk/(Radix·m)).
func (s *stage) fillTwiddles(roots []complex128, legs, columns []int32) {
	m := len(columns)
	step := len(roots) / (s.Radix * m)
	legStep, columnStep := m, 1
	if kernel.Forward.Offers(s.Radix) {
		legStep, columnStep = 1, s.Radix-1
	}
	s.twiddles = make([]complex128, (s.Radix-1)*m)
	for j, column := range columns {
		for k := 1; k < s.Radix; k++ {
			s.twiddles[int(legs[k]-1)*legStep+int(column)*columnStep] = roots[j*k*step]
		}
	}
}

func (s *stage) span() int { return s.Radix * s.Stride }

func (s *stage) scratchLen() int {
	switch {
	case s.rader != nil:
		return s.rader.scratchLen()
	case s.roots != nil:
		return s.Radix
	default:
		return 0
	}
}

// forward runs the stage over whole spans.
func (s *stage) forward(data, scratch []kernel.Vec) {
	switch {
	case s.half:
		s.Run(kernel.HalfForward, data, s.twiddles)
	case s.twiddles != nil && kernel.Forward.Offers(s.Radix):
		s.Run(kernel.Forward, data, s.twiddles)
	case s.twiddles == nil && s.Radix <= kernel.MaxRadix:
		s.Run(kernel.Plain, data, nil)
	default:
		for span := range slices.Chunk(data, s.span()) {
			s.primeForward(span, scratch)
		}
	}
}

func (s *stage) primeForward(span, scratch []kernel.Vec) {
	switch {
	case s.rader != nil:
		for column := range s.Stride {
			s.rader.transform(span[column:], s.Stride, scratch)
		}
	case s.roots != nil:
		kernel.OddSweep(span, s.Radix/2, s.Stride, s.roots, scratch)
	default:
		s.Run(kernel.Plain, span, nil)
	}
	if s.twiddles != nil {
		kernel.Rotate(span[s.Stride:], s.twiddles, s.Repeat)
	}
}

// backward runs the transpose of forward. Only convolutions need it, and their
// twiddles all belong to unrolled butterflies.
func (s *stage) backward(data, scratch []kernel.Vec) {
	switch {
	case s.half:
		s.Run(kernel.HalfBackward, data, s.twiddles)
	case s.twiddles != nil:
		s.Run(kernel.Backward, data, s.twiddles)
	default:
		s.forward(data, scratch)
	}
}
