package sample

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/wide"
)

// Wave returns the term weight·n^{−1/2−it}, to be added at index. It needs n < 2^53.
func Wave(n uint64, weight float64, index int) kernel.Wave {
	hi, lo := wide.LogTurns(n)
	return kernel.Wave{Hi: hi, Lo: lo, Amp: weight / math.Sqrt(float64(n)), Index: int64(index)}
}

// WaveError bounds the relative error of a [Wave] at |t| ≤ hi, before
// kernel.AddWaves adds it to the sum.
func WaveError(hi float64) float64 {
	if !(hi <= 0x1p42) { // log(n)/2π < 8, and the kernel reduces phases up to 2^45
		return math.Inf(1)
	}
	return termError(hi, wide.LogTurnsError)
}

// termError takes the error of a wave's frequency.
func termError(hi, turns float64) float64 {
	phase := ball.Pi().Scale(2 * turns).Scale(hi).Upper()
	return ball.Compound(kernel.WaveError, phase, ball.RoundingError(2))
}

// Reduce returns the wave that has at each integer j the value of w at j·unit.
// Whole turns come off its frequency, so it serves ordinates that are too great
// for w, or for a double.
func Reduce(w kernel.Wave, unit float64) kernel.Wave {
	w.Hi, w.Lo = wide.Sum(wide.Fraction(unit, w.Hi, w.Lo))
	return w
}

// ReducedError is [WaveError] for the results of [Reduce], at |j·unit| ≤ hi.
func ReducedError(hi, unit float64) float64 {
	// Fraction rounds a rest below 17u·unit, and leaves a frequency below 1.
	if !(unit <= 0x1p38 && hi <= 0x1p45*unit) {
		return math.Inf(1)
	}
	return termError(hi, wide.LogTurnsError+0x1p-101)
}

// Integers returns first, first+stride, and so on, for the results of [Reduce].
func Integers(first, stride int64) (j [kernel.Lanes]float64) {
	for l := range j {
		j[l] = float64(first + int64(l)*stride)
	}
	return j
}

// Lanes returns the ordinates with indices first, first+stride, and so on. One
// that may not be a double is NaN, which no later step loses.
func (g Grid) Lanes(first, stride int64) (t [kernel.Lanes]float64) {
	for l := range t {
		j := first + int64(l)*stride
		if t[l] = g.At(j); !g.Exact(max(j, -j)) {
			t[l] = math.NaN()
		}
	}
	return t
}

// Pack puts up to eight numbers in the lanes of a vector.
func Pack(z []complex128) (v kernel.Vec) {
	for l := range min(len(z), kernel.Lanes) {
		v.Re[l], v.Im[l] = real(z[l]), imag(z[l])
	}
	return v
}

// Norm bounds the 2-norm of x, over all its lanes together.
func Norm(x []kernel.Vec) float64 {
	square, _ := kernel.DotAndPeak(kernel.Floats(x), kernel.Floats(x))
	return Root(Inflate(square, ball.RoundingError(2*(len(x)+4))))
}

// Add adds src to dst, with one rounding.
func Add(dst, src *kernel.Vec) {
	for l := range kernel.Lanes {
		dst.Re[l] += src.Re[l]
		dst.Im[l] += src.Im[l]
	}
}
