package sample

import "github.com/grh/grh/numerics/internal/arith/kernel"

// Scratch is one worker's temporary memory. An evaluator asks for the same
// buffers in the same order for every block, and gets the same memory again.
type Scratch struct {
	owner Evaluator
	slabs [][]kernel.Vec
	next  int

	// Cache keeps tables from one of the owner's blocks to the next.
	Cache Cache
}

// A Cache is a table that an evaluator may reuse if its key is unchanged.
type Cache struct {
	Key    int
	Waves  []kernel.Wave
	Folded []kernel.FoldedWave
	Reals  []float64
}

// Begin takes back every buffer, and frees them if the evaluator changes.
func (s *Scratch) Begin(owner Evaluator) {
	if s.owner != owner {
		*s = Scratch{owner: owner}
	}
	s.next = 0
}

// Vecs returns n vectors with arbitrary contents.
func (s *Scratch) Vecs(n int) []kernel.Vec {
	if s.next == len(s.slabs) {
		s.slabs = append(s.slabs, nil)
	}
	slab := &s.slabs[s.next]
	s.next++
	if len(*slab) < n {
		// Sizes creep up with the height: leave room rather than allocate each time.
		room := n
		if *slab != nil {
			room += n / 8
		}
		*slab = nil
		*slab = kernel.AllocVecs(room)
	}
	return (*slab)[:n]
}

// Floats returns n doubles with arbitrary contents.
func (s *Scratch) Floats(n int) []float64 {
	return kernel.Floats(s.Vecs(n/Strip + 1))[:n]
}
