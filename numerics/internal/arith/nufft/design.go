package nufft

import (
	"math"
	"math/bits"
)

// Nothing in this file is part of a proof: a poor design gives a wide bound.

// Measured costs in nanoseconds.
const (
	weightNanos = 0.30 // one step of Horner's rule for sixteen weights
	pointNanos  = 0.30 // one term at one point
	passNanos   = 2.0  // one point in one pass of the DFT
)

// A Design fixes a transform.
type Design struct {
	Length   int // of the grid: a power of two times a number below 16
	Band     int // the greatest |k|
	Gaussian Gaussian
	Width    int // the points that a term reaches; even, and at most 32
	Terms    int // of the polynomial for each weight
}

// Choose returns a design for |k| ≤ band whose relative error is about the
// tolerance, or as near as doubles allow. Close arguments share one design.
//
//nolint:forbidigo // picks parameters only
func Choose(band int, tolerance float64) Design {
	const rounding = 2e-14 // before the gain magnifies it
	depth := math.Ceil(-math.Log(min(max(tolerance, rounding), 1e-9)))
	var (
		d              Design
		share, logGain float64
	)
	for share = 22.0 / 64; ; share -= 1.0 / 64 {
		d.Gaussian = Gaussian(depth / (math.Pi * math.Pi * (1 - 2*share)))
		logGain = depth * share * share / (1 - 2*share)
		d.Width = 2 * int(math.Ceil(math.Sqrt(float64(d.Gaussian)*(depth+logGain-1))))
		if d.Width <= maxWidth && logGain <= max(-depth-math.Log(rounding), 0.7) {
			break
		}
	}
	for term := math.Exp(depth + logGain); term > 1; term /= math.Sqrt(2 * float64(d.Gaussian) * float64(d.Terms)) {
		d.Terms++
	}
	// The next length among 8, 9, 10, 12 and 14 times a power of two.
	least := max(int(math.Ceil(float64(band)/share)), 64)
	shift := bits.Len(uint(least)) - 4
	for _, factor := range []int{16, 14, 12, 10, 9, 8} {
		if factor<<shift >= least {
			d.Length = factor << shift
		}
	}
	d.Band = int(float64(d.Length) * share)
	return d
}

// TermNanos estimates the time to spread one term.
func (d Design) TermNanos() float64 {
	return weightNanos*float64(d.Terms*d.vectors()) + pointNanos*float64(d.Width)
}

// TransformNanos estimates the time to clear and transform one grid.
func (d Design) TransformNanos() float64 {
	return passNanos * float64(d.Length) * (1 + float64(bits.Len(uint(d.Length)))/3)
}

// PlanBytes estimates the memory of the plan, with what building it leaves behind.
func (d Design) PlanBytes() int64 { return 56*int64(d.Length) + 8*int64(d.Band) }
