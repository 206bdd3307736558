package overlap

import (
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics"
)

const top = 5

func at(height int) numerics.Decimal { return numerics.DecimalFromInt(int64(height)) }

// totals tries every way to put up to three zeros into each unit interval. No
// count is above 2, so that reaches the least total, and another if there is one.
func totals(ranges []Range, counts []int64, height int) (least, most int64, possible bool) {
next:
	for code := range 1 << (2 * top) {
		var n [top + 1]int64
		for i := range top {
			n[i+1] = n[i] + int64(code>>(2*i)&3)
		}
		for i, r := range ranges {
			if count := n[int(r.To.Float64())] - n[int(r.From.Float64())]; count < counts[i] || r.Exact && count > counts[i] {
				continue next
			}
		}
		if !possible || n[height] < least {
			least = n[height]
		}
		most, possible = max(most, n[height]), true
	}
	return least, most, possible
}

func TestAgainstEveryPlacingOfZeros(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	outcomes := map[string]int{}
	for range 1500 {
		var ranges []Range
		var counts []int64
		for range 1 + random.IntN(6) {
			from := random.IntN(top)
			ranges = append(ranges, Range{at(from), at(from + 1 + random.IntN(top-from)), random.IntN(5) > 0})
			counts = append(counts, random.Int64N(3))
		}
		height, system := ranges[0].To, New(ranges)
		least, most, possible := totals(ranges, counts, int(height.Float64()))
		conflict := system.Check(counts)
		if (conflict == nil) != possible {
			t.Fatalf("%v %v: conflict %v", ranges, counts, conflict)
		}
		if !possible {
			outcomes["conflict"]++
			checkConflict(t, ranges, counts, conflict)
			continue
		}
		got, exact := system.Total(counts, numerics.Decimal{}, height)
		if got != least || exact != (least == most) {
			t.Fatalf("%v %v: got %d, %v; want %d to %d", ranges, counts, got, exact, least, most)
		}
		if exact {
			outcomes["exact"]++
			continue
		}
		outcomes["bound"]++
		link := system.Link(height)
		for count := range int64(3) {
			ranges, counts := append(ranges, link), append(counts, count)
			if linked := New(ranges); linked.Check(counts) == nil {
				if _, exact := linked.Total(counts, numerics.Decimal{}, height); !exact {
					t.Fatalf("%v %v: the last range does not settle the total", ranges, counts)
				}
			}
		}
	}
	if min(outcomes["conflict"], outcomes["exact"], outcomes["bound"]) < 100 {
		t.Errorf("too few of some outcome: %v", outcomes)
	}
}

func checkConflict(t *testing.T, ranges []Range, counts []int64, c *Conflict) {
	t.Helper()
	var cover [top]int64
	var excess int64
	for sign, indices := range map[int64][]int{1: c.Inner, -1: c.Outer} {
		for _, i := range indices {
			excess += sign * counts[i]
			for h := int(ranges[i].From.Float64()); h < int(ranges[i].To.Float64()); h++ {
				cover[h] -= sign
			}
		}
	}
	for _, times := range cover {
		if times < 0 || excess <= 0 {
			t.Fatalf("%v %v: %v is no conflict", ranges, counts, c)
		}
	}
}

func TestLongChain(t *testing.T) {
	const n = 20_000
	ranges, counts := []Range{{at(0), at(n), true}}, []int64{3*n + 1}
	for i := range n {
		ranges, counts = append(ranges, Range{at(i), at(i + 1), true}), append(counts, 3)
	}
	system := New(ranges)
	if c := system.Check(counts); c == nil || len(c.Inner) != 1 || len(c.Outer) != n {
		t.Error("one zero too many went unnoticed")
	}
	if counts[0]--; system.Check(counts) != nil {
		t.Error("counts that add up were refused")
	}
}
