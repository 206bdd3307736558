package fixed

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// fill sets every limb, and gives the entries an error.
func fill(m *Matrix, entries, limbs int, limb func() float64) {
	m.Reset(entries, limbs, 0)
	for i := range m.planes {
		m.planes[i] = limb()
	}
	m.err, m.largest = 3, 1
}

// A folded product has the digits of the plain one that it stands for, and at least its error.
func TestFoldedProduct(t *testing.T) {
	const most, limbs = 1<<(LimbBits-1) - 1, 6
	random, a := rand.New(rand.NewPCG(7, 14)), New(30, 200)
	drawn := func() float64 { return float64(random.IntN(2*most) - most) }
	for _, c := range []struct {
		rows, first, taps, repeats int
		limb                       func() float64
	}{
		{2, 0, 1, 1, drawn}, {2*FoldedRows + 4, 0, 70, 1, drawn}, {4, 5, 9, 2, drawn},
		{2, 1, 999, 50, func() float64 { return float64(most - random.IntN(2)) }}, // which fills a double and an int64
	} {
		reach := c.first + c.taps - 1
		terms := 2 * (2*reach + 1)
		var left, whole Matrix
		var right [2]Matrix
		fill(&left, terms+2*c.rows, limbs, c.limb)
		for i := 0; c.repeats > 2 && i < limbs*reach; i++ { // conjugates below the centre, so that nothing cancels
			left.planes[i%limbs*left.stride+i/limbs*2+1] *= -1
		}
		fill(&whole, 2*Panel*terms, limbs, func() float64 { return 0 })
		for half := range right {
			fill(&right[half], 2*Panel*c.taps, limbs, c.limb)
			for i := range limbs * 2 * c.taps * Panel {
				limb, row, j := i%limbs, i/limbs/Panel, i/limbs%Panel
				k, part := c.first+row/2, row%2
				weight := &right[half].planes[limb*right[half].stride+Entry(2*c.taps, row, j)]
				whole.planes[limb*whole.stride+Entry(terms, 2*(reach-k)+part, half*Panel+j)] = *weight * float64(1-2*(half^part))
				whole.planes[limb*whole.stride+Entry(terms, 2*(reach+k)+part, half*Panel+j)] = *weight
			}
		}
		var got, want Product
		got.Reset(c.rows, 2, limbs, 0)
		want.Reset(c.rows, 2, limbs, 0)
		for range c.repeats {
			got.AddFolded(&left, 2*reach, 2, &right, c.first, c.taps)
			want.Add(&left, 0, 2, &whole, terms)
		}
		if share := float64(2*c.taps) / float64(2*reach+1); got.err < 0.999*share*want.err {
			t.Errorf("%d taps have the error %g, and %d have %g", 2*c.taps, got.err, 2*reach+1, want.err)
		}
		x, y := a.Ball(), a.Ball()
		for i := range c.rows * Panel {
			got.Get(a, x, i/Panel&^1, i%(2*Panel))
			want.Get(a, y, i/Panel&^1, i%(2*Panel))
			if !a.Within(x, 100) || !slices.Equal(x.words, y.words) {
				t.Fatalf("%d taps from %d: entry %d is %x, not %x", c.taps, c.first, i, x.words, y.words)
			}
		}
	}
}

// The entries are far above 1, so none of their limbs may be skipped.
func TestFoldingKeepsTheHighLimbs(t *testing.T) {
	const limbs, top = 3, 40
	var (
		left      Matrix
		right     [2]Matrix
		got, want Product
	)
	one := func() float64 { return 1 }
	fill(&left, 2, limbs, one)
	left.top, left.largest = top, 0x1p39
	fill(&right[0], 2*Panel, limbs, one)
	fill(&right[1], 2*Panel, limbs, one)
	got.Reset(1, 2, limbs, top)
	want.Reset(1, 1, limbs, top)
	got.AddFolded(&left, 0, 2, &right, 0, 1)
	if want.Add(&left, 0, 2, &right[0], 2); !slices.Equal(got.levels[:limbs+1], want.levels) {
		t.Errorf("got %v, want %v", got.levels, want.levels)
	}
}
