package coverage

import (
	"fmt"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/overlap"
)

// A Count is a number of zeros, or a lower bound on it.
type Count struct {
	Zeros int64
	Exact bool
}

// zerosOf returns what the records of one target say of its zeros in (from, reach],
// and the range that would make that exact if from is 0. It fails if they do not add up.
func zerosOf(records []messages.Summary, from, reach numerics.Decimal) (count Count, lacks []Uncounted, ok bool) {
	first := records[0]
	if len(records) == 1 && len(first.Unresolved) == 0 && first.From == from && first.Height == reach {
		return Count{first.Zeros, true}, nil, true
	}
	if from == reach && len(records) == 1 {
		return Count{Exact: true}, nil, true
	}
	// An unresolved record does not say which of its zeros lie below its gaps.
	ranges, counts := []overlap.Range{{From: from, To: reach}}, []int64{0}
	for _, s := range records {
		if len(s.Unresolved) == 0 {
			ranges, counts = append(ranges, overlap.Range{From: s.From, To: s.Height, Exact: true}), append(counts, s.Zeros)
		}
	}
	system := overlap.New(ranges)
	if system.Check(counts) != nil {
		return Count{}, nil, false
	}
	zeros, exact := system.Total(counts, from, reach)
	if !exact && from.Sign() == 0 {
		link := system.Link(reach)
		lacks = []Uncounted{{first.Modulus, link.From, link.To}}
	}
	return Count{zeros, exact}, lacks, true
}

// ZerosExact reports whether the records determine the number of zeros.
func (c *Coverage) ZerosExact() bool { return len(c.Uncounted) == 0 }

// Recounts returns the commands that count the ranges of c.Uncounted.
func (c *Coverage) Recounts() []string {
	var commands []string
	for rest := c.Uncounted; len(rest) > 0; {
		u := rest[0]
		moduli := Range{u.Modulus, u.Modulus}
		for rest = rest[1:]; len(rest) > 0 && rest[0] == (Uncounted{next(moduli.Last), u.From, u.Height}); rest = rest[1:] {
			moduli.Last = rest[0].Modulus
		}
		commands = append(commands, fmt.Sprintf("grh verify %v --from %v --height %v", moduli, u.From, u.Height))
	}
	return commands
}
