package config

import (
	"iter"

	"github.com/grh/grh/numerics"
)

// fundamentals yields the fundamental discriminants from first to last,
// ascending, except 1. It sieves out the odd squares.
func fundamentals(first, last int64) iter.Seq[int64] {
	const segment = 1 << 16
	return func(yield func(int64) bool) {
		hasSquare := make([]bool, min(segment, last-first+1))
		for start := first; start <= last; start += segment {
			end := min(start+segment-1, last)
			clear(hasSquare)
			for k := int64(3); k*k <= max(-start, end); k += 2 {
				for i := remainder(-start, k*k); i <= end-start; i += k * k {
					hasSquare[i] = true
				}
			}
			for d := start; d <= end; d++ {
				if !hasSquare[d-start] && isFundamentalAtTwo(d) && !yield(d) {
					return
				}
			}
		}
	}
}

// isFundamentalAtTwo reports whether d is the discriminant of a quadratic
// field, provided that no odd square divides it.
func isFundamentalAtTwo(d int64) bool { return d != 1 && (d&3 == 1 || d&15 == 8 || d&15 == 12) }

func hasFundamental(first, last int64) bool {
	for d := first; d <= last; d++ {
		if isFundamentalAtTwo(d) && fundamentalOf(d) == d {
			return true
		}
	}
	return false
}

func remainder(a, m int64) int64 { return (a%m + m) % m }

// fundamentalOf returns the discriminant of the field of √d, for d ≠ 0.
func fundamentalOf(d int64) int64 {
	for k := int64(2); k*k <= max(d, -d); k++ {
		for d%(k*k) == 0 {
			d /= k * k
		}
	}
	if d&3 == 1 {
		return d
	}
	return 4 * d
}

// kronecker returns the character (d/·) of a fundamental discriminant.
//
// Modulo an odd prime and modulo 4, the real primitive character has the label
// −1. Modulo 8 the even one has the label 5 and the odd one 3, and d = 8k holds
// the even one if k is 1 mod 4. A label is the lift of those of its factors.
func kronecker(d int64) targetRange {
	q := max(d, -d)
	label := max(q-1, 1)
	if q%8 == 0 {
		wanted := int64(3)
		if d/8&3 == 1 {
			wanted = 5
		}
		for label%8 != wanted {
			label -= q / 8
		}
	}
	return targetRange{first: int32(q), last: int32(q), label: int32(label)}
}

// discriminant reads what follows "d=" in the word typed.
func discriminant(typed, text string) (targetRange, error) {
	from, to, isRange := cutRange(text)
	first, okFirst := parseWhole(from)
	last, okLast := parseWhole(to)
	switch {
	case !okFirst || !okLast:
		return targetRange{}, refuse("%s is not a discriminant such as d=-163, nor a range of them such as d=-1000..1000", quote(typed))
	case max(first, -first, last, -last) > numerics.MaxLabelModulus:
		return targetRange{}, refuse("%s is beyond the limit of ±%d for a discriminant", quote(typed), numerics.MaxLabelModulus)
	case last < first:
		return targetRange{}, refuse("the range %s is empty; did you mean d=%d..%d?", quote(typed), last, first)
	case isRange && hasFundamental(first, last):
		return targetRange{first: int32(first), last: int32(last), label: discriminants}, nil
	case isRange:
		return targetRange{}, refuse("the range %s holds no fundamental discriminant of a quadratic field", quote(typed))
	case first == 0:
		return targetRange{}, refuse("%s is not a fundamental discriminant; those nearest to 0 are d=-3 and d=5", quote(typed))
	}
	if d := fundamentalOf(first); d != first {
		return targetRange{}, refuse("%s is not a fundamental discriminant; that of Q(√%d) is d=%d", quote(typed), first, d)
	}
	return kronecker(first), nil
}
