// Package overlap works out what counts of zeros in overlapping ranges say together.
//
// Let N(t) count the zeros in (0, t]. Every statement has the form N(b) ≥ N(a) + k:
// a count gives one, an exact count also its reverse, and N never falls. These are
// the edges a → b of a graph on the heights. The longest path from a to b is the
// best lower bound on N(b) − N(a), and all can be true unless a cycle has a positive length.
package overlap

import (
	"math"
	"slices"

	"github.com/grh/grh/numerics"
)

// A Range is (From, To].
type Range struct {
	From, To numerics.Decimal
	Exact    bool // otherwise its count is a lower bound
}

// A System holds some ranges. Its methods take a count for each, so that one
// system serves every character. It is not safe for concurrent use.
type System struct {
	heights []numerics.Decimal // ascending, from 0
	edges   [][]edge           // by the height that they leave

	length []int64 // of the longest path found to each height
	last   []edge  // of that path
	queued []bool
	seen   []int
}

// An edge has the length sign·counts[index].
type edge struct {
	from, to, index int
	sign            int64
}

const unreached = math.MinInt64

// New returns the system of one range or more.
func New(ranges []Range) *System {
	heights := []numerics.Decimal{{}}
	for _, r := range ranges {
		heights = append(heights, r.From, r.To)
	}
	slices.SortFunc(heights, numerics.Decimal.Cmp)
	heights = slices.Compact(heights)
	n := len(heights)
	s := &System{heights, make([][]edge, n), make([]int64, n), make([]edge, n), make([]bool, n), make([]int, n)}
	for i, r := range ranges {
		from, to := s.node(r.From), s.node(r.To)
		s.edges[from] = append(s.edges[from], edge{from, to, i, 1})
		if r.Exact {
			s.edges[to] = append(s.edges[to], edge{to, from, i, -1})
		}
	}
	for i := range n - 1 {
		s.edges[i] = append(s.edges[i], edge{from: i, to: i + 1})
	}
	return s
}

func (s *System) node(height numerics.Decimal) int {
	i, _ := slices.BinarySearchFunc(s.heights, height, numerics.Decimal.Cmp)
	return i
}

// A Conflict lists ranges, by their indices. Those of Outer cover each height at
// least as often as those of Inner, and yet have fewer zeros.
type Conflict struct{ Inner, Outer []int }

// Check returns nil if all the counts can be true.
func (s *System) Check(counts []int64) *Conflict {
	onCycle := s.longestPaths(0, counts)
	if onCycle < 0 {
		return nil
	}
	var c Conflict
	for e := s.last[onCycle]; ; e = s.last[e.from] {
		switch e.sign {
		case 1:
			c.Inner = append(c.Inner, e.index)
		case -1:
			c.Outer = append(c.Outer, e.index)
		}
		if e.from == onCycle {
			slices.Sort(c.Inner)
			slices.Sort(c.Outer)
			return &c
		}
	}
}

// Total returns the greatest lower bound on N(height) − N(from), for ends of ranges
// or 0, and whether it is also an upper bound. The counts must pass [System.Check].
func (s *System) Total(counts []int64, from, height numerics.Decimal) (least int64, exact bool) {
	bottom, top := s.node(from), s.node(height)
	s.longestPaths(bottom, counts)
	least = s.length[top]
	s.longestPaths(top, counts)
	return least, s.length[bottom] == -least
}

// Link returns the shortest range whose count would tie N at an end of a range
// to N(0), by sums and differences of exact counts. They must not be tied yet.
func (s *System) Link(height numerics.Decimal) Range {
	side := make([]int, len(s.heights))
	for which, start := range []int{0, s.node(height)} {
		for stack := []int{start}; len(stack) > 0; {
			i := stack[len(stack)-1]
			side[i], stack = which+1, stack[:len(stack)-1]
			for _, e := range s.edges[i] {
				if side[e.to] == 0 && s.isExact(e) {
					stack = append(stack, e.to)
				}
			}
		}
	}
	link, previous := Range{To: height, Exact: true}, 0
	for i, to := range s.heights {
		if side[i] == 0 {
			continue
		}
		if from := s.heights[previous]; side[i] != side[previous] && to.Float64()-from.Float64() < link.To.Float64()-link.From.Float64() {
			link.From, link.To = from, to
		}
		previous = i
	}
	return link
}

func (s *System) isExact(e edge) bool {
	return e.sign < 0 || e.sign > 0 && slices.Contains(s.edges[e.to], edge{e.to, e.from, e.index, -1})
}

// longestPaths is the method of Bellman and Ford. It returns a height on a cycle
// of positive length, which s.last then traces, or −1 if there is none.
func (s *System) longestPaths(source int, counts []int64) int {
	for i := range s.length {
		s.length[i], s.last[i].from, s.queued[i] = unreached, -1, false
	}
	s.length[source] = 0
	queue, steps := append(make([]int, 0, 32), source), 0
	for ; len(queue) > 0; queue = queue[1:] {
		s.queued[queue[0]] = false
		for _, e := range s.edges[queue[0]] {
			length := s.length[e.from] + e.sign*counts[e.index]
			if length <= s.length[e.to] {
				continue
			}
			s.length[e.to], s.last[e.to] = length, e
			if !s.queued[e.to] {
				s.queued[e.to], queue = true, append(queue, e.to)
			}
			// A search this seldom costs no more than the steps.
			if steps++; steps%(2*len(s.length)) == 0 {
				if i := s.findCycle(); i >= 0 {
					return i
				}
			}
		}
	}
	return -1
}

// findCycle follows s.last. Any cycle in it is positive, and once a length
// exceeds that of every simple path, there is one for good.
func (s *System) findCycle() int {
	clear(s.seen)
	for start := range s.seen {
		i := start
		for ; i >= 0 && s.seen[i] == 0; i = s.last[i].from {
			s.seen[i] = start + 1
		}
		if i >= 0 && s.seen[i] == start+1 {
			return i
		}
	}
	return -1
}
