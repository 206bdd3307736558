package hurwitz

import (
	"math/bits"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/family"
)

// batch is the number of residues that are evaluated together, with their mirror images.
const batch = 128

// A slab lists the inputs of one slab of the transform.
type slab struct {
	residues []int32    // its units r ≤ q/2, ascending
	columns  [][2]int32 // of r and of q − r
}

func newSlabs(f *family.Family) []slab {
	length := f.Split.SlabLen
	half := (length + 1) / 2
	residues, columns := kernel.Make[int32](half*f.Slabs), kernel.Make[[2]int32](half*f.Slabs)
	columns[0][1] = int32(length) // ζ's one class has no mirror image: send it to a spare column

	// A slab that holds r holds q − r, so its units are symmetric too.
	seen := make([]int, f.Slabs)
	for term := range f.Terms(int(f.Modulus)) {
		at, column := uint32(term.Bin)/uint32(length), uint32(term.Bin)%uint32(length)
		first, i := int(at)*half, seen[at]
		if seen[at]++; i < half {
			residues[first+i], columns[first+i][0] = int32(term.N), int32(column)
			continue
		}
		if i = first + length - 1 - i; uint64(residues[i])+term.N != f.Modulus {
			panic("hurwitz: a residue and its mirror image are in different slabs")
		}
		columns[i][1] = int32(column)
	}
	slabs := make([]slab, f.Slabs)
	for i := range slabs {
		slabs[i] = slab{residues[i*half:][:half], columns[i*half:][:half]}
	}
	return slabs
}

// eachDirect visits the terms that the leaves leave to each residue, in the order
// in which a filler takes them, with the columns of their class and of its mirror image.
func (t *tree) eachDirect(slabs []slab, visit func(n int, own, mirror int32)) {
	last := 0 // no residue from here on has any
	for _, leaf := range t.leaves {
		if leaf.from != [2]int{} {
			last = leaf.end()
		}
	}
	for _, s := range slabs {
		leaves := t.leaves
		for i := 0; i < len(s.residues) && int(s.residues[i]) < last; i++ {
			r := int(s.residues[i])
			for r >= leaves[0].end() {
				leaves = leaves[1:]
			}
			for side, count := range leaves[0].from {
				for k := range count {
					visit(t.class(r, side)+k*t.q, s.columns[i][side], s.columns[i][1-side])
				}
			}
		}
	}
}

// A slabFiller sets the inputs of the slabs, one after another.
type slabFiller struct {
	*expansion
	leafAt  []int32 // by residue, without its last shift bits
	shift   int
	fetched int32               // of the polynomials, so far
	waves   []kernel.FoldedWave // of the direct terms that are still to come
}

// A leafSpan is what a slabFiller needs of a leaf.
type leafSpan struct {
	centre, direct int32
	first, terms   int32 // of its polynomials
	scale          float64
}

func newLeafSpan(leaf *node, first, terms int) leafSpan {
	return leafSpan{int32(leaf.centre), int32(leaf.from[0] + leaf.from[1]), int32(first), int32(terms), 1 / float64(max(leaf.reach, 1))}
}

func newSlabFiller(e *expansion) *slabFiller {
	f := &slabFiller{expansion: e, shift: bits.Len(uint(e.narrowest))}
	// A node starts and ends at multiples of twice its reach.
	for i, leaf := range e.leaves {
		for len(f.leafAt) < leaf.end()>>f.shift {
			f.leafAt = append(f.leafAt, int32(i))
		}
	}
	return f
}

// fetchAhead is how many coefficients are fetched beyond the first of the leaf in use.
const fetchAhead = 72

// setPoints places some residues in their leaves, and returns the number of their direct terms.
func (f *slabFiller) setPoints(points []kernel.Point, residues []int32) int {
	spans, leafAt, shift, fetched, direct := f.spans, f.leafAt, f.shift&31, f.fetched, int32(0)
	for i, r := range residues[:len(points)] {
		at, p := &spans[leafAt[r>>shift]], &points[i]
		fetched = min(max(fetched+kernel.PointFetch, at.first+2*at.terms), at.first+fetchAhead)
		p.First, p.Terms, p.Fetch, direct = at.first, at.terms, fetched, direct+at.direct
		p.X = float64(r-at.centre) * at.scale // exact, as the reach is a power of two
	}
	f.fetched = fetched
	return int(direct)
}

func (f *slabFiller) fill(dst []kernel.Vec, from slab, s *strip) {
	var points [batch]kernel.Point
	for first := 0; first < len(from.residues); first += batch {
		n := min(batch, len(from.residues)-first)
		direct := f.setPoints(points[:n], from.residues[first:])
		kernel.HornerPairs(dst, from.columns[first:][:n], points[:n], f.polynomials)
		kernel.FoldWaves(dst, f.waves[:direct], &s.t[0], &s.mix)
		f.waves = f.waves[direct:]
	}
}
