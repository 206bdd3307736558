package coverage

import (
	"fmt"

	"github.com/grh/grh/numerics"
)

// Strongest returns, among the true statements about a run of moduli at one
// height or at the paper's, the one that covers most: characters times height.
func (c *Coverage) Strongest() (Span, bool) {
	var best candidate
	for rest := c.Moduli; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Modulus == next(rest[n-1].Modulus) {
			n++
		}
		best.tryPaper(rest[:n])
		best.tryLevels(rest[:n])
		rest = rest[n:]
	}
	return best.span, len(c.Moduli) > 0
}

// A candidate is the best span so far. Its area only steers the choice.
type candidate struct {
	span Span
	area float64
}

func (c *candidate) offer(span Span, area float64) {
	if area > c.area || c.span.First == 0 {
		c.span, c.area = span, area
	}
}

func (c *candidate) tryPaper(run []Reach) {
	var first uint64
	var area float64
	for _, r := range run {
		paper := numerics.PaperHeight(r.Modulus)
		if r.Height.Cmp(paper) < 0 {
			first, area = 0, 0
			continue
		}
		area += float64(r.Characters) * paper.Float64()
		if first == 0 {
			first = r.Modulus // one modulus is better described by its height
			continue
		}
		c.offer(Span{Range: Range{first, r.Modulus}, Paper: true}, area)
	}
}

// tryLevels finds the largest rectangle under the heights, with a stack of
// the levels that are still open, rising.
func (c *candidate) tryLevels(run []Reach) {
	type level struct {
		height numerics.Decimal
		first  uint64
		before int64 // characters of the moduli before first
	}
	var open []level
	var characters int64
	for i := 0; i <= len(run); i++ {
		current := level{before: characters} // height 0 closes every level at the end
		if i < len(run) {
			current.height, current.first = run[i].Height, run[i].Modulus
		}
		for len(open) > 0 && open[len(open)-1].height.Cmp(current.height) >= 0 {
			top := open[len(open)-1]
			open = open[:len(open)-1]
			c.offer(Span{Range: Range{top.first, run[i-1].Modulus}, Height: top.height}, float64(characters-top.before)*top.height.Float64())
			current.first, current.before = top.first, top.before
		}
		if i < len(run) {
			open = append(open, current)
			characters += int64(run[i].Characters)
		}
	}
}

// Statement returns the sentence for [Coverage.Strongest]. Without a whole
// modulus it is about the character proved highest, and failing that it is "".
func (c *Coverage) Statement() string {
	const conclusion = "is simple and lies on the critical line"
	span, ok := c.Strongest()
	switch {
	case ok && span.Paper:
		return fmt.Sprintf("For every primitive character χ with modulus %s, every zero of L(s, χ) in the critical strip with |Im s| ≤ T(q) %s, "+
			"where T(q) = max(10^8/q, 200 + A/q), with A = 3.75·10^7 for odd q and 7.5·10^7 for even q.", span.condition(), conclusion)
	case ok:
		return fmt.Sprintf("For every primitive character χ with modulus %s, every zero of L(s, χ) in the critical strip with |Im s| ≤ %v %s.",
			span.condition(), span.Height, conclusion)
	case len(c.Labels) == 0:
		return ""
	}
	best := c.Labels[0]
	for _, r := range c.Labels {
		if r.Height.Cmp(best.Height) > 0 {
			best = r
		}
	}
	return fmt.Sprintf("For the character χ with Conrey label %d.%d, every zero of L(s, χ) in the critical strip with |Im s| ≤ %v %s.",
		best.Modulus, best.Label, best.Height, conclusion)
}
