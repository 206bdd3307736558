package status

import (
	"fmt"
	"strings"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/coverage"
	"github.com/grh/grh/runtime/internal/shard"
)

// A sumsGoal is what a state has and lacks of the sums of one target.
type sumsGoal struct {
	target         config.Target
	joined, lacked []span
	slices         []string // those that are lacked, as in "7/30" or "12..14/30", if the records are slices
}

// A span is the range (from, height].
type span [2]numerics.Decimal

func (s span) String() string { return fmt.Sprintf("(%v, %v]", s[0], s[1]) }

// measureSums finds the ranges that the order would join, given the records of its modulus.
func measureSums(order messages.Order, records []messages.Summary) sumsGoal {
	r := order.Request
	g := sumsGoal{target: config.Target{Modulus: r.Modulus, Label: r.Label}}
	reached := r.From
	var finished [][2]numerics.Decimal
	for _, s := range coverage.Chain(coverage.Serving(records, order.Key()), r.From, r.Height) {
		if s.From != reached {
			g.lacked = append(g.lacked, span{reached, s.From})
		}
		if s.From != reached || g.joined == nil {
			g.joined = append(g.joined, span{s.From})
		}
		if g.joined[len(g.joined)-1][1], reached = s.Height, s.Height; !s.Checkpoint {
			finished = append(finished, span{s.From, s.Height})
		}
	}
	if reached != r.Height {
		g.lacked = append(g.lacked, span{reached, r.Height})
	}
	if slicing, ok := shard.Recognise(r, finished); ok {
		for _, lack := range g.lacked {
			numbers := coverage.Range{First: uint64(slicing.Below(lack[0]) + 1), Last: uint64(slicing.Reaching(lack[1]))}
			g.slices = append(g.slices, fmt.Sprintf("%v/%d", numbers, slicing.Count))
		}
	}
	return g
}

// joinedSums returns a phrase for each target that has any.
func (p *Page) joinedSums() (phrases []string) {
	for _, g := range p.sums {
		if g.joined != nil {
			phrases = append(phrases, fmt.Sprintf("%v in %s", g.target, strings.Join(words(g.joined), ", ")))
		}
	}
	return phrases
}

// lackedSums does so for each that lacks any.
func (p *Page) lackedSums() (phrases []string) {
	for _, g := range p.sums {
		if g.lacked == nil {
			continue
		}
		phrase := fmt.Sprintf("%v in %s", g.target, strings.Join(words(g.lacked), ", "))
		if g.slices != nil {
			phrase += ": slice " + strings.Join(g.slices, ", ")
		}
		phrases = append(phrases, phrase)
	}
	return phrases
}
