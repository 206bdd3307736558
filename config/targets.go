package config

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
)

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
	spans  []targetRange
	labels map[targetRange]bool // the characters among spans, which a range of discriminants leaves out
}

// targetRange is the moduli first to last if label is 0, and the character first.label
// if it is positive.
type targetRange struct{ first, last, label int32 }

// discriminants is the label of a span of the fundamental discriminants first to last.
const discriminants = -1

func (s targetRange) target() Target { return Target{Modulus: uint64(s.first), Label: uint64(s.label)} }

// ParseTargets reads moduli, ranges, the names of characters and @FILEs. Whole
// moduli may go up to maxModulus. A target given twice keeps its first place.
func ParseTargets(args []string, maxModulus uint64) (Targets, error) {
	return Settings{}.Targets(args, maxModulus)
}

// Targets is [ParseTargets], but takes any Conrey label if s.Imprimitive is set.
func (s Settings) Targets(args []string, maxModulus uint64) (Targets, error) {
	parser := targetParser{maxModulus: maxModulus, imprimitive: s.Imprimitive}
	for len(args) > 0 {
		// Arguments are read together, as the shell cuts "[3, 5, 7]" and "10 007" apart.
		n := 0
		for n < len(args) && !strings.HasPrefix(args[n], "@") {
			n++
		}
		err := parser.list(strings.Join(args[:n], " "))
		if err == nil {
			err = parser.end()
		}
		if args = args[n:]; err == nil && len(args) > 0 {
			err, args = parser.file(args[0][1:]), args[1:]
		}
		if err != nil {
			return Targets{}, err
		}
	}
	if len(parser.spans) == 0 {
		return Targets{}, refuse("no targets given; name %s", targetForms)
	}
	return withoutRepeats(parser.spans), nil
}

// All yields the targets in order. It may be called any number of times.
func (t Targets) All() iter.Seq[Target] {
	return func(yield func(Target) bool) {
		for _, s := range t.spans {
			if !t.expand(s, yield) {
				return
			}
		}
	}
}

func (t Targets) expand(s targetRange, yield func(Target) bool) bool {
	if s.label == discriminants {
		for d := range fundamentals(int64(s.first), int64(s.last)) {
			if chi := kronecker(d); !t.labels[chi] && !yield(chi.target()) {
				return false
			}
		}
		return true
	}
	for ; s.first <= s.last; s.first++ {
		if !yield(s.target()) {
			return false
		}
	}
	return true
}

// Len returns the number of targets. It has to sieve a range of discriminants.
func (t Targets) Len() int {
	count := 0
	for _, s := range t.spans {
		if s.label != discriminants {
			count += int(s.last-s.first) + 1
			continue
		}
		t.expand(s, func(Target) bool {
			count++
			return true
		})
	}
	return count
}

// String returns words that [ParseTargets] reads as t, such as "3..300 401.2".
func (t Targets) String() string {
	words := make([]string, len(t.spans))
	for i, s := range t.spans {
		switch {
		case s.label == discriminants:
			words[i] = fmt.Sprintf("d=%d..%d", s.first, s.last)
		case s.last > s.first:
			words[i] = fmt.Sprintf("%d..%d", s.first, s.last)
		default:
			words[i] = s.target().String()
		}
	}
	return strings.Join(words, " ")
}
