package kernel

import (
	"math"
	"unsafe"
)

const (
	// SingleLanes is the number of sequences that a [Float32x16] carries.
	SingleLanes = 16

	// LanewiseTile divides the lengths that [ConvolveLanewise] and [ScanLanewise] take.
	LanewiseTile = 4

	// PlaceTaps is the length of the filter of [Interpolate].
	PlaceTaps = 40

	// PlaceRoundings is the most that a term meets in [Interpolate].
	PlaceRoundings = PlaceTaps/8 + 3

	// LanewiseCells is the most that [ScanLanewise] takes. Its sums stay far below 2^24, and so exact.
	LanewiseCells = 128
)

type (
	// A Float32x16 is one number in single precision for each lane.
	Float32x16 [SingleLanes]float32

	// Places holds one number for each of eight places.
	Places [Lanes]float32

	// A PlaceFilter holds the weights of [Interpolate].
	PlaceFilter [PlaceTaps]Places
)

// AsFloat32x16 views f as vectors, leaving out an incomplete last one.
func AsFloat32x16(f []float32) []Float32x16 {
	if len(f) < SingleLanes {
		return nil
	}
	return unsafe.Slice((*Float32x16)(unsafe.Pointer(&f[0])), len(f)/SingleLanes)
}

// AllocFloat32x16 is Alloc for such vectors.
func AllocFloat32x16(n int) []Float32x16 { return AsFloat32x16(Singles(Alloc(n * SingleLanes / 2))) }

// Transpose sets dst[16k+j][i] = src[k·step+i][j] for i, j < 16. len(dst) must be a
// positive multiple of 16.
func Transpose(dst, src []Float32x16, step int) {
	squares := len(dst) / SingleLanes
	require(squares > 0 && len(dst)%SingleLanes == 0 && len(dst) <= batch, "kernel: no such Transpose")
	require(uint(step) < 1<<31 && (squares-1)*step+SingleLanes <= len(src), "kernel: Transpose input is too short")
	transpose(dst, src, step)
}

func transposePortable(dst, src []Float32x16, step int) {
	for t := range dst {
		for i := range SingleLanes {
			dst[t][i] = src[t/SingleLanes*step+i][t%SingleLanes]
		}
	}
}

// DotAndPeakLanewise is [DotAndPeak] in each lane, but raises peaks that are already there, and
// must not be NaN. len(y) must be even and positive. A term meets at most len(y)/2 + 1
// roundings, in double.
func DotAndPeakLanewise(dots *[SingleLanes]float64, peaks *Float32x16, y []Float32x16, w []float64) {
	require(len(y) > 0 && len(y)%2 == 0 && len(y) <= batch && len(w) >= len(y), "kernel: DotAndPeakLanewise lengths do not fit")
	dotAndPeakLanewise(dots, peaks, y, w)
}

func dotAndPeakLanewisePortable(dots *[SingleLanes]float64, peaks *Float32x16, y []Float32x16, w []float64) {
	for l := range SingleLanes {
		var sums [2]float64
		for i := range y {
			sums[i%2] = math.FMA(float64(y[i][l]), w[i], sums[i%2])
			if size := absSingle(y[i][l]); size > peaks[l] {
				peaks[l] = size
			}
		}
		dots[l] = sums[0] + sums[1]
	}
}

// ConvolveLanewise is [Convolve] in each lane, for a symmetric filter, of which it reads the
// first half. Each sum is one chain of FMAs from zero, of w[k] with y[i+k] + y[i+23−k].
func ConvolveLanewise(dst, y []Float32x16, w *ShortFilter) {
	require(len(dst) > 0 && len(dst)%LanewiseTile == 0 && len(dst) <= batch, "kernel: no such ConvolveLanewise")
	require(len(y) >= len(dst)+ShortTaps-1, "kernel: ConvolveLanewise input is too short")
	convolveLanewise(dst, y, w)
}

func convolveLanewisePortable(dst, y []Float32x16, w *ShortFilter) {
	clear(dst)
	for i := range dst {
		for k, weight := range w[:ShortTaps/2] {
			for l := range SingleLanes {
				dst[i][l] = fmaSingle(y[i+k][l]+y[i+ShortTaps-1-k][l], weight, dst[i][l])
			}
		}
	}
}

// LaneChanges says, by lane, where the sign bit changes. Half-cells are numbered from 0.
type LaneChanges struct{ Count, HalfCells [SingleLanes]int32 }

// LaneRadii are those of the samples and of the midpoints.
type LaneRadii struct{ Sample, Midpoint Float32x16 }

// PrefetchList lists memory that ScanLanewise fetches into the cache while it computes, eight vectors
// for each tile of cells. It is never read, so any list is safe.
type PrefetchList [LanewiseCells / LanewiseTile]uintptr

// Set lists the squares that [Transpose] would read, from number first on.
func (a *PrefetchList) Set(first int, src []Float32x16, step, squares int) {
	at := uintptr(unsafe.Pointer(unsafe.SliceData(src)))
	for i := first; i < first+squares; i, at = i+1, at+uintptr(step)*lineBytes {
		a[2*i], a[2*i+1] = at, at+SingleLanes/2*lineBytes
	}
}

// ScanLanewise looks at len(suspects) cells of the sequence of [Scan], in each lane. It counts
// the changes of the sign bit from y[0] to the last y, certain or not, and adds up their
// half-cells. Bit l of suspects[j] is set if, in lane l, Scan's rule holds for cell j, or m[j+1]
// or y[j+1] fails |v| > its radius. That holds for numbers up to 2^110, and radii that are not NaN.
func ScanLanewise(out *LaneChanges, suspects []uint16, y, m []Float32x16, radii *LaneRadii, suspicionWeight float32, ahead *PrefetchList) {
	cells := len(suspects)
	require(cells > 0 && cells%LanewiseTile == 0 && cells <= LanewiseCells, "kernel: no such ScanLanewise")
	require(len(y) > cells && len(m) > cells+1, "kernel: ScanLanewise input is too short")
	var sums [2]Float32x16
	scanLanewise(&sums, suspects, y, m, radii, suspicionWeight, ahead)
	// After h half-cells with c changes, the first sum is h − 2c. The second adds those up.
	halves := 2 * int32(cells)
	for l := range SingleLanes {
		out.Count[l] = (halves - int32(sums[0][l])) >> 1
		out.HalfCells[l] = halves*out.Count[l] - (halves*(halves+1)>>1-int32(sums[1][l]))>>1
	}
}

func scanLanewisePortable(sums *[2]Float32x16, suspects []uint16, y, m []Float32x16, radii *LaneRadii, suspicionWeight float32, _ *PrefetchList) {
	type point struct{ value, sign, bend, risk float32 }
	around := func(before, at, after float32) point {
		sum := before + after
		return point{at, float32(math.Copysign(1, float64(at))), fmaSingle(-2, at, sum), fmaSingle(-suspicionWeight, at, sum)}
	}
	clear(suspects)
	for l := range SingleLanes {
		last := around(m[0][l], y[0][l], m[1][l])
		half := func(p point, radius float32) bool {
			sums[0][l] += last.sign * p.sign
			sums[1][l] += sums[0][l]
			risk := p.sign*p.risk + (last.sign*last.risk + absSingle(last.bend-p.bend)) // the products are exact
			last = p
			return risk >= 0 || absSingle(p.value) <= radius
		}
		for j := range suspects {
			left := half(around(y[j][l], m[j+1][l], y[j+1][l]), radii.Midpoint[l])
			if right := half(around(m[j+1][l], y[j+1][l], m[j+2][l]), radii.Sample[l]); left || right {
				suspects[j] |= 1 << l
			}
		}
	}
}

// Interpolate sets dst[i][j] = Σ w[k][j]·y[first+k][lane] for i < len(at), where
// at[i] = 16·first + lane. Each sum is eight chains of FMAs, added in halves.
func Interpolate(dst []Places, y []Float32x16, at []int32, w *PlaceFilter) {
	require(len(at) > 0 && len(at) <= len(dst) && len(at) <= batch, "kernel: no such Interpolate")
	for _, from := range at {
		require(from >= 0 && int(from/SingleLanes)+PlaceTaps <= len(y), "kernel: Interpolate index is out of range")
	}
	interpolate(dst, y, at, w)
}

func interpolatePortable(dst []Places, y []Float32x16, at []int32, w *PlaceFilter) {
	for n, from := range at {
		var sums [8]Places
		for k, samples := range y[from/SingleLanes:][:PlaceTaps] {
			for j, weight := range w[k] {
				sums[k%8][j] = fmaSingle(weight, samples[from%SingleLanes], sums[k%8][j])
			}
		}
		for half := 4; half > 0; half /= 2 {
			for i := range half * Lanes {
				sums[i/Lanes][i%Lanes] += sums[half+i/Lanes][i%Lanes]
			}
		}
		dst[n] = sums[0]
	}
}
