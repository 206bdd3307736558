package kernel

import (
	"math"
	"unsafe"
)

const (
	// SingleUnit is the relative error of one rounding to single precision.
	SingleUnit = 0x1p-24

	// SingleUnderflow covers 2^40 underflows in single precision, and every one in double.
	SingleUnderflow = 0x1p-110

	// ShortTaps is the length of the filter for midpoints.
	ShortTaps = 24
)

// A ShortFilter holds the weights of [Convolve].
type ShortFilter [ShortTaps]float32

// singleLiterals holds the constants of the assembly, in the generator's order.
var singleLiterals = [...]float32{0, -2, math.Float32frombits(signBit - 1), math.Float32frombits(signBit), 1} //nolint:unused // read by the assembly

// Singles views the memory of f as twice as many numbers in single precision.
func Singles(f []float64) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(f))), 2*len(f))
}

// GatherMulSingle rounds src[at[i]]·z[i] to single precision, for i < len(at). Each
// takes 16 places of dst, in the order of a Vec.
func GatherMulSingle(dst []float32, src []Vec, at []int32, z []complex128) {
	require(len(dst)/vecFloats >= len(at) && len(z) >= len(at), "kernel: GatherMulSingle does not fit")
	for i := 0; i < len(at); i += batch {
		ok := gatherMulSingle(dst[i*vecFloats:], src, at[i:min(i+batch, len(at))], z[i:])
		require(ok, "kernel: GatherMulSingle index is out of range")
	}
}

func gatherMulSinglePortable(dst []float32, src []Vec, at []int32, z []complex128) bool {
	for i, from := range at {
		if uint(from) >= uint(len(src)) {
			return false
		}
		for l := range Lanes {
			p := Product(src[from].at(l), z[i])
			dst[i*vecFloats+l], dst[i*vecFloats+Lanes+l] = float32(real(p)), float32(imag(p))
		}
	}
	return true
}

// Widen copies 16 numbers from src[16·i·step] on to dst[i] and to rough[16·i] on,
// for i < len(dst), which must be from 1 to 4,096.
func Widen(dst []Vec, singles, src []float32, step int) {
	n := len(dst)
	require(uint(n-1) < batch && uint(step) < 1<<31, "kernel: no such Widen")
	require(len(singles) >= n*vecFloats && (n-1)*step < len(src)/vecFloats, "kernel: Widen does not fit")
	widen(dst, singles, src, step)
}

func widenPortable(dst []Vec, singles, src []float32, step int) {
	for i := range dst {
		for j, x := range src[i*step*vecFloats:][:vecFloats] {
			Floats(dst)[i*vecFloats+j], singles[i*vecFloats+j] = float64(x), x
		}
	}
}

// Narrow is [Widen] from doubles, which it rounds for rough.
func Narrow(dst []Vec, singles []float32, src []Vec, step int) {
	n := len(dst)
	require(n <= batch && len(singles) >= n*vecFloats && spans(src, step, n), "kernel: Narrow does not fit")
	narrow(dst, singles, src, step)
}

func narrowPortable(dst []Vec, singles []float32, src []Vec, step int) {
	for i := range dst {
		dst[i] = src[i*step]
	}
	for i, x := range Floats(dst) {
		singles[i] = float32(x)
	}
}

// Convolve sets dst[i] = Σ w[k]·y[i+k], for i < len(dst), which must be 8 more
// than a positive multiple of 64. Each sum is one chain of FMAs from zero, in the
// order of k mod 8 and then of k.
func Convolve(dst, y []float32, w *ShortFilter) {
	_ = &w[0]
	require(len(dst) > scanCells && len(dst)%scanCells == Lanes && len(dst) < batch, "kernel: no such Convolve")
	require(len(y) >= len(dst)+ShortTaps-1, "kernel: Convolve input is too short")
	convolve(dst, y, w)
}

func convolvePortable(dst, y []float32, w *ShortFilter) {
	clear(dst)
	for phase := range Lanes {
		for k := phase; k < ShortTaps; k += Lanes {
			for i, x := range y[k:][:len(dst)] {
				dst[i] = fmaSingle(w[k], x, dst[i])
			}
		}
	}
}

const signBit = 1 << 31

func absSingle(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ signBit) }

// fmaSingle rounds a·b + c once. The product is exact as a double, so rounding
// the sum twice can only go wrong if the first time gives a number of 25 bits or fewer.
func fmaSingle(a, b, c float32) float32 {
	p, q := float64(a)*float64(b), float64(c)
	if sum := p + q; math.Float64bits(sum)&(1<<28-1) != 0 {
		return float32(sum)
	}
	return sumSingle(p, q)
}

// sumSingle moves an inexact sum towards the truth, which breaks a tie rightly.
func sumSingle(p, q float64) float32 {
	sum := p + q
	part := sum - p
	if rest := (p - (sum - part)) + (q - part); rest > 0 || rest < 0 {
		sum = math.Nextafter(sum, math.Copysign(math.MaxFloat64, rest))
	}
	return float32(sum)
}
