// Package fixed is complex ball arithmetic in fixed point, at any precision,
// that allocates nothing. It also multiplies matrices of such numbers on the
// vector kernels, and closes in on a root of a polynomial.
//
// A result holds the exact value at every point of its operands. One that does
// not fit the format is unknown, and stays so. docs/proof/fixed.md derives the bounds.
package fixed

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/grh/grh/numerics/internal/arith/bigball"
)

const (
	// MaxWhole is the most bits that a format can have before the point.
	MaxWhole = 56

	minWhole = 4 // Exp needs room for 2π

	// up outweighs the roundings in one formula for a radius or a size.
	up = 1 + 0x1p-48

	// floorError bounds the modulus of an error of under one unit in each part.
	floorError = 1.5
)

// A Ball is a disc in the complex plane. It belongs to the [Arith] that made
// it, and a copy shares its digits.
type Ball struct {
	words []uint64 // the real part of the centre, then the imaginary
	rad   float64  // in units of the last place; +Inf or NaN if unknown
	size  float64  // at least the modulus of the centre
}

// An Arith is a format, with the scratch space of one goroutine. Its methods
// write to their first argument, which may also be an operand.
type Arith struct {
	n        int  // words in each part
	point    int  // bits after the point
	shift    uint // those of them in the top word
	accuracy int  // the bits that functions aim at

	topUnit      float64 // the value of 1 in the top word
	limit        float64 // every known centre is smaller, so that no sum wraps round
	unit         float64 // at least 2^-point
	productError float64

	scratch   [3][]uint64 // of n+1 words
	step      []uint64    // the digits of one ball
	functions *functions
	long      big.Int

	// For Floats.
	quotient, aligned []uint64
	spare             []Ball
}

// New returns a format for moduli below 2^whole, with at least that many bits
// after the point. It takes whole to be at most MaxWhole.
func New(whole, fraction int) *Arith {
	whole, fraction = min(max(whole, minWhole), MaxWhole), max(fraction, guessBits+8) // Log checks its guess
	n := max((whole+2+fraction+63)/64, 2)
	a := &Arith{n: n, point: 64*n - whole - 2, shift: uint(62 - whole), accuracy: fraction}
	a.topUnit, a.limit, a.unit = math.Ldexp(1, whole-62), math.Ldexp(1, whole), math.Ldexp(1, -min(a.point, 900))
	a.productError = floorError * (1 + 4*float64(n)*a.topUnit)
	for i := range a.scratch {
		a.scratch[i] = make([]uint64, n+1)
	}
	a.step = make([]uint64, 2*n)
	return a
}

// Point returns the number of bits after the point.
func (a *Arith) Point() int { return a.point }

// Accuracy returns the bits after the point that were asked for.
func (a *Arith) Accuracy() int { return a.accuracy }

// Balls returns that many exact zeros.
func (a *Arith) Balls(count int) []Ball {
	balls, words := make([]Ball, count), make([]uint64, 2*a.n*count)
	for i := range balls {
		balls[i].words = words[2*a.n*i : 2*a.n*(i+1)]
	}
	return balls
}

// Ball returns an exact zero.
func (a *Arith) Ball() *Ball { return &a.Balls(1)[0] }

func (a *Arith) parts(x *Ball) (re, im []uint64) { return x.words[:a.n], x.words[a.n:] }

// leading returns a part in units of its top word, less under 2^-53, and rounded twice.
func leading(top, next uint64) float64 { return float64(int64(top)) + float64(int64(next>>11))*0x1p-53 }

// Approx returns about the centre of x.
func (a *Arith) Approx(x *Ball) complex128 {
	w, n := x.words, a.n
	return complex(leading(w[n-1], w[n-2])*a.topUnit, leading(w[2*n-1], w[2*n-2])*a.topUnit)
}

// finish gives a new centre its radius and size. The centre has not wrapped
// round if bound, which is nearly at least its modulus, is below the limit.
func (a *Arith) finish(z *Ball, rad, bound float64) {
	w, n := z.words, a.n
	re, im := leading(w[n-1], w[n-2]), leading(w[2*n-1], w[2*n-2])
	z.rad, z.size = rad*up, (math.Sqrt(re*re+im*im)+0x1p-52)*up*a.topUnit
	if !(bound < a.limit && z.size < a.limit) {
		z.rad = math.Inf(1)
	}
}

// Mag returns an upper bound on |x|, which is NaN or +Inf if x is unknown.
func (a *Arith) Mag(x *Ball) float64 { return (x.size + x.rad*a.unit) * up }

// Within reports whether the radius of x is at most 2^-bits.
func (a *Arith) Within(x *Ball, bits int) bool { return ldexpUp(x.rad, bits-a.point) <= 1 }

// Widen adds r·2^exp to the radius of z, for r ≥ 0.
func (a *Arith) Widen(z *Ball, r float64, exp int) { z.rad = (z.rad + ldexpUp(r, exp+a.point)) * up }

// ldexpUp returns at least x·2^exp, for x ≥ 0, and keeps clear of underflow.
func ldexpUp(x float64, exp int) float64 {
	if -1000 < exp && exp < 1000 {
		return x*math.Float64frombits(uint64(1023+exp)<<52) + 0x1p-100
	}
	return math.Ldexp(x, exp) + 0x1p-100
}

// Copy sets z to x.
func (a *Arith) Copy(z, x *Ball) {
	copy(z.words, x.words)
	z.rad, z.size = x.rad, x.size
}

// Convert sets z to an x of another format.
func (a *Arith) Convert(z *Ball, from *Arith, x *Ball) {
	shift := from.point - a.point
	shiftWords(z.words[:a.n], x.words[:from.n], shift)
	shiftWords(z.words[a.n:], x.words[from.n:], shift)
	a.finish(z, ldexpUp(x.rad, -shift)+floorError, x.size)
}

// SetInt sets z to (re + i·im)·2^exp.
func (a *Arith) SetInt(z *Ball, re, im int64, exp int) {
	shiftWords(z.words[:a.n], []uint64{uint64(re)}, -exp-a.point)
	shiftWords(z.words[a.n:], []uint64{uint64(im)}, -exp-a.point)
	rad := 0.0
	if exp+a.point < 0 {
		rad = floorError
	}
	a.finish(z, rad, ldexpUp(max(math.Abs(float64(re)), math.Abs(float64(im))), exp))
}

// Set sets z to x.
func (a *Arith) Set(z *Ball, x complex128) {
	for i, part := range [2]float64{real(x), imag(x)} {
		frac, exp := math.Frexp(part)
		shiftWords(z.words[i*a.n:(i+1)*a.n], []uint64{uint64(int64(frac * (1 << 53)))}, 53-exp-a.point)
	}
	a.finish(z, floorError, max(math.Abs(real(x)), math.Abs(imag(x))))
}

// FromBig returns a ball that holds x.
func (a *Arith) FromBig(x bigball.Complex) *Ball {
	z, bound, rad := a.Ball(), x.Bound().Mag(), 0.0
	if bound < a.limit {
		var re, im big.Int
		rad = x.Re.Fixed(&re, a.point) + x.Im.Fixed(&im, a.point)
		fromBig(z.words[:a.n], &re)
		fromBig(z.words[a.n:], &im)
	}
	a.finish(z, rad, bound)
	return z
}

// Big returns a rectangle that holds x.
func (a *Arith) Big(x *Ball) bigball.Complex {
	re, im := a.parts(x)
	return bigball.Complex{
		Re: bigball.FromFixed(toBig(re), x.rad, a.point, a.Prec()),
		Im: bigball.FromFixed(toBig(im), x.rad, a.point, a.Prec()),
	}
}

// Prec returns a precision at which package bigball loses nothing of this format.
func (a *Arith) Prec() uint { return uint(64*a.n + 8) }

// Add sets z to x+y.
func (a *Arith) Add(z, x, y *Ball) { a.add(z, x, y, 0) }

// Sub sets z to x−y.
func (a *Arith) Sub(z, x, y *Ball) { a.add(z, x, y, ^uint64(0)) }

func (a *Arith) add(z, x, y *Ball, negate uint64) {
	addParts(z.words, x.words, y.words, negate)
	a.finish(z, x.rad+y.rad, 0)
}

// Conj sets z to the conjugate of x.
func (a *Arith) Conj(z, x *Ball) {
	a.Copy(z, x)
	negateWords(z.words[a.n:], z.words[a.n:])
}

// MulI sets z to i·x.
func (a *Arith) MulI(z, x *Ball) {
	re, im := a.parts(x)
	zRe, zIm := a.parts(z)
	var borrow uint64
	for i, word := range re {
		zRe[i], borrow = bits.Sub64(0, im[i], borrow)
		zIm[i] = word
	}
	z.rad, z.size = x.rad, x.size
}

// Mul sets z to x·y.
func (a *Arith) Mul(z, x, y *Ball) {
	a.multiply(z.words, x.words, y.words)
	a.finish(z, x.rad*y.size+y.rad*(x.size+x.rad*a.unit)+a.productError, x.size*y.size)
}

// multiply sets one centre to the product of two, within productError.
func (a *Arith) multiply(z, x, y []uint64) {
	switch n := a.n; n {
	case 2:
		complexProduct2((*[4]uint64)(z), (*[4]uint64)(x), (*[4]uint64)(y), a.shift)
	case 3:
		complexProduct3((*[6]uint64)(z), (*[6]uint64)(x), (*[6]uint64)(y), a.shift)
	default:
		re, im := a.scratch[0], a.scratch[1]
		clear(re)
		clear(im)
		a.addProduct(re, x[:n], y[:n], 0)
		a.addProduct(re, x[n:], y[n:], ^uint64(0))
		if a.addProduct(im, x[n:], y[:n], 0); &x[0] == &y[0] {
			addWords(im, im, im, 0)
		} else {
			a.addProduct(im, x[:n], y[n:], 0)
		}
		for i := range n {
			z[i], z[n+i] = funnel(re[i+1], re[i], a.shift), funnel(im[i+1], im[i], a.shift)
		}
	}
}

// addProduct adds the result of highProduct to sum, or subtracts it if negate is all ones. A real number costs half as much.
func (a *Arith) addProduct(sum, x, y []uint64, negate uint64) {
	switch term := a.scratch[2]; {
	case isZero(x) || isZero(y):
		return
	case len(x) >= longProduct && x[0] != 0 && y[0] != 0:
		wholeProduct(term, x, y, &a.long)
	default:
		highProduct(term, x, y)
	}
	addWords(sum, sum, a.scratch[2], negate)
}

// Scale sets z to x·n·2^exp.
func (a *Arith) Scale(z, x *Ball, n int64, exp int) {
	product := a.scratch[0]
	timesWord(product, x.words[:a.n], n)
	shiftWords(z.words[:a.n], product, -exp)
	timesWord(product, x.words[a.n:], n)
	shiftWords(z.words[a.n:], product, -exp)
	factor := math.Abs(float64(n))
	a.finish(z, ldexpUp(x.rad*factor, exp)+floorError, ldexpUp(x.size*factor, exp))
}

// Powers sets each z[j] to x^j.
func (a *Arith) Powers(z []Ball, x *Ball) {
	a.SetInt(&z[0], 1, 0, 0)
	for j := 1; j < len(z); j++ {
		a.Mul(&z[j], &z[j-1], x)
	}
}

// FinePowers is Powers with more bits on the way, so that each is about as good as one rounding.
func (a *Arith) FinePowers(z []Ball, x func(prec uint) bigball.Complex) {
	finer := New(62-int(a.shift), a.point+bits.Len(uint(len(z)))+4)
	power, factor := finer.Ball(), finer.FromBig(x(finer.Prec()))
	finer.SetInt(power, 1, 0, 0)
	for j := range z {
		a.Convert(&z[j], finer, power)
		finer.Mul(power, power, factor)
	}
}

// Horner sets z, which must not be x, to Σ coefficients[j]·x^j.
func (a *Arith) Horner(z *Ball, coefficients []Ball, x *Ball) {
	top := &coefficients[len(coefficients)-1]
	copy(z.words, top.words)
	rad, size, most, largest := top.rad, top.size, a.Mag(x), 0.0
	for j := len(coefficients) - 2; j >= 0; j-- {
		c := &coefficients[j]
		a.multiply(z.words, z.words, x.words)
		addParts(z.words, z.words, c.words, 0)
		rad = (rad*most + x.rad*size + a.productError + c.rad) * up
		size = (size*x.size + a.productError*a.unit + c.size) * up
		if size > largest {
			largest = size
		}
	}
	a.finish(z, rad, largest)
}
