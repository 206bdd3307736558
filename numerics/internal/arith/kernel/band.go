package kernel

import (
	"math"
	"unsafe"
)

const (
	// BandLanes is the number of sequences that a [Band] carries.
	BandLanes = 16

	// BandTile divides the lengths that [ConvolveBand] and [ScanBand] take.
	BandTile = 4

	// PlaceTaps is the length of the filter of [Interpolate].
	PlaceTaps = 40

	// PlaceRoundings is the most that a term meets in [Interpolate].
	PlaceRoundings = PlaceTaps/8 + 3

	// BandCells is the most that [ScanBand] takes. Its sums stay far below 2^24, and so exact.
	BandCells = 128
)

type (
	// A Band is one number in single precision for each lane.
	Band [BandLanes]float32

	// Places holds one number for each of eight places.
	Places [Lanes]float32

	// A PlaceFilter holds the weights of [Interpolate].
	PlaceFilter [PlaceTaps]Places
)

// Bands views f as Bands, leaving out an incomplete last one.
func Bands(f []float32) []Band {
	if len(f) < BandLanes {
		return nil
	}
	return unsafe.Slice((*Band)(unsafe.Pointer(&f[0])), len(f)/BandLanes)
}

// AllocBands is Alloc for Bands.
func AllocBands(n int) []Band { return Bands(Singles(Alloc(n * BandLanes / 2))) }

// Transpose sets dst[16k+j][i] = src[k·step+i][j] for i, j < 16. len(dst) must be a
// positive multiple of 16.
func Transpose(dst, src []Band, step int) {
	squares := len(dst) / BandLanes
	require(squares > 0 && len(dst)%BandLanes == 0 && len(dst) <= batch, "kernel: no such Transpose")
	require(uint(step) < 1<<31 && (squares-1)*step+BandLanes <= len(src), "kernel: Transpose input is too short")
	transpose(dst, src, step)
}

func transposePortable(dst, src []Band, step int) {
	for t := range dst {
		for i := range BandLanes {
			dst[t][i] = src[t/BandLanes*step+i][t%BandLanes]
		}
	}
}

// ProbeBand is [Probe] in each lane, but raises peaks that are already there, and
// must not be NaN. len(y) must be even and positive. A term meets at most len(y)/2 + 1
// roundings, in double.
func ProbeBand(dots *[BandLanes]float64, peaks *Band, y []Band, w []float64) {
	require(len(y) > 0 && len(y)%2 == 0 && len(y) <= batch && len(w) >= len(y), "kernel: ProbeBand lengths do not fit")
	probeBand(dots, peaks, y, w)
}

func probeBandPortable(dots *[BandLanes]float64, peaks *Band, y []Band, w []float64) {
	for l := range BandLanes {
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

// ConvolveBand is [Convolve] in each lane, for a symmetric filter, of which it reads the
// first half. Each sum is one chain of FMAs from zero, of w[k] with y[i+k] + y[i+23−k].
func ConvolveBand(dst, y []Band, w *ShortFilter) {
	require(len(dst) > 0 && len(dst)%BandTile == 0 && len(dst) <= batch, "kernel: no such ConvolveBand")
	require(len(y) >= len(dst)+ShortTaps-1, "kernel: ConvolveBand input is too short")
	convolveBand(dst, y, w)
}

func convolveBandPortable(dst, y []Band, w *ShortFilter) {
	clear(dst)
	for i := range dst {
		for k, weight := range w[:ShortTaps/2] {
			for l := range BandLanes {
				dst[i][l] = fmaSingle(y[i+k][l]+y[i+ShortTaps-1-k][l], weight, dst[i][l])
			}
		}
	}
}

// BandChanges says, by lane, where the sign bit changes. Half-cells are numbered from 0.
type BandChanges struct{ Count, HalfCells [BandLanes]int32 }

// BandRadii are those of the samples and of the midpoints.
type BandRadii struct{ Sample, Midpoint Band }

// Ahead lists memory that ScanBand fetches into the cache while it computes, eight Bands
// for each tile of cells. It is never read, so any list is safe.
type Ahead [BandCells / BandTile]uintptr

// Set lists the squares that [Transpose] would read, from number first on.
func (a *Ahead) Set(first int, src []Band, step, squares int) {
	at := uintptr(unsafe.Pointer(unsafe.SliceData(src)))
	for i := first; i < first+squares; i, at = i+1, at+uintptr(step)*lineBytes {
		a[2*i], a[2*i+1] = at, at+BandLanes/2*lineBytes
	}
}

// ScanBand looks at len(doubts) cells of the sequence of [Scan], in each lane. It counts
// the changes of the sign bit from y[0] to the last y, certain or not, and adds up their
// half-cells. Bit l of doubts[j] is set if, in lane l, Scan's rule holds for cell j, or m[j+1]
// or y[j+1] fails |v| > its radius. That holds for numbers up to 2^110, and radii that are not NaN.
func ScanBand(out *BandChanges, doubts []uint16, y, m []Band, radii *BandRadii, boldness float32, ahead *Ahead) {
	cells := len(doubts)
	require(cells > 0 && cells%BandTile == 0 && cells <= BandCells, "kernel: no such ScanBand")
	require(len(y) > cells && len(m) > cells+1, "kernel: ScanBand input is too short")
	var sums [2]Band
	scanBand(&sums, doubts, y, m, radii, boldness, ahead)
	// After h half-cells with c changes, the first sum is h − 2c. The second adds those up.
	halves := 2 * int32(cells)
	for l := range BandLanes {
		out.Count[l] = (halves - int32(sums[0][l])) >> 1
		out.HalfCells[l] = halves*out.Count[l] - (halves*(halves+1)>>1-int32(sums[1][l]))>>1
	}
}

func scanBandPortable(sums *[2]Band, doubts []uint16, y, m []Band, radii *BandRadii, boldness float32, _ *Ahead) {
	type point struct{ value, sign, bend, risk float32 }
	around := func(before, at, after float32) point {
		sum := before + after
		return point{at, float32(math.Copysign(1, float64(at))), fmaSingle(-2, at, sum), fmaSingle(-boldness, at, sum)}
	}
	clear(doubts)
	for l := range BandLanes {
		last := around(m[0][l], y[0][l], m[1][l])
		half := func(p point, radius float32) bool {
			sums[0][l] += last.sign * p.sign
			sums[1][l] += sums[0][l]
			risk := p.sign*p.risk + (last.sign*last.risk + absSingle(last.bend-p.bend)) // the products are exact
			last = p
			return risk >= 0 || absSingle(p.value) <= radius
		}
		for j := range doubts {
			left := half(around(y[j][l], m[j+1][l], y[j+1][l]), radii.Midpoint[l])
			if right := half(around(m[j+1][l], y[j+1][l], m[j+2][l]), radii.Sample[l]); left || right {
				doubts[j] |= 1 << l
			}
		}
	}
}

// Interpolate sets dst[i][j] = Σ w[k][j]·y[first+k][lane] for i < len(at), where
// at[i] = 16·first + lane. Each sum is eight chains of FMAs, added in halves.
func Interpolate(dst []Places, y []Band, at []int32, w *PlaceFilter) {
	require(len(at) > 0 && len(at) <= len(dst) && len(at) <= batch, "kernel: no such Interpolate")
	for _, from := range at {
		require(from >= 0 && int(from/BandLanes)+PlaceTaps <= len(y), "kernel: Interpolate index is out of range")
	}
	interpolate(dst, y, at, w)
}

func interpolatePortable(dst []Places, y []Band, at []int32, w *PlaceFilter) {
	for n, from := range at {
		var sums [8]Places
		for k, samples := range y[from/BandLanes:][:PlaceTaps] {
			for j, weight := range w[k] {
				sums[k%8][j] = fmaSingle(weight, samples[from%BandLanes], sums[k%8][j])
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
