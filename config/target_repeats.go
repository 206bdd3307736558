package config

import (
	"cmp"
	"iter"
	"slices"
)

// withoutRepeats drops what an earlier span holds, and joins neighbouring moduli.
func withoutRepeats(spans []targetRange) Targets {
	if len(spans) == 1 {
		return Targets{spans: spans}
	}
	t := Targets{labels: map[targetRange]bool{}}
	var moduli modulusSet
	var fields discriminantSet
	for _, s := range spans {
		switch {
		case s.label == discriminants:
			t.spans = append(t.spans, fields.add(s)...)
		case s.label == 0:
			for q := range moduli.add(s.first, s.last) {
				t.appendModulus(q)
			}
		case !t.labels[s] && !fields.holds(s):
			t.spans, t.labels[s] = append(t.spans, s), true
		}
	}
	return t
}

func (t *Targets) appendModulus(q int32) {
	if n := len(t.spans) - 1; n >= 0 && t.spans[n].label == 0 && t.spans[n].last+1 == q {
		t.spans[n].last = q
	} else {
		t.spans = append(t.spans, targetRange{first: q, last: q})
	}
}

// discriminantSet is disjoint ranges, ascending.
type discriminantSet []targetRange

// from returns the position of the first range that ends at d or later.
func (s discriminantSet) from(d int32) int {
	i, _ := slices.BinarySearchFunc(s, d, func(r targetRange, d int32) int { return cmp.Compare(r.last, d) })
	return i
}

// holds reports whether a range has the discriminant of a primitive character.
func (s discriminantSet) holds(chi targetRange) bool {
	for _, d := range []int32{-chi.first, chi.first} {
		if i := s.from(d); i < len(s) && s[i].first <= d && isFundamentalAtTwo(int64(d)) && kronecker(int64(d)) == chi &&
			fundamentalOf(int64(d)) == int64(d) {
			return true
		}
	}
	return false
}

// add inserts a range, and returns the parts of it that hold something new.
func (s *discriminantSet) add(r targetRange) (parts []targetRange) {
	offer := func(first, last int32) {
		if first <= last && hasFundamental(int64(first), int64(last)) {
			parts = append(parts, targetRange{first, last, discriminants})
		}
	}
	start := s.from(r.first)
	end, next, union := start, r.first, r
	for ; end < len(*s) && (*s)[end].first <= r.last; end++ {
		old := (*s)[end]
		offer(next, old.first-1)
		next, union.first, union.last = old.last+1, min(union.first, old.first), max(union.last, old.last)
	}
	offer(next, r.last)
	*s = slices.Replace(*s, start, end, union)
	return parts
}

const pageSize = 4096

// modulusSet is a bit set in pages. Full pages are skipped whole, so that
// overlapping ranges cost little.
type modulusSet []modulusPage

type modulusPage struct {
	bits  [pageSize / 8]uint8
	count int
}

// add inserts first to last, and yields those that are new.
func (m *modulusSet) add(first, last int32) iter.Seq[int32] {
	for int32(len(*m)) <= last/pageSize {
		*m = append(*m, modulusPage{})
	}
	return func(yield func(int32) bool) {
		for q := first; q <= last; q++ {
			page := &(*m)[q/pageSize]
			if page.count == pageSize {
				q |= pageSize - 1
				continue
			}
			if cell, bit := &page.bits[q%pageSize/8], uint8(1)<<(q%8); *cell&bit == 0 {
				*cell |= bit
				page.count++
				if !yield(q) {
					return
				}
			}
		}
	}
}
