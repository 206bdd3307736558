package config

import (
	"iter"
	"strconv"
	"strings"
)

// The limits on an @FILE: room for every modulus up to the limit, one by one.
const maxTargetFile = 256 << 20

// A Target is all primitive characters of a modulus, or one of them.
type Target struct {
	Modulus uint64
	Label   uint64 // the primitive character Modulus.Label, or 0 for all
}

// String returns the target as a user writes it: "101" or "101.2".
func (t Target) String() string {
	text := strconv.FormatUint(t.Modulus, 10)
	if t.Label != 0 {
		text += "." + strconv.FormatUint(t.Label, 10)
	}
	return text
}

// Targets is a list without repeats, in the user's order. Ranges stay unexpanded.
type Targets struct {
	spans []span
}

// span is the moduli first to last or, if label is not 0, the character first.label.
type span struct{ first, last, label uint32 }

// ParseTargets reads moduli, ranges, Conrey labels and @FILEs. Whole moduli may
// go up to maxModulus. A target given twice keeps its first place.
func ParseTargets(args []string, maxModulus uint64) (Targets, error) {
	parser := targetParser{maxModulus: maxModulus}
	for _, arg := range args {
		var err error
		if path, ok := strings.CutPrefix(arg, "@"); ok {
			err = parser.file(path)
		} else {
			err = parser.line(arg)
		}
		if err != nil {
			return Targets{}, err
		}
	}
	if len(parser.spans) == 0 {
		return Targets{}, refuse("no targets given; name %s", targetForms)
	}
	return Targets{withoutRepeats(parser.spans)}, nil
}

// All yields the targets in order. It may be called any number of times.
func (t Targets) All() iter.Seq[Target] {
	return func(yield func(Target) bool) {
		for _, s := range t.spans {
			for q := uint64(s.first); q <= uint64(s.last); q++ {
				if !yield(Target{Modulus: q, Label: uint64(s.label)}) {
					return
				}
			}
		}
	}
}

// Len returns the number of targets.
func (t Targets) Len() int {
	count := 0
	for _, s := range t.spans {
		count += int(s.last-s.first) + 1
	}
	return count
}

// String returns words that [ParseTargets] reads as t, such as "3..300 401.2".
func (t Targets) String() string {
	words := make([]string, len(t.spans))
	for i, s := range t.spans {
		words[i] = Target{Modulus: uint64(s.first), Label: uint64(s.label)}.String()
		if s.last > s.first {
			words[i] += ".." + strconv.FormatUint(uint64(s.last), 10)
		}
	}
	return strings.Join(words, " ")
}

// withoutRepeats drops what an earlier span holds, and joins neighbours.
func withoutRepeats(spans []span) []span {
	if len(spans) == 1 {
		return spans
	}
	var kept []span
	labels := map[span]bool{}
	var moduli modulusSet
	for _, s := range spans {
		if s.label != 0 {
			if !labels[s] {
				labels[s] = true
				kept = append(kept, s)
			}
			continue
		}
		for q := range moduli.add(s.first, s.last) {
			if n := len(kept) - 1; n >= 0 && kept[n].label == 0 && kept[n].last+1 == q {
				kept[n].last = q
			} else {
				kept = append(kept, span{first: q, last: q})
			}
		}
	}
	return kept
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
func (m *modulusSet) add(first, last uint32) iter.Seq[uint32] {
	for uint32(len(*m)) <= last/pageSize {
		*m = append(*m, modulusPage{})
	}
	return func(yield func(uint32) bool) {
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
