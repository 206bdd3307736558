package dft

import "github.com/grh/grh/numerics/internal/arith/kernel"

// rader transforms a prime length p. With g a primitive root and
// K[n] = exp(2πi·gⁿ/p),
//
//	y[g^k] = x[0] + Σ K[j+k]·x[g^j],
//
// and such a Hankel product is Fᵀ·D·F for a transform F and a diagonal D.
//
// When p−1 is smooth, F has that length. Otherwise K[n+h] = conj K[n], h = (p−1)/2,
// splits the product in two of size h: Re K on the sums x[g^j] + x[−g^j], and
// i·Im K on the differences. Each is padded to a smooth length of at least 2h.
type rader struct {
	prime, length int
	padded        bool
	stages        cascade
	spectrum      []complex128 // D, and for a padded length both, one after the other
}

// newRader also returns the leg that holds each input and result.
func newRader(prime int, m method) (*rader, []int32) {
	inner := newPlan([]int{m.length}, m.coprimeFactors, true)
	r := &rader{prime: prime, length: m.length, padded: m.padded, stages: inner.stages}
	half, position := prime/2, inner.in[0]

	// D = conj(F·conj K)/length. A padded length takes its two kernels in two lanes.
	legs := make([]int32, prime)
	work := kernel.AllocVecs(r.length + inner.ScratchLen())
	for n, power, g := 0, 1, generator(prime); n < half; n, power = n+1, power*g%prime {
		legs[power], legs[prime-power] = 1+position[n], 1+position[n+half]
		root, lane := Root(uint64(power), uint64(prime)), 0 //nolint:gosec // both are positive
		if r.padded {
			lane = 1
		}
		low, high := &work[position[n]], &work[position[n+half]]
		low.Re[0], low.Im[lane] = real(root), -imag(root)
		high.Re[0], high.Im[lane] = real(root), imag(root)
	}
	inner.Transform(work, work[r.length:])

	lanes := 1
	if r.padded {
		lanes, r.stages[0].half = 2, true
	}
	r.spectrum = make([]complex128, lanes*r.length)
	length := float64(r.length)
	for i := range r.length {
		for l := range lanes {
			r.spectrum[l*r.length+i] = complex(work[i].Re[l]/length, -work[i].Im[l]/length)
		}
	}
	return r, legs
}

func (r *rader) scratchLen() int { return len(r.spectrum) + r.stages.scratchLen() }

// transform works on the legs x[0], x[stride], ….
func (r *rader) transform(x []kernel.Vec, stride int, scratch []kernel.Vec) {
	head, rest := &x[0], x[stride:]
	work, scratch := scratch[:len(r.spectrum)], scratch[len(r.spectrum):]
	switch {
	case r.padded:
		half := r.prime / 2
		sums, differences := work[:r.length/2], work[r.length:][:r.length/2]
		kernel.SumDiff(sums, differences, 1, rest, rest[half*stride:], stride, half)
		clear(sums[half:])
		clear(differences[half:])
		r.stages.convolve(work, r.spectrum, head, scratch)
		kernel.SumDiff(rest, rest[half*stride:], stride, sums, differences, 1, half)
	case stride == 1:
		r.stages.convolve(rest[:r.length], r.spectrum, head, scratch)
	default:
		kernel.Move(work, 1, rest, stride, r.length)
		r.stages.convolve(work, r.spectrum, head, scratch)
		kernel.Move(rest, stride, work, 1, r.length)
	}
}
