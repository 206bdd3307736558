package kernel

import "math"

// scanCells is the number of cells that one Scan looks at.
const scanCells = 64

// DotAndPeak returns Σ y[i]·w[i] and the largest |y[i]| that is not NaN. len(y) must
// be a multiple of 16. The dot product is NaN or infinite if any y[i] is. A term
// meets at most len(y)/16 + 4 roundings.
func DotAndPeak(y, w []float64) (dot, peak float64) {
	require(len(y)%vecFloats == 0 && len(w) >= len(y), "kernel: DotAndPeak lengths do not fit")
	if len(y) == 0 {
		return 0, 0
	}
	return dotAndPeak(y, w)
}

func dotAndPeakPortable(y, w []float64) (dot, peak float64) {
	var sums [vecFloats]float64
	for i, v := range y {
		sums[i%vecFloats] = math.FMA(v, w[i], sums[i%vecFloats])
		if size := math.Abs(v); size > peak {
			peak = size
		}
	}
	for half := Lanes; half > 0; half /= 2 {
		for j := range half {
			sums[j] += sums[j+half]
		}
	}
	return sums[0], peak
}

// Masks is what Scan finds, with bit j for cell j.
type Masks struct {
	// NegY and NegM flag y[j] < 0 and m[j+1] < 0.
	NegY, NegM uint64
	// HiddenY flags y[j] failing |v| > its radius, as a NaN does.
	HiddenY uint64
	// Suspect flags the same of m[j+1]. It also flags a cell with a half in which
	// (boldness − 2)·(|f0|+|f1|) < s0·D0 + s1·D1 + |D0−D1|, for the two values f,
	// their signs s and their second differences D.
	Suspect uint64
}

type (
	// ScanSamples are those that [Scan] reads.
	ScanSamples = [scanCells + 1]float32

	// ScanMidpoints lie before, between and after them.
	ScanMidpoints = [scanCells + 2]float32
)

// Scan looks at 64 cells of the sequence m[0], y[0], m[1], y[1], …, y[64], m[65]
// of samples y and midpoints m.
func Scan(out *Masks, y *ScanSamples, m *ScanMidpoints, sampleRadius, midpointRadius, suspicionWeight float32) {
	scan(out, y, m, sampleRadius, midpointRadius, suspicionWeight)
}

func scanPortable(out *Masks, y *ScanSamples, m *ScanMidpoints, sampleRadius, midpointRadius, suspicionWeight float32) {
	type point struct{ bend, risk float32 }
	around := func(before, at, after float32) point {
		sum := before + after
		risk := math.Float32bits(fmaSingle(-suspicionWeight, at, sum)) ^ math.Float32bits(at)&signBit
		return point{fmaSingle(-2, at, sum), math.Float32frombits(risk)}
	}
	*out = Masks{}
	last := around(m[0], y[0], m[1])
	for j := range scanCells {
		setBit := func(mask *uint64, holds bool) {
			if holds {
				*mask |= 1 << j
			}
		}
		first, middle := last, around(y[j], m[j+1], y[j+1])
		last = around(m[j+1], y[j+1], m[j+2])
		worse := last.risk + absSingle(last.bend-middle.bend)
		if left := first.risk + absSingle(first.bend-middle.bend); left > worse {
			worse = left
		}
		setBit(&out.NegY, y[j] < 0)
		setBit(&out.NegM, m[j+1] < 0)
		setBit(&out.HiddenY, !(absSingle(y[j]) > sampleRadius))
		setBit(&out.Suspect, worse+middle.risk > 0 || !(absSingle(m[j+1]) > midpointRadius))
	}
}
