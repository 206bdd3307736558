package coverage

import (
	"math/big"
	"slices"
	"sort"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// A Leg is the range (from, height] of one record, which may be still to compute.
type Leg struct {
	From, Height numerics.Decimal
	Stored       bool
}

// Route cuts (from, height] into legs, end to end, of which the records cover as
// much as they can. It is nil unless it uses a record that starts above from.
func Route(records []messages.Summary, from, height numerics.Decimal) []Leg {
	records = provedInside(records, from, height)
	startsAbove := func(s messages.Summary) bool { return s.From != from }
	if !slices.ContainsFunc(records, startsAbove) {
		return nil
	}
	if records = longestChain(records); !slices.ContainsFunc(records, startsAbove) {
		return nil
	}
	var legs []Leg
	reached, unfinished := from, false
	reach := func(t numerics.Decimal) {
		switch {
		case t == reached:
		case unfinished: // the record that the checkpoint belongs to goes on
			legs[len(legs)-1] = Leg{From: legs[len(legs)-1].From, Height: t}
		default:
			legs = append(legs, Leg{From: reached, Height: t})
		}
	}
	for _, s := range records {
		reach(s.From)
		legs, reached, unfinished = append(legs, Leg{s.From, s.Height, true}), s.Height, s.Checkpoint
	}
	reach(height)
	return legs
}

// Chain returns, ascending, the records that a run over (from, height] joins.
func Chain(records []messages.Summary, from, height numerics.Decimal) []messages.Summary {
	return longestChain(provedInside(records, from, height))
}

func provedInside(records []messages.Summary, from, height numerics.Decimal) []messages.Summary {
	return slices.DeleteFunc(records, func(s messages.Summary) bool {
		return len(s.Unresolved) > 0 || s.From.Cmp(from) < 0 || s.Height.Cmp(height) > 0
	})
}

// longestChain returns, ascending, records that do not overlap and have the
// greatest length together. Of equal chains it takes one with fewest records.
func longestChain(records []messages.Summary) []messages.Summary {
	slices.SortFunc(records, func(a, b messages.Summary) int { return a.Height.Cmp(b.Height) })
	type chain struct {
		length      *big.Rat
		size        int
		last, below int // its last record, and the best entry for the rest
	}
	best := []chain{{length: new(big.Rat)}} // best[n] uses only the first n records
	for i, s := range records {
		below := sort.Search(i, func(k int) bool { return records[k].Height.Cmp(s.From) > 0 })
		with := chain{s.Height.Rat(), best[below].size + 1, i, below}
		with.length.Sub(with.length, s.From.Rat()).Add(with.length, best[below].length)
		if order := with.length.Cmp(best[i].length); order < 0 || order == 0 && with.size >= best[i].size {
			with = best[i]
		}
		best = append(best, with)
	}
	c := best[len(records)]
	chosen := make([]messages.Summary, c.size)
	for ; c.size > 0; c = best[c.below] {
		chosen[c.size-1] = records[c.last]
	}
	return chosen
}
