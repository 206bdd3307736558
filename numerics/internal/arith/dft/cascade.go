package dft

import "github.com/grh/grh/numerics/internal/arith/kernel"

// cascade is a list of stages, outermost first. The stride of each is the span
// of the next, so the blocks that a stage leaves are independent.
type cascade []stage

// leafLen is the number of Vecs that stay in the first-level cache.
const leafLen = 256

func (c cascade) scratchLen() int {
	n := 0
	for i := range c {
		n = max(n, c[i].scratchLen())
	}
	return n
}

// chunk returns how much of n elements the first stage takes at a time: one
// span, or as many as fit the cache.
func (c cascade) chunk(n int) int {
	if n <= leafLen {
		return n
	}
	span := c[0].span()
	if 2*span > leafLen {
		return span
	}
	return leafLen / span * span
}

// forward transforms whole spans, depth first.
func (c cascade) forward(data, scratch []kernel.Vec) {
	if len(c) == 0 {
		return
	}
	for size := c.chunk(len(data)); len(data) > 0; {
		part := data[:min(size, len(data))]
		c[0].forward(part, scratch)
		c[1:].forward(part, scratch)
		data = data[len(part):]
	}
}

// convolve applies Fᵀ·diag(spectrum)·F to whole spans, where F is forward. A
// non-nil head is exchanged with the first span: it gains the sum of that
// span's inputs, and each of the span's results gains its old value.
func (c cascade) convolve(data []kernel.Vec, spectrum []complex128, head *kernel.Vec, scratch []kernel.Vec) {
	s := &c[0]
	if len(c) == 1 {
		if head == nil {
			s.Run(kernel.Sandwich, data, spectrum)
			return
		}
		// The sum of the first block is frequency 0, and a constant added to
		// that block afterwards is a constant added to frequency 0.
		old := *head
		kernel.SumInto(head, data[:s.Radix])
		s.Run(kernel.Sandwich, data, spectrum)
		kernel.AddToEach(data[:s.Radix], &old)
		return
	}
	for size := c.chunk(len(data)); len(data) > 0; head = nil {
		part := data[:min(size, len(data))]
		s.forward(part, scratch)
		c[1:].convolve(part, spectrum, head, scratch)
		s.backward(part, scratch)
		data, spectrum = data[len(part):], spectrum[len(part):]
	}
}
