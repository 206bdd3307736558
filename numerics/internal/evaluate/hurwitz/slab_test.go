package hurwitz

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/evaluate/window"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// The window takes the transform whole. The moduli have one slab or several, and
// columns that are all wanted, partly wanted or nearly all unwanted.
func TestEverySampleOfASplitTransform(t *testing.T) {
	for _, c := range []struct {
		modulus, label uint64
		slabs          int
	}{{3 * 1009, 0, 1}, {12301, 0, 3}, {3 * 11 * 1051, 0, 5}, {12301, 2, 3}} {
		f, err := family.Whole(c.modulus, c.label)
		if err != nil || f.Slabs != c.slabs {
			t.Fatalf("%+v: %d slabs, %v", c, f.Slabs, err)
		}
		grid := sampletest.Grid(f, 400, 0.125, 1e-9)
		want := sampletest.Block(f, grid, 400, 2*sample.Strip)
		if err := window.New(f, grid).Fill(t.Context(), want, new(sample.Scratch)); err != nil {
			t.Fatal(err)
		}
		e, scratch := New(f, grid), new(sample.Scratch)
		for mode := range 4 {
			single := mode%2 == 1
			e.tiling.frugal = mode >= 2 // the last strip then takes two rounds
			block := sampletest.Block(f, grid, 400, want.Len)
			if block.Single = single; single {
				block.Values = block.Values[:len(block.Values)/2]
			}
			if err := e.Fill(t.Context(), block, scratch); err != nil {
				t.Fatal(err)
			}
			values, rough, worst := make([]float64, want.Len), make([]float32, want.Len), 0.0
			for row := range f.Rows {
				block.Read(values, rough, row, 0)
				for j, got := range values {
					gap, room := math.Abs(got-*sampletest.Value(want, row, j)), want.Radius[0]+block.Radius[j/sample.Strip]
					if worst = max(worst, gap); !(gap <= room+block.Rounding()*math.Abs(got) && room < 1e-7) || rough[j] != float32(got) {
						t.Fatalf("%+v, single %t: sample %d of row %d is off by %g, with radii of %g", c, single, j, row, gap, room)
					}
				}
			}
			if single && worst < 1e-8 {
				t.Errorf("%+v: single precision should dominate, but the error is only %g", c, worst)
			}
		}
	}
}

// Every term up to the series must be taken exactly once, and expanded only where it is slow enough.
func TestATreeTakesEveryTermOnce(t *testing.T) {
	for _, q := range []int{4, 16, 63, 64, 65, 101, 256} {
		for widest := 1; 4*widest <= q; widest *= 2 {
			for _, slowness := range []int{2, 7, 40} {
				tree, taken := newTree(design{summed: 10, terms: 2, slowness: slowness, widest: widest, narrowest: min(widest, 2)}, uint64(q)), map[[3]int]int{}
				for _, n := range tree.nodes {
					for side, from := range n.from {
						if nearest := tree.class(n.centre, side) + from*q; nearest < n.reach*slowness || n.centre >= q || n.depth > tree.levels() {
							t.Fatalf("q = %d, %+v: %+v", q, tree.design, n)
						}
						if n.isLeaf {
							from = 0
						}
						for i := from * 2 * n.reach; i < n.to[side]*2*n.reach; i++ {
							taken[[3]int{n.centre - n.reach + i%(2*n.reach), side, i / (2 * n.reach)}]++
						}
					}
				}
				for _, n := range tree.leaves {
					if n.from[0]+n.from[1] > tree.mostDirect(q) {
						t.Fatalf("q = %d, %+v: %+v has too many direct terms", q, tree.design, n)
					}
				}
				for i := range 20 * (q/2 + 1) {
					if term := [3]int{i / 20, i % 2, i / 2 % 10}; taken[term] != 1 {
						t.Fatalf("q = %d, %+v: the term %v is taken %d times", q, tree.design, term, taken[term])
					}
				}
			}
		}
	}
}
