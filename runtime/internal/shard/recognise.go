package shard

import (
	"math"
	"slices"
	"sort"

	"github.com/grh/grh/numerics"
)

// A Slicing is the range of a request cut into Count slices.
type Slicing struct {
	Count       int
	whole       numerics.Request
	costMeasure *costMeasure
}

// Recognise returns the slicing of a request of which some ranges are slices, if there is one.
func Recognise(whole numerics.Request, ranges [][2]numerics.Decimal) (Slicing, bool) {
	if len(ranges) == 0 || whole.Height.Cmp(whole.From) <= 0 || beyondLimit(whole) {
		return Slicing{}, false
	}
	// The shortest is a single slice, if any is. Rounding moves each of its ends by up to half
	// a hundredth of the mean length, which in the dearest cell is a far greater share of its cost.
	const most, slack = 1_000_000, 0.5
	u, share := newCostMeasure(whole, 1), 1.0
	for _, r := range ranges {
		share = min(share, u.share(r[1])-u.share(r[0]))
	}
	if !(share*most > 1-slack) {
		return Slicing{}, false
	}
	likeliest := int(math.Round(1 / share))
	for off := range 2*min(int(slack*float64(likeliest)), 2000) + 1 { // 0, +1, −1, +2 and so on
		s := Slicing{Count: likeliest + (off+1)/2*(off%2*2-1), whole: whole}
		if s.Count < 2 || s.Count > most {
			continue
		}
		s.costMeasure = newCostMeasure(whole, s.Count)
		if !slices.ContainsFunc(ranges, func(r [2]numerics.Decimal) bool { return !s.isCut(r[0]) || !s.isCut(r[1]) }) {
			return s, true
		}
	}
	return Slicing{}, false
}

func (s Slicing) isCut(t numerics.Decimal) bool { return s.top(s.Below(t)) == t }

// Below returns the number of slices that end at t or below.
func (s Slicing) Below(t numerics.Decimal) int {
	return sort.Search(s.Count, func(i int) bool { return s.top(i+1).Cmp(t) > 0 })
}

// Reaching returns the number of the slice that holds t.
func (s Slicing) Reaching(t numerics.Decimal) int {
	if s.isCut(t) {
		return s.Below(t)
	}
	return s.Below(t) + 1
}

func (s Slicing) top(slice int) numerics.Decimal {
	switch slice {
	case 0:
		return s.whole.From
	case s.Count:
		return s.whole.Height
	}
	return s.costMeasure.cut(slice)
}

// share returns the part of the cost that lies below t.
func (u *costMeasure) share(t numerics.Decimal) float64 {
	x := t.Rat()
	position, _ := x.Quo(x.Sub(x, u.from), u.span).Float64()
	var cost float64
	for i, cell := range u.costs {
		cost += float64(cell) * min(max(position*cells-float64(i), 0), 1)
	}
	return cost / float64(u.total)
}
