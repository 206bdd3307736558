package sample

import (
	"cmp"
	"context"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/parallel"
	"github.com/grh/grh/numerics/internal/pool"
)

// Scratch is one worker's temporary memory. An evaluator asks for the same
// buffers in the same order for every block, and gets the same memory again.
type Scratch struct {
	owner Evaluator
	slabs [][]kernel.Vec
	next  int

	// Cache keeps tables from one of the owner's blocks to the next.
	Cache Cache

	// Helpers, if set, keeps the memory of the workers that help with a block.
	Helpers *pool.Pool[*Scratch]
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
		*s = Scratch{owner: owner, Helpers: s.Helpers}
	}
	s.next = 0
}

// Share runs a loop of the owner. One worker goes on with this scratch, and each other gets its own.
func (s *Scratch) Share(ctx context.Context, loop parallel.Loop, start func(*Scratch) func(step int) error) error {
	var (
		mu      sync.Mutex
		taken   bool
		helpers []*Scratch
	)
	spare := cmp.Or(s.Helpers, new(pool.Pool[*Scratch]))
	next := func() *Scratch {
		mu.Lock()
		defer mu.Unlock()
		if !taken {
			taken = true
			return s
		}
		own := cmp.Or(spare.Get(), new(Scratch))
		own.Begin(s.owner)
		helpers = append(helpers, own)
		return own
	}
	before := s.next
	loop.Keeper = "sampler"
	err := parallel.For(ctx, loop, func() func(int) error { return start(next()) })
	for _, own := range helpers {
		spare.Put(own)
	}
	s.next = before
	return err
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
