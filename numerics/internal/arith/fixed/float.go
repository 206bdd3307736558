package fixed

import (
	"math"
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/grh/grh/numerics/internal/arith/bigball"
)

// A Magnitude is the non-negative number Frac·2^Exp. It is unknown if Frac is not finite.
type Magnitude struct {
	Frac float64
	Exp  int
}

const (
	maxExponent  = 1 << 30  // of a centre; beyond it a Float is unknown
	zeroExponent = -1 << 40 // goes with 0, so that any other number outweighs it
)

// plus returns at least a + b, but for one rounding. No Frac may be below 2^-100, unless its Exp is about zeroExponent.
func (a Magnitude) plus(b Magnitude) Magnitude {
	if a.Exp < b.Exp {
		a, b = b, a
	}
	return Magnitude{a.Frac + b.Frac*math.Float64frombits(uint64(1023+max(b.Exp-a.Exp, -900))<<52), a.Exp}
}

func (a Magnitude) times(b Magnitude) Magnitude { return Magnitude{a.Frac * b.Frac, a.Exp + b.Exp} }

// RoundUp makes up for fewer than 16 roundings. The result has 1 ≤ Frac < 2, or is 0 or infinite.
func (a Magnitude) RoundUp() Magnitude {
	switch {
	case a.Frac == 0:
		return Magnitude{0, zeroExponent}
	case !(a.Frac > 0 && a.Frac < 0x1p1000 && a.Exp < 2*maxExponent):
		return Magnitude{math.Inf(1), 2 * maxExponent}
	}
	word := math.Float64bits(max(a.Frac, 0x1p-1000) * up)
	return Magnitude{math.Float64frombits(word&(1<<52-1) | 1023<<52), max(a.Exp+int(word>>52)-1023, -2*maxExponent)}
}

// A Float is a disc in floating point: its centre is a mantissa, in the format of
// [NewFloating], times a power of two. A copy shares its digits.
type Float struct {
	words []uint64
	*head
}

// A head keeps its exponents less zeroExponent, so that fresh memory holds exact zeros.
type head struct{ centre, radius Magnitude }

func (h *head) set(size, radius Magnitude) {
	*h = head{Magnitude{size.Frac, size.Exp - zeroExponent}, Magnitude{radius.Frac, radius.Exp - zeroExponent}}
}

// size has a Frac that is at least the mantissa's modulus, and its Exp is the power of two.
func (h *head) size() Magnitude { return Magnitude{h.centre.Frac, h.centre.Exp + zeroExponent} }

// Floats is an array of them that holds no pointers.
type Floats struct {
	words  []uint64
	heads  []head
	length int // in words, of each
}

// NewFloating returns the format for Floats with so many words in each part, at least 2.
func NewFloating(words int) *Arith {
	a := New(minWhole, 64*words-minWhole-2)
	a.quotient, a.aligned, a.spare = make([]uint64, 2*words+4), make([]uint64, 2*words), a.Balls(2)
	return a
}

// Floats returns that many exact zeros.
func (a *Arith) Floats(count int) Floats {
	return Floats{make([]uint64, 2*a.n*count), make([]head, count), 2 * a.n}
}

// Clear sets every element to 0.
func (f *Floats) Clear() {
	clear(f.words)
	clear(f.heads)
}

// At returns an element.
func (f *Floats) At(i int) Float { return Float{f.words[i*f.length : (i+1)*f.length], &f.heads[i]} }

// Slice shares the elements from one index up to another.
func (f *Floats) Slice(from, to int) Floats {
	return Floats{f.words[from*f.length : to*f.length], f.heads[from:to], f.length}
}

// Within reports whether the first element of f is one of all.
func (f *Floats) Within(all *Floats) bool {
	return uintptr(unsafe.Pointer(&f.heads[0]))-uintptr(unsafe.Pointer(&all.heads[0])) < uintptr(len(all.heads))*unsafe.Sizeof(head{})
}

// Copy sets z to an x of the same format.
func (z Float) Copy(x Float) {
	copy(z.words, x.words)
	*z.head = *x.head
}

// Radius returns that of z.
func (z Float) Radius() Magnitude { return Magnitude{z.radius.Frac, z.radius.Exp + zeroExponent} }

// SetRadius replaces that of z.
func (z Float) SetRadius(r Magnitude) { z.set(z.size(), r.RoundUp()) }

// Mag returns an upper bound on |z|.
func (z Float) Mag() Magnitude { return z.size().plus(z.Radius()).RoundUp() }

// Leading returns each part of the mantissa to 122 bits after the point, rounded down,
// as a sum of three doubles of falling size. It also returns the exponent.
func (z Float) Leading() (parts [2][3]float64, exp int) {
	n := len(z.words) / 2
	for i := range parts {
		top, next := z.words[i*n+n-1], z.words[i*n+n-2]
		parts[i] = [3]float64{float64(int64(top)>>11) * 0x1p-47, float64(int64(top&0x7ff<<42|next>>22)) * 0x1p-100, float64(int64(next&(1<<22-1))) * 0x1p-122}
	}
	return parts, z.size().Exp
}

// units returns so many units in the last place of a mantissa with that exponent.
func (a *Arith) units(count float64, exp int) Magnitude { return Magnitude{count, exp - a.point} }

// normalize gives a new mantissa its exponent and radius. It leaves the greater
// part between 1/16 and 2 in size, so that no sum or product can wrap round.
func (a *Arith) normalize(z Float, exp int, rad Magnitude) {
	w, n := z.words, a.n
	if top := (w[n-1] ^ signMask(w[n-1])) | (w[2*n-1] ^ signMask(w[2*n-1])); top>>54 == 0 || top>>59 != 0 {
		length := 64*(n-1) + bits.Len64(top)
		if top == 0 {
			length = max(bitLength(w[:n]), bitLength(w[n:]))
		}
		if length == 0 { // each part is 0 or −1
			if w[0]|w[n] != 0 {
				rad = rad.plus(a.units(floorError, exp))
			}
			clear(w)
			z.set(Magnitude{0, zeroExponent}, rad.RoundUp())
			return
		}
		a.shiftParts(w, w, length-a.point)
		if exp += length - a.point; length > a.point {
			rad = rad.plus(a.units(floorError, exp))
		}
	}
	if exp < -maxExponent || exp > maxExponent {
		exp, rad = 0, Magnitude{Frac: math.Inf(1)}
	}
	re, im := leading(w[n-1], w[n-2]), leading(w[2*n-1], w[2*n-2])
	z.set(Magnitude{(math.Sqrt(re*re+im*im) + 0x1p-52) * up * a.topUnit, exp}, rad.RoundUp())
}

// shiftParts sets each part of z to that of x over 2^shift, rounded down. It must fit, and z may be x.
func (a *Arith) shiftParts(z, x []uint64, shift int) {
	n := a.n
	z, x = z[:2*n], x[:2*n]
	switch {
	case 0 < shift && shift < 64:
		for i := range n - 1 {
			z[i], z[n+i] = funnel(x[i+1], x[i], uint(shift)), funnel(x[n+i+1], x[n+i], uint(shift))
		}
		z[n-1], z[2*n-1] = uint64(int64(x[n-1])>>(shift&63)), uint64(int64(x[2*n-1])>>(shift&63))
	case -64 < shift && shift < 0:
		for i := n - 1; i > 0; i-- {
			z[i], z[n+i] = funnel(x[i], x[i-1], uint(64+shift)), funnel(x[n+i], x[n+i-1], uint(64+shift))
		}
		z[0], z[n] = x[0]<<(-shift&63), x[n]<<(-shift&63)
	default:
		copy(a.step, x)
		shiftWords(z[:n], a.step[:n], shift)
		shiftWords(z[n:], a.step[n:], shift)
	}
}

// SetFloat sets z to x·2^exp.
func (a *Arith) SetFloat(z Float, x complex128, exp int) {
	size := max(math.Abs(real(x)), math.Abs(imag(x)))
	if clear(z.words); size == 0 || !(size <= math.MaxFloat64) {
		a.normalize(z, 0, Magnitude{Frac: size})
		return
	}
	_, top := math.Frexp(size)
	for i, part := range [2]float64{real(x), imag(x)} {
		if frac, e := math.Frexp(part); e == top {
			z.words[(i+1)*a.n-1] = uint64(int64(frac * (1 << 58)))
		} else if frac != 0 {
			shiftWords(z.words[i*a.n:(i+1)*a.n], []uint64{uint64(int64(frac * (1 << 53)))}, 53+top-e-a.point)
		}
	}
	a.normalize(z, exp+top, a.units(floorError, exp+top))
}

// SetBig sets z to a disc that holds x.
func (a *Arith) SetBig(z Float, x bigball.Complex) {
	centre := x.Centre()
	exp := max(centre.Re.Exponent(), centre.Im.Exponent())
	var re, im big.Int
	rounding := centre.Re.Fixed(&re, a.point-exp) + centre.Im.Fixed(&im, a.point-exp)
	fromBig(z.words[:a.n], &re)
	fromBig(z.words[a.n:], &im)
	a.normalize(z, exp, a.units(rounding, exp).RoundUp().plus(MagnitudeOf(x.Sub(centre).Bound())))
}

// MagnitudeOf returns an upper bound on |x|.
func MagnitudeOf(x bigball.Real) Magnitude {
	exp := x.Exponent()
	return Magnitude{x.Ldexp(-exp).Mag(), exp}.RoundUp()
}

// BigFloat returns a rectangle that holds x.
func (a *Arith) BigFloat(x Float) bigball.Complex {
	part := func(words []uint64) bigball.Real {
		return bigball.FromFixed(toBig(words), 0, a.point-x.size().Exp, a.Prec())
	}
	return bigball.Complex{Re: part(x.words[:a.n]), Im: part(x.words[a.n:])}.WidenBy(x.Radius().Big())
}

// Big returns a ball that holds a number no smaller.
func (a Magnitude) Big() bigball.Real {
	return bigball.FromFloat(a.Frac, 0).Ldexp(max(a.Exp, -1<<23))
}

// ConvertFloat sets z to an x of another format.
func (a *Arith) ConvertFloat(z, x Float) {
	n := len(x.words) / 2
	shiftWords(z.words[:a.n], x.words[:n], 64*(n-a.n))
	shiftWords(z.words[a.n:], x.words[n:], 64*(n-a.n))
	a.normalize(z, x.size().Exp, x.Radius().plus(a.units(floorError, x.size().Exp)))
}

// Conjugate changes the sign of the imaginary part.
func (z Float) Conjugate() {
	im := z.words[len(z.words)/2:]
	negateWords(im, im)
}

// AddFloats sets z to x + y, or to x − y.
func (a *Arith) AddFloats(z, x, y Float, subtract bool) {
	var negate uint64
	if subtract {
		negate--
	}
	a.addTo(z, x.words, x.size().Exp, x.Radius(), y, negate)
}

// addTo takes its first operand in pieces. Its parts may be up to 8 in size.
func (a *Arith) addTo(z Float, x []uint64, exp int, rad Magnitude, y Float, negate uint64) {
	other := y.words
	if gap := exp - y.size().Exp; gap > 0 {
		a.shiftParts(a.aligned, other, gap)
		other = a.aligned
	} else if gap < 0 {
		a.shiftParts(a.aligned, x, -gap)
		x, exp = a.aligned, y.size().Exp
	}
	addParts(z.words, x, other, negate)
	a.normalize(z, exp, rad.plus(y.Radius()).plus(a.units(floorError, exp)))
}

// product sets a mantissa to that of x·y, and returns its exponent and radius.
func (a *Arith) product(z []uint64, x, y Float) (exp int, rad Magnitude) {
	exp = x.size().Exp + y.size().Exp
	rad = x.Radius().times(y.size()).plus(y.Radius().times(x.size().plus(x.Radius()))).plus(a.units(a.productError, exp))
	a.multiply(z, x.words, y.words)
	return exp, rad
}

// MulFloats sets z to x·y.
func (a *Arith) MulFloats(z, x, y Float) {
	exp, rad := a.product(z.words, x, y)
	a.normalize(z, exp, rad)
}

// MulAddFloats sets z to x·y + w.
func (a *Arith) MulAddFloats(z, x, y, w Float) {
	exp, rad := a.product(a.spare[0].words, x, y)
	a.addTo(z, a.spare[0].words, exp, rad, w, 0)
}

// ExpFloat sets z to e^x, for |Re x| ≤ 1 and |Im x| ≤ 4. For a radius r ≤ 1, e^r − 1 ≤ 2r.
func (a *Arith) ExpFloat(z, x Float) {
	centre, value := &a.spare[0], &a.spare[1]
	if x.size().Exp > 6 || x.Radius().Exp >= 0 {
		a.SetFloat(z, complex(math.Inf(1), 0), 0)
		return
	}
	a.shiftParts(centre.words, x.words, -x.size().Exp)
	a.finish(centre, floorError, ldexpUp(x.size().Frac, x.size().Exp))
	a.Exp(value, a, centre)
	rad := a.units(value.rad, 0).plus(x.Radius().times(Magnitude{a.Mag(value), 1}))
	copy(z.words, value.words)
	a.normalize(z, 0, rad)
}

// ScaleFloat sets z to x·above/below, for positive whole numbers under 2^53. Its cost is linear in the words.
func (a *Arith) ScaleFloat(z, x Float, above, below int64) {
	gain := bits.Len64(uint64(above)) - bits.Len64(uint64(below)) + 1 // above/below < 2^gain
	rad, exp := x.Radius().times(Magnitude{float64(above) / float64(below), 0}), x.size().Exp+gain
	n, divisor := a.n, uint64(below)
	re, im := a.quotient[:n+2], a.quotient[n+2:][:n+2]
	re[0], im[0] = 0, 0
	timesWord(re[1:], x.words[:n], above)
	timesWord(im[1:], x.words[n:], above)
	// A negative part continues with ones, which leave this remainder. So both quotients are rounded down.
	restRe, restIm, isReal := signMask(re[n+1])&(divisor-1), signMask(im[n+1])&(divisor-1), isZero(im)
	for i := n + 1; i >= 0 && below > 1; i-- {
		if re[i], restRe = bits.Div64(restRe, re[i], divisor); !isReal {
			im[i], restIm = bits.Div64(restIm, im[i], divisor)
		}
	}
	shiftWords(z.words[:n], re, 64+gain)
	shiftWords(z.words[n:], im, 64+gain)
	a.normalize(z, exp, rad.plus(a.units(floorError, exp)))
}
