package dft

import (
	"cmp"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/kernel"
)

const (
	// TileWidth is the number of columns that [Split.Across] takes at once. It is
	// odd, so that the legs of a butterfly do not share a cache set.
	TileWidth = 31

	// leastSlab is about what the second-level cache holds.
	leastSlab = 4096

	// shortAxis is the longest axis on which skipping one character pays.
	shortAxis = 6
)

// A Split is a plan that can also run in two halves, each on data that fits a
// cache. Position p is column p mod SlabLen of slab p / SlabLen. Transforming
// [Split.Within] each slab and then [Split.Across] the slabs has the results and
// the error bound of Transform, since coprime factors can run in any order.
//
// The number of slabs is odd. So inputs that differ by an element of order 2 share a slab.
type Split struct {
	*Plan
	Slabs, SlabLen int

	within, across cascade
}

// NewSplit takes the orders of [NewPlan].
func NewSplit(orders []int) *Split {
	checkOrders(orders)
	return newSplit(orders, mostSlabs(product(orders)))
}

func newSplit(orders []int, most int) *Split {
	across, within, slabs := splitLayout(orders, most)
	s := &Split{Plan: newPlan(orders, slices.Concat(across, within), false), Slabs: slabs}
	s.SlabLen = s.length / slabs
	s.setGain()
	count := 0
	for _, coprimeFactor := range across {
		count += len(coprimeFactor.radices)
	}
	s.across, s.within = slices.Clone(s.stages[:count]), s.stages[count:]
	for i := range s.across {
		sweep := &s.across[i].Sweep
		sweep.Stride, sweep.Repeat = sweep.Stride/s.SlabLen*TileWidth, sweep.Repeat/s.SlabLen*TileWidth
	}
	return s
}

// mostSlabs grows like the root of the length, because whoever fills the slabs
// reads its own tables once for each.
func mostSlabs(length int) int {
	most := 1
	for next := 2; next*leastSlab <= length && 144*next*next <= length; next++ {
		most = next
	}
	return most
}

// splitLayout takes across the slabs the odd prime powers with the greatest
// product up to most. Short axes lead within a slab, where whole parts of the
// transform belong to characters that nobody wants.
func splitLayout(orders []int, most int) (across, within []coprimeFactor, slabs int) {
	type choice struct {
		slabs  int
		orders []int
	}
	choices := []choice{{1, slices.Repeat([]int{1}, len(orders))}}
	for axis, n := range orders {
		for _, f := range factor(n) {
			power := product(radices(f))
			for _, c := range choices {
				if f.prime > 2 && n > shortAxis && c.slabs*power <= most {
					more := choice{c.slabs * power, slices.Clone(c.orders)}
					more.orders[axis] *= power
					choices = append(choices, more)
				}
			}
		}
	}
	best := slices.MaxFunc(choices, func(a, b choice) int { return cmp.Compare(a.slabs, b.slabs) })
	rest := slices.Clone(orders)
	for axis, n := range best.orders {
		rest[axis] /= n
	}
	within = layout(rest)
	rank := func(s coprimeFactor) int { return min(orders[s.axis], shortAxis+1) }
	slices.SortStableFunc(within, func(a, b coprimeFactor) int { return cmp.Compare(rank(a), rank(b)) })
	return layout(best.orders), within, best.slabs
}

// EstimateSplit is [Estimate] for [NewSplit], with the number of its slabs.
func EstimateSplit(orders []int) (nanos float64, scratchLen int, tableBytes int64, slabs int) {
	checkOrders(orders)
	across, within, slabs := splitLayout(orders, mostSlabs(product(orders)))
	nanos, scratchLen, tableBytes = estimate(slices.Concat(across, within), product(orders))
	return nanos, scratchLen, tableBytes, slabs
}

// FreeInAndOut frees the tables of In and Out.
func (s *Split) FreeInAndOut() { s.in, s.out = nil, nil }

// Within transforms one slab. Columns that are not wanted may be left unfinished.
func (s *Split) Within(slab, scratch []kernel.Vec, wanted []bool) {
	s.within.forwardSome(slab[:s.SlabLen], scratch[:s.ScratchLen()], wanted[:s.SlabLen])
}

// Across finishes any TileWidth columns. The tile holds those of the first slab,
// then those of the second, and so on.
func (s *Split) Across(tile, scratch []kernel.Vec) {
	s.across.forward(tile[:s.Slabs*TileWidth], scratch[:s.ScratchLen()])
}

// forwardSome is forward without the long spans in which no result is wanted.
func (c cascade) forwardSome(data, scratch []kernel.Vec, wanted []bool) {
	if len(c) == 0 || c[0].span() <= leafLen {
		c.forward(data, scratch)
		return
	}
	for span, first := c[0].span(), 0; first < len(data); first += span {
		if part, some := data[first:][:span], wanted[first:][:span]; slices.Contains(some, true) {
			c[0].forward(part, scratch)
			c[1:].forwardSome(part, scratch, some)
		}
	}
}

// TransformOne is Transform for a single array. It fills the lanes with slabs,
// and then with columns.
func (s *Split) TransformOne(x []complex128) {
	work, scratch := kernel.AllocVecs(max(s.SlabLen, s.Slabs*TileWidth)), kernel.AllocVecs(s.ScratchLen())
	for slabs := range slices.Chunk(x[:s.length], kernel.Lanes*s.SlabLen) {
		pack(work, slabs, s.SlabLen)
		s.within.forward(work[:s.SlabLen], scratch)
		unpack(slabs, work, s.SlabLen)
	}
	for first := 0; first < s.SlabLen && s.Slabs > 1; first += kernel.Lanes * TileWidth {
		columns := func(slab int) []complex128 {
			return x[slab*s.SlabLen+first:][:min(kernel.Lanes*TileWidth, s.SlabLen-first)]
		}
		for slab := range s.Slabs {
			pack(work[slab*TileWidth:], columns(slab), TileWidth)
		}
		s.Across(work, scratch)
		for slab := range s.Slabs {
			unpack(columns(slab), work[slab*TileWidth:], TileWidth)
		}
	}
}

// pack puts each run of n numbers in a lane of its own, and unpack undoes it.
func pack(dst []kernel.Vec, src []complex128, n int) {
	for i := range n {
		for lane, at := 0, i; at < len(src); lane, at = lane+1, at+n {
			dst[i].Re[lane], dst[i].Im[lane] = real(src[at]), imag(src[at])
		}
	}
}

func unpack(dst []complex128, src []kernel.Vec, n int) {
	for i := range n {
		for lane, at := 0, i; at < len(dst); lane, at = lane+1, at+n {
			dst[at] = complex(src[i].Re[lane], src[i].Im[lane])
		}
	}
}
