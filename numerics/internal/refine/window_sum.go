package refine

import (
	"context"
	"math/bits"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/parallel"
)

// A dirichletSummer computes Σ χ(n)·n^{−1/2−σ−iw} for several characters and equally spaced w.
//
// Each w is an anchor plus or minus an offset, which is an odd number of half steps. So the sums
// are a product of two matrices: the terms at the anchors, and the parts of n^{−i·offset}.
type dirichletSummer struct {
	design       *windowDesign
	wide, narrow *fixed.Arith

	anchors, offsets int
	left, right      *fixed.Matrix
	product, smooth  *fixed.Product // the second holds the other factor, if there are two

	logN, wave                                  *fixed.Ball // wide
	half, step, value, term, turn, above, below *fixed.Ball // narrow
	waves                                       []fixed.Ball
}

func newDirichletSummer(d *windowDesign, wide, narrow *fixed.Arith, space *Refiner) *dirichletSummer {
	s := &dirichletSummer{design: d, wide: wide, narrow: narrow, left: &space.left, right: &space.right, product: &space.sums, smooth: &space.smooth, logN: wide.Ball(), wave: wide.Ball()}
	for _, x := range []**fixed.Ball{&s.half, &s.step, &s.value, &s.term, &s.turn, &s.above, &s.below} {
		*x = narrow.Ball()
	}
	return s
}

// sum computes the sums at that many ordinates, from first, in ticks.
func (s *dirichletSummer) sum(ctx context.Context, characters *batch, first int64, samples int) error {
	d := s.design
	s.anchors, s.offsets = split(len(characters.exponents), samples)
	if len(s.waves) < s.anchors {
		s.waves = s.narrow.Balls(s.anchors)
	}

	// −(1/2 + σ + i·anchor), in half ticks.
	exponent := s.wide.Ball()
	s.wide.SetInt(exponent, -int64((1+2*d.shift)/tick), -2*first-int64(2*s.offsets-1)*d.step, -tickBits-1)

	if !d.factored {
		return s.sumAll(ctx, s.product, characters, exponent, every, d.sumNanos)
	}
	if err := s.sumAll(ctx, s.product, characters, exponent, isRough, d.sumNanos); err != nil {
		return err
	}
	return s.sumAll(ctx, s.smooth, characters, exponent, isSmooth, 0)
}

// sumAll sets a product to the sums over some n, which take about that long. A long
// sum is cut into ranges of n, whose products are added up exactly.
func (s *dirichletSummer) sumAll(ctx context.Context, product *fixed.Product, characters *batch, exponent *fixed.Ball, wanted func(int) bool, nanos float64) error {
	const termsPerStep, mostTermSteps = 2048, 1 << 14
	d := s.design
	loop := parallel.Loop{Steps: max(min(int(nanos/(4*stepNanos)), d.terms/termsPerStep, mostTermSteps), 1), Bytes: int64(d.bytes), Seconds: nanos / 1e9}
	if loop.Steps == 1 {
		return parallel.Each(ctx, loop, func(int) error { return s.sumSome(ctx, product, characters, exponent, wanted, 1, d.terms) })
	}
	var adding sync.Mutex
	s.clear(product, characters)
	return parallel.For(ctx, loop, func() func(int) error {
		wide, narrow, _ := d.formats()
		own := newDirichletSummer(d, wide, narrow, new(Refiner))
		own.anchors, own.offsets, own.waves = s.anchors, s.offsets, narrow.Balls(s.anchors)
		values := characters.in(narrow)
		return func(step int) error {
			err := own.sumSome(ctx, own.product, values, exponent, wanted, d.terms*step/loop.Steps+1, d.terms*(step+1)/loop.Steps)
			adding.Lock()
			defer adding.Unlock()
			product.AddProduct(own.product)
			return err
		}
	})
}

func (s *dirichletSummer) clear(product *fixed.Product, characters *batch) {
	product.Reset(2*len(characters.exponents)*s.anchors, 2*s.offsets/fixed.Panel, s.design.sumLimbs, 2)
}

// Each n is in one way the product of a smooth number and a rough one.
func isRough(n int) bool { return n%2 != 0 && n%3 != 0 && n%5 != 0 }

func isSmooth(n int) bool {
	n >>= bits.TrailingZeros(uint(n))
	for n%3 == 0 {
		n /= 3
	}
	for n%5 == 0 {
		n /= 5
	}
	return n == 1
}

// sumSome sets a product to the sums over some n from first to last.
func (s *dirichletSummer) sumSome(ctx context.Context, product *fixed.Product, characters *batch, exponent *fixed.Ball, wanted func(int) bool, first, last int) error {
	d, rows := s.design, 2*len(characters.exponents)*s.anchors
	s.clear(product, characters)
	for chunk, next := make([]int, 0, d.chunkTerms()), first; next <= last && ctx.Err() == nil; {
		if chunk, next = characters.units(chunk, next, min(max(d.chunkEnd(next), next), last), wanted); len(chunk) == 0 {
			continue
		}
		rowStep := len(chunk) | 8 // rows that do not collide in the cache
		s.left.Reset(rows*rowStep, d.sumLimbs, 1)
		s.right.Reset(2*s.offsets*len(chunk), d.sumLimbs, 1)
		for k, n := range chunk {
			s.fillWaves(n, exponent, k, len(chunk))
			residue := characters.residue(n)
			for i := range characters.exponents {
				chi, isOne := characters.value(i, residue)
				s.putTerms(chi, isOne, 2*i*s.anchors*rowStep+k, rowStep)
			}
		}
		product.Add(s.left, 0, rowStep, s.right, len(chunk))
	}
	return ctx.Err()
}

// fillWaves puts the offsets of n in a row of the right matrix, and its powers at the anchors in waves.
func (s *dirichletSummer) fillWaves(n int, exponent *fixed.Ball, row, rows int) {
	wide, a := s.wide, s.narrow
	wide.LogInt(s.logN, int64(n))
	wide.Mul(s.wave, s.logN, exponent)
	a.Exp(&s.waves[0], wide, s.wave)
	wide.Scale(s.wave, s.logN, -s.design.step, -tickBits-1)
	wide.MulI(s.wave, s.wave)
	a.Exp(s.half, wide, s.wave)

	a.Mul(s.step, s.half, s.half)
	a.Copy(s.value, s.half)
	for offset := range s.offsets {
		if offset > 0 {
			a.Mul(s.value, s.value, s.step)
		}
		s.right.Put(fixed.Entry(rows, row, 2*offset), fixed.Entry(rows, row, 2*offset+1), a, s.value)
	}
	a.Mul(s.step, s.value, s.half)
	a.Mul(s.step, s.step, s.step) // from one anchor to the next
	for anchor := 1; anchor < s.anchors; anchor++ {
		a.Mul(&s.waves[anchor], &s.waves[anchor-1], s.step)
	}
}

// putTerms puts the waves, times a root of unity, down a column of the left matrix.
func (s *dirichletSummer) putTerms(chi *fixed.Ball, isOne bool, entry, rowStep int) {
	for anchor := range s.anchors {
		term := &s.waves[anchor]
		if !isOne {
			s.narrow.Mul(s.term, term, chi)
			term = s.term
		}
		s.left.Put(entry, entry+rowStep, s.narrow, term)
		entry += 2 * rowStep
	}
}

// each visits the sums of one character at every sample, and at a few more, in no order.
// The visitor may overwrite the sum.
func (s *dirichletSummer) each(character int, visit func(sample int, sum *fixed.Ball)) {
	a := s.narrow
	for anchor := range s.anchors {
		row, middle := 2*(character*s.anchors+anchor), (2*anchor+1)*s.offsets
		for offset := range s.offsets {
			s.pair(s.above, s.below, s.product, row, offset)
			if s.design.factored {
				s.pair(s.term, s.value, s.smooth, row, offset)
				a.Mul(s.above, s.above, s.term)
				a.Mul(s.below, s.below, s.value)
			}
			visit(middle+offset, s.above)
			visit(middle-1-offset, s.below)
		}
	}
}

// pair takes from a product the sums at an offset on either side of an anchor.
func (s *dirichletSummer) pair(above, below *fixed.Ball, product *fixed.Product, row, offset int) {
	a := s.narrow
	product.Get(a, below, row, 2*offset)
	product.Get(a, s.turn, row, 2*offset+1)
	a.MulI(s.turn, s.turn)
	a.Add(above, below, s.turn)
	a.Sub(below, below, s.turn)
}
