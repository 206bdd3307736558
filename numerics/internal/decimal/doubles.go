package decimal

import (
	"math"
	"strconv"
)

// OfDoubles returns an interval that holds [lo, hi], and is wider by a few units
// in the last place of a double. The ends must be finite.
func OfDoubles(lo, hi float64) Interval {
	// A decimal that rounds to the next double lies beyond this one.
	beyond := func(x float64, side int) string {
		if x != 0 {
			x = math.Nextafter(x, math.Inf(side))
		}
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return Interval{beyond(lo, -1), beyond(hi, 1)}
}

// OfParts returns an interval that holds both whole + fraction, given as a whole
// part and a fraction in [0, 1) for each end.
func OfParts(lo, hi [2]float64) Interval {
	const unit = 1e14
	text := OfDoubles(lo[1], hi[1])
	if lo[0] > 0 { // the product rounds by less than 1
		text.Lower = string(appendFixed(nil, uint64(lo[0]), uint64(max(lo[1]*unit-1, 0)), 14))
	}
	if hi[0] > 0 {
		text.Upper = string(appendFixed(nil, uint64(hi[0]), uint64(hi[1]*unit)+2, 14))
	}
	return text
}
