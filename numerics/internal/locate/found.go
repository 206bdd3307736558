package locate

import (
	"iter"
	"strings"

	"github.com/grh/grh/numerics/internal/decimal"
)

// Found is what a goal keeps of some consecutive zeros of one character.
type Found struct {
	ordinates   decimal.List
	derivatives decimal.Queue // the real and the imaginary part for each

	Sums *Sums // nil for no zero
}

func (f *Found) reserve(g Goal, zeros int) {
	f.ordinates = make(decimal.List, 0, zeros*decimal.Bytes(g.Digits+GuardPlaces))
	f.derivatives = make(decimal.Queue, 0, zeros*g.derivativeBytes())
}

// Add extends f by the zeros above, which must not be used again.
func (f *Found) Add(next Found) {
	f.ordinates, f.derivatives = append(f.ordinates, next.ordinates...), append(f.derivatives, next.derivatives...)
	if f.Sums == nil {
		f.Sums = next.Sums
	} else {
		f.Sums.Add(next.Sums)
	}
}

// A Listed zero has its ordinate and, if the goal asks for it, the parts of L′(ρ).
type Listed struct {
	decimal.Interval
	Re, Im decimal.Interval
}

// IsEmpty reports whether nothing is listed.
func (f Found) IsEmpty() bool { return len(f.ordinates) == 0 }

// Cut takes up to so many zeros off the front of a list, and says how many it found.
func (f *Found) Cut(most int64) (front Found, zeros int64) {
	front = *f
	for ; zeros < most && !f.IsEmpty(); zeros++ {
		if f.ordinates.Skip(); len(f.derivatives) > 0 {
			f.derivatives.Pop()
			f.derivatives.Pop()
		}
	}
	front.ordinates, front.derivatives = front.ordinates[:len(front.ordinates)-len(f.ordinates)], front.derivatives[:len(front.derivatives)-len(f.derivatives)]
	return front, zeros
}

// AppendBounds appends the ends of each interval of the list of a goal with those digits, with a space after each.
func (f Found) AppendBounds(text []byte, digits int) []byte {
	for !f.IsEmpty() {
		text = f.pop(text, digits)
	}
	return text
}

func (f *Found) pop(text []byte, digits int) []byte {
	text = f.ordinates.Pop(text, digits+GuardPlaces)
	for part := 0; part < 2 && len(f.derivatives) > 0; part++ {
		lower, upper := f.derivatives.Pop()
		text = append(append(append(append(text, lower...), ' '), upper...), ' ')
	}
	return text
}

// All yields the same list, each zero written only when it is reached.
func (f Found) All(digits int) iter.Seq[Listed] {
	return func(yield func(Listed) bool) {
		var text []byte
		for rest := f; !rest.IsEmpty(); {
			var zero Listed
			text = rest.pop(text[:0], digits)
			bounds := string(text)
			for _, end := range [...]*string{&zero.Lower, &zero.Upper, &zero.Re.Lower, &zero.Re.Upper, &zero.Im.Lower, &zero.Im.Upper} {
				*end, bounds, _ = strings.Cut(bounds, " ")
			}
			if !yield(zero) {
				return
			}
		}
	}
}
