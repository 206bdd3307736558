package theorem

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestExtend(t *testing.T) {
	w := newWorld(110, 160)
	s, want := w.scan(100, 115), w.scan(100, 170)
	s.Counts[1].Open, want.Counts[1].Open, want.Counts[2].Open = true, true, true
	next := w.scan(115, 170)
	next.Counts[2].Open = true
	if check(t, s.Extend(next)); s.First != want.First || s.End != want.End || !slices.Equal(s.Counts, want.Counts) {
		t.Errorf("%+v, want %+v", s, want)
	}
	short, long := w.scan(170, 180), w.scan(170, 180)
	short.Counts, long.Counts = short.Counts[:2], append(long.Counts, Count{})
	for name, next := range map[string]*Stretch{
		"a hole": w.scan(171, 180), "another range": newWorld(0, 160).scan(170, 180), "other rows": w.scan(170, 180, 0, 2, 1), "fewer rows": short, "more rows": long,
	} {
		wantRefused(t, name, s.Extend(next))
	}
}

func TestExtendAddsTheChangesBelowTheRange(t *testing.T) {
	w := newWorld(130, 160)
	s := w.scan(100, 115)
	if check(t, s.Extend(w.scan(115, 170))); !slices.Equal(s.Counts, w.scan(100, 170).Counts) {
		t.Errorf("%+v", s)
	}
}

func TestOnlyAStretchWithEveryRowAdopts(t *testing.T) {
	w := newWorld(0, 100)
	wantRefused(t, "some rows", w.scan(0, 100, 2, 1).Adopt(w.scan(0, 100, 1)))
}

func TestCoarsenRoundsOutward(t *testing.T) {
	s := &Stretch{Frame: Frame{Step: 0.125}, First: 8, End: 20, Counts: []Count{{Left: 7, Right: 9}, {Left: 8, Right: 12}}}
	want := []Count{{Left: 1, Right: 3}, {Left: 2, Right: 3}}
	if check(t, s.Coarsen(2)); s.Step != 0.5 || s.First != 2 || s.End != 5 || !slices.Equal(s.Counts, want) {
		t.Errorf("%+v", s)
	}
	for _, s := range []*Stretch{{First: 1, End: 4}, {First: 2, End: 5}, {First: -1, End: 4}, {First: -4, End: -1}} {
		wantRefused(t, "an odd end", s.Coarsen(1))
	}
}

// crowded returns a stretch with one row, whose changes all lie in one
// half-cell. That is counted from height 0, so that its sums are products.
func crowded(first, end, place int64, changes int32) *Stretch {
	left := (place - 2*first) * int64(changes)
	count := Count{Changes: changes, Before: changes / 3, Counted: changes / 2, Left: left, Right: left + int64(changes)}
	return &Stretch{Frame: Frame{5, step, span(0, 1)}, First: first, End: end, Counts: []Count{count}}
}

// The made-up zeros are too few for a sum to outgrow 32 bits, or the 53 of a double.
func TestJoinedSumsAreExactAtEverySize(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 14))
	for trial := range 29 * 30 {
		cells, most := int64(1)<<(trial%29), int32(1)<<(trial/29)
		first := random.Int64N(1 << 40)
		middle := first + 1 + random.Int64N(cells)
		end := middle + 1 + random.Int64N(cells)
		low, high := 2*first+random.Int64N(2*(middle-first)), 2*middle+random.Int64N(2*(end-middle))
		m, n := 1+random.Int32N(most), 1+random.Int32N(most)

		s := crowded(first, middle, low, m)
		check(t, s.Extend(crowded(middle, end, high, n)))
		left := (low-2*first)*int64(m) + (high-2*first)*int64(n)
		want := Count{Changes: m + n, Before: m/3 + n/3, Counted: m/2 + n/2, Left: left, Right: left + int64(m+n)}
		if s.First != first || s.End != end || s.Counts[0] != want {
			t.Fatalf("cells %d, %d, %d: %+v, want %+v", first, middle, end, s, want)
		}
	}
}

func TestEveryCoarserGridKeepsTheEndsOrIsRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 16))
	for doublings := range uint8(24) {
		// Each end is an odd multiple of a power of 2, up to one more than the grid needs.
		for low := range doublings + 2 {
			for high := range doublings + 2 {
				first := (2*random.Int64N(8) + 1) << low
				end := ((first>>high + 1) | 1) << high
				s := crowded(first, end, 2*first+random.Int64N(2*(end-first)), 1+random.Int32N(1<<29))
				old, from, to := s.Counts[0], s.at(first), s.at(end)
				err := s.Coarsen(doublings)
				scale := int64(1)
				if min(low, high) < doublings {
					wantRefused(t, "an end off the grid", err)
				} else {
					check(t, err)
					scale <<= doublings
				}
				want := old
				want.Left, want.Right = old.Left/scale, (old.Right+scale-1)/scale
				same := func(cell int64, height *big.Rat) bool { return s.at(cell).Cmp(height) == 0 }
				if !same(s.First, from) || !same(s.End, to) || s.Step != step*float64(scale) || s.Counts[0] != want {
					t.Fatalf("cells %d to %d, doubled %d times: %+v, want %+v", first, end, doublings, s, want)
				}
			}
		}
	}
}

// rowLists holds nil, and every choice of the three rows in every order.
func rowLists() [][]int {
	lists := [][]int{nil}
	for i := 0; i < len(lists); i++ {
		for row := range 3 {
			if !slices.Contains(lists[i], row) {
				lists = append(lists, append(slices.Clone(lists[i]), row))
			}
		}
	}
	return lists
}

// Conjugates have the same N, so Turing's method would not notice if they swapped counts.
func TestACountStaysWithItsRow(t *testing.T) {
	w := newWorld(110, 160)
	for _, lower := range rowLists() {
		for _, upper := range rowLists() {
			name := fmt.Sprintf("rows %v and %v", lower, upper)
			s, want := w.scan(100, 115, lower...), w.scan(100, 115, lower...)
			if err := s.Extend(w.scan(115, 170, upper...)); slices.Equal(lower, upper) {
				check(t, err)
				want = w.scan(100, 170, lower...)
			} else {
				wantRefused(t, name, err)
			}
			if s.End != want.End || !slices.Equal(s.Rows, lower) || !slices.Equal(s.Counts, want.Counts) {
				t.Errorf("%s: joined to %+v, want %+v", name, s, want)
			}
		}

		all, some, blank := w.scan(100, 170), w.scan(100, 170, lower...), w.scan(100, 170)
		clear(blank.Counts)
		check(t, blank.Adopt(some))
		for row, count := range all.Counts {
			read, adopted := count, count
			if !slices.Contains(lower, row) {
				adopted = Count{}
				if lower != nil {
					read = Count{Open: true}
				}
			}
			if some.count(row) != read || blank.Counts[row] != adopted {
				t.Errorf("row %d of %v: read %+v, adopted %+v", row, lower, some.count(row), blank.Counts[row])
			}
		}
	}
}

// Turing's method uses the sums of an open count too, and of a stretch with only some rows.
func TestEveryCountMovesToTheCoarserGrid(t *testing.T) {
	random := rand.New(rand.NewPCG(21, 22))
	for _, rows := range rowLists() {
		for doublings := range uint8(4) {
			w, cut := newWorld(110, 160), float64(102+2*random.IntN(30))
			parts := []*Stretch{w.scan(100, cut, rows...), w.scan(cut, 170, rows...)}
			want, factor := w.scan(100, 170, rows...).Counts, int64(1)<<doublings
			for i := range want {
				for _, part := range parts {
					if random.IntN(3) == 0 {
						part.Counts[i].Open, want[i].Open = true, true
					}
				}
				want[i].Left, want[i].Right = want[i].Left/factor, (want[i].Right+factor-1)/factor
			}
			s := parts[0]
			check(t, s.Extend(parts[1]))
			if check(t, s.Coarsen(doublings)); !slices.Equal(s.Rows, rows) || !slices.Equal(s.Counts, want) {
				t.Fatalf("rows %v, doubled %d times: %+v, want %+v", rows, doublings, s, want)
			}
		}
	}
}
