//go:build (amd64 || arm64) && !purego

package kernel

import "math"

const vecBytes = vecFloats * floatBytes

func base(v []Vec) *float64 { return &v[0].Re[0] }

// sweepFunc runs spans × groups × repeat butterflies of one form and radix.
type sweepFunc func(x *float64, w *complex128, stride, repeat, groups, spans int)

type sweepTable [len(formRadices)][MaxRadix + 1]sweepFunc

// literals holds the constants of the assembly, in the generator's order.
var literals = [...]float64{ //nolint:unused // read by the assembly
	rounder,
	rounder + exponentBias,
	leastExponent,
	math.Float64frombits(1<<63 - 1),
}

var ballLiterals = [...]float64{sumRounding, productRounding, radiusGain, leastRadius, leastSquare} //nolint:unused // read by the assembly

// ballStep is 0 for an operand that serves for every index.
func ballStep(v []BallVec) int { return min(len(v)-1, 1) * 5 * lineBytes }
