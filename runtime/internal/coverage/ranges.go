package coverage

import (
	"fmt"
	"strconv"

	"github.com/grh/grh/numerics"
)

// A Range is the moduli from First to Last.
type Range struct {
	First, Last uint64
}

// String returns the range as a target for the command line.
func (r Range) String() string {
	if r.First == r.Last {
		return strconv.FormatUint(r.First, 10)
	}
	return fmt.Sprintf("%d..%d", r.First, r.Last)
}

func (r Range) condition() string {
	if r.First == r.Last {
		return fmt.Sprintf("q = %d", r.First)
	}
	return fmt.Sprintf("%d ≤ q ≤ %d", r.First, r.Last)
}

// next returns the modulus after q that has primitive characters: all do,
// except those that are 2 mod 4.
func next(q uint64) uint64 {
	if q%4 == 1 {
		return q + 2
	}
	return q + 1
}

// Extend appends a modulus to ranges, joining it to the last if no modulus with
// primitive characters lies between.
func Extend(ranges []Range, q uint64) []Range {
	if n := len(ranges); n > 0 && q > ranges[n-1].Last && q <= next(ranges[n-1].Last) {
		ranges[n-1].Last = q
		return ranges
	}
	return append(ranges, Range{q, q})
}

// Holes returns the moduli between ascending ranges.
func Holes(ranges []Range) []Range {
	var holes []Range
	for i := 1; i < len(ranges); i++ {
		last := ranges[i].First - 1
		if last%4 == 2 {
			last--
		}
		holes = append(holes, Range{next(ranges[i-1].Last), last})
	}
	return holes
}

// Ranges returns the runs of whole moduli that are proved to some height.
func (c *Coverage) Ranges() []Range {
	var ranges []Range
	for _, r := range c.Moduli {
		ranges = Extend(ranges, r.Modulus)
	}
	return ranges
}

// A Span is a run of moduli that are all proved to Height or, if Paper is set,
// each to its own [numerics.PaperHeight].
type Span struct {
	Range
	Height numerics.Decimal // 0 if Paper is set
	Paper  bool
}

// Spans describes the heights of all whole moduli exactly, in few pieces.
func (c *Coverage) Spans() []Span {
	var spans []Span
	for _, r := range c.Moduli {
		span := Span{Range: Range{r.Modulus, r.Modulus}, Height: r.Height}
		n := len(spans)
		follows := n > 0 && r.Modulus == next(spans[n-1].Last)
		if r.Height == numerics.PaperHeight(r.Modulus) && (!follows || spans[n-1].Height != r.Height) {
			span.Height, span.Paper = numerics.Decimal{}, true
		}
		if follows && spans[n-1].Height == span.Height {
			spans[n-1].Last = r.Modulus
		} else {
			spans = append(spans, span)
		}
	}
	return spans
}
