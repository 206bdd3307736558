package vecball

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// Align divides the ends of a [Vector.Slice] that is written to.
const Align = kernel.Lanes

// A Vector is an array of discs. A copy shares them, as a slice does.
//
// Operands have one format and one length, but one of length 1 serves for every index.
// Methods named Set… write to their receiver, which may be an operand. The rest leave it alone.
type Vector struct {
	f *Format
	n int

	lanes   []kernel.BallVec
	lane    int  // of the first element
	partial bool // other lanes of its last kernel.BallVec belong to another vector

	floats fixed.Floats
}

// Len returns the number of elements.
func (x Vector) Len() int { return x.n }

// Format returns the precision.
func (x Vector) Format() *Format { return x.f }

// Slice shares the elements from one index up to another. The first must be a multiple of
// Align, unless there is only one. For arithmetic to write there, so must the other, or be the length.
func (x Vector) Slice(from, to int) Vector {
	if from < 0 || to > x.n || x.f.InLanes() && to-from != 1 && from%Align != 0 {
		panic("vecball: a slice is out of range or not aligned")
	}
	if x.f.InLanes() {
		x.partial = x.partial || from%Align != 0 || to%Align != 0 && to < x.n
		x.lanes, x.lane = x.lanes[from/Align:(to+Align-1)/Align], x.lane+from%Align
	} else {
		x.floats = x.floats.Slice(from, to)
	}
	x.n = to - from
	return x
}

// At shares one element.
func (x Vector) At(i int) Vector { return x.Slice(i, i+1) }

// AtLeast returns the shortest start of x that has n elements and can be written to.
func (x Vector) AtLeast(n int) Vector {
	if x.f.InLanes() {
		n = (n + Align - 1) / Align * Align
	}
	return x.Slice(0, min(n, x.n))
}

// Put copies the elements of y to those of x from that index on.
func (x Vector) Put(first int, y Vector) {
	if x.f != y.f || first+y.n > x.n {
		panic("vecball: a copy does not fit")
	}
	i := 0
	if x.f.InLanes() && first%Align == 0 && y.n >= Align {
		i = Align * copy(x.lanes[first/Align:], y.lanes[:y.n/Align])
	}
	for ; i < y.n; i++ {
		x.copyOne(first+i, &y, i)
	}
}

func (x *Vector) copyOne(i int, y *Vector, j int) {
	if x.f.InLanes() {
		i, j = i+x.lane, j+y.lane
		copyLane(&x.lanes[uint(i)/Align], uint(i), &y.lanes[uint(j)/Align], uint(j))
	} else {
		x.floats.At(i).Copy(y.floats.At(j))
	}
}

// Clone returns a vector of length n with the elements of x.
func (x Vector) Clone(n int) Vector {
	if x.n != n {
		return x.Add(x.f.Zeros(n))
	}
	z := x.f.Zeros(n)
	z.Put(0, x)
	return z
}

// Gather returns the elements with those indices.
func (x Vector) Gather(indices []int) Vector {
	z := x.f.Zeros(len(indices))
	z.SetGather(x, indices)
	return z
}

// SetGather sets x[i] to y[indices[i]].
func (x Vector) SetGather(y Vector, indices []int) { x.move(&y, indices, false) }

// SetScatter sets x[indices[i]] to y[i]. Goroutines may do so at once, for different indices.
func (x Vector) SetScatter(y Vector, indices []int) { x.move(&y, indices, true) }

func (x *Vector) move(y *Vector, indices []int, scatter bool) {
	if x.f != y.f {
		panic("vecball: formats differ")
	}
	listed, counted := y, x
	if scatter {
		listed, counted = x, y
	}
	for _, j := range indices {
		if uint(j) >= uint(listed.n) {
			panic("vecball: an index is out of range")
		}
	}
	switch {
	case len(indices) > counted.n:
		panic("vecball: there are too many indices")
	case x.f.InLanes() && x.lane|y.lane == 0:
		moveLanes(counted.lanes, listed.lanes, indices, scatter)
	case scatter:
		for i, j := range indices {
			x.copyOne(j, y, i)
		}
	default:
		for i, j := range indices {
			x.copyOne(i, y, j)
		}
	}
}

// Reuse returns a vector of length n that says nothing yet. It takes the place of x, if that has this format and room enough.
func (f *Format) Reuse(x *Vector, n int) Vector {
	if x.f != f || x.n < n {
		*x = f.Zeros(n)
	}
	z := x.Slice(0, n)
	z.partial = false
	return z
}

type operation int

const (
	add operation = iota
	subtract
	multiply
	multiplyAdd
)

// SetAdd sets x to a + b.
func (x Vector) SetAdd(a, b Vector) { x.apply(add, &a, &b, &b) }

// SetSub sets x to a − b.
func (x Vector) SetSub(a, b Vector) { x.apply(subtract, &a, &b, &b) }

// SetMul sets x to a·b.
func (x Vector) SetMul(a, b Vector) { x.apply(multiply, &a, &b, &b) }

// SetMulAdd sets x to a·b + c.
func (x Vector) SetMulAdd(a, b, c Vector) { x.apply(multiplyAdd, &a, &b, &c) }

func (x *Vector) apply(op operation, a, b, c *Vector) {
	for _, v := range [...]*Vector{a, b, c} {
		if v.f != x.f || v.n != x.n && v.n != 1 || x.partial {
			panic("vecball: operands do not match")
		}
	}
	if !x.f.InLanes() {
		x.applyToWords(op, a, b, c)
		return
	}
	if a.fills(x.n) || b.fills(x.n) || c.fills(x.n) {
		x.applyFilled(op, a, b, c)
		return
	}
	applyToLanes(op, x.lanes, a.lanes, b.lanes, c.lanes)
}

func applyToLanes(op operation, z, a, b, c []kernel.BallVec) {
	switch op {
	case add:
		kernel.AddBalls(z, a, b)
	case subtract:
		kernel.SubBalls(z, a, b)
	case multiply:
		kernel.MulBalls(z, a, b)
	case multiplyAdd:
		kernel.MulAddBalls(z, a, b, c)
	}
}

func (x *Vector) applyFilled(op operation, a, b, c *Vector) {
	var spare [3][1]kernel.BallVec
	second := b.operand(x.n, &spare[1])
	third := second
	if op == multiplyAdd {
		third = c.operand(x.n, &spare[2])
	}
	applyToLanes(op, x.lanes, a.operand(x.n, &spare[0]), second, third)
}

func (x *Vector) applyToWords(op operation, a, b, c *Vector) {
	arith := x.f.arith()
	defer x.f.ariths.Put(arith)
	for _, operand := range [...]**Vector{&a, &b, &c} {
		if v := *operand; v.n < x.n && v.floats.Within(&x.floats) { // it would be overwritten on the way
			clone := v.Clone(1)
			*operand = &clone
		}
	}
	for i := range x.n {
		z, first, second := x.floats.At(i), a.floats.At(min(i, a.n-1)), b.floats.At(min(i, b.n-1))
		switch op {
		case add, subtract:
			arith.AddFloats(z, first, second, op == subtract)
		case multiply:
			arith.MulFloats(z, first, second)
		case multiplyAdd:
			arith.MulAddFloats(z, first, second, c.floats.At(min(i, c.n-1)))
		}
	}
}

func (x *Vector) result(op operation, b, c *Vector) Vector {
	n := x.n
	for _, v := range [...]*Vector{b, c} {
		if v.n != 1 {
			n = v.n
		}
	}
	z := x.f.Zeros(n)
	z.apply(op, x, b, c)
	return z
}

// Add returns x + y.
func (x Vector) Add(y Vector) Vector { return x.result(add, &y, &y) }

// Sub returns x − y.
func (x Vector) Sub(y Vector) Vector { return x.result(subtract, &y, &y) }

// Mul returns x·y.
func (x Vector) Mul(y Vector) Vector { return x.result(multiply, &y, &y) }

// MulAdd returns x·y + w.
func (x Vector) MulAdd(y, w Vector) Vector { return x.result(multiplyAdd, &y, &w) }

// Scale returns x·c.
func (x Vector) Scale(c complex128) Vector { return x.Mul(x.f.Number(c)) }

// Shift returns x + c.
func (x Vector) Shift(c complex128) Vector { return x.Add(x.f.Number(c)) }

// Neg returns −x.
func (x Vector) Neg() Vector { return x.f.Zeros(1).Sub(x) }

// Conj returns the conjugates.
func (x Vector) Conj() Vector {
	z := x.Clone(x.n)
	z.conjugate()
	return z
}

func (x Vector) conjugate() {
	for i := range x.lanes {
		for b, l := &x.lanes[i], 0; l < kernel.Lanes; l++ {
			b.Im[l], b.ImLow[l] = -b.Im[l], -b.ImLow[l]
		}
	}
	for i := 0; !x.f.InLanes() && i < x.n; i++ {
		x.floats.At(i).Conjugate()
	}
}

// Ratio returns x[i]·above/below[i], for whole numbers up to 2^53, of which only above may be 0. One denominator may serve for all.
// On long mantissas it is far cheaper than a product.
func (x Vector) Ratio(above int, below ...int) Vector {
	z := x.f.Zeros(x.n)
	z.SetRatio(x, above, below...)
	return z
}

// SetRatio sets x to y.Ratio(above, below...).
func (x Vector) SetRatio(y Vector, above int, below ...int) {
	if x.f != y.f || x.n != y.n || len(below) != 1 && len(below) != x.n {
		panic("vecball: operands do not match")
	}
	for _, n := range below {
		if above < 0 || n < 1 {
			panic("vecball: a ratio is negative")
		}
		exactly(max(above, n))
	}
	if x.f.InLanes() {
		x.SetMul(y, x.f.Zeros(len(below)).setRatios(above, below))
		return
	}
	a := x.f.arith()
	defer x.f.ariths.Put(a)
	for i := range x.n {
		a.ScaleFloat(x.floats.At(i), y.floats.At(i), int64(above), int64(below[min(i, len(below)-1)]))
	}
}

// setRatios divides in lanes. The remainder of a rounded quotient is a double.
func (x Vector) setRatios(above int, below []int) Vector {
	for i, d := range below {
		high := float64(above) / float64(d)
		low := math.FMA(-high, float64(d), float64(above)) / float64(d)
		x.setLane(i, [2]float64{high, low}, [2]float64{}, high*0x1p-105, 0)
	}
	return x
}

// Sum returns that of the elements.
func (x Vector) Sum() Vector {
	z := x.f.Zeros(1)
	if x.f.InLanes() {
		x.sumLanes(z)
		return z
	}
	a := x.f.arith()
	defer x.f.ariths.Put(a)
	for i, total := 0, z.floats.At(0); i < x.n; i++ {
		a.AddFloats(total, total, x.floats.At(i), false)
	}
	return z
}

// Horner returns Σ coefficients[j]·x^j.
func (x Vector) Horner(coefficients Vector) Vector {
	z := coefficients.At(coefficients.n - 1).Clone(x.n)
	for j := coefficients.n - 2; j >= 0; j-- {
		c := coefficients.At(j)
		z.apply(multiplyAdd, &z, &x, &c)
	}
	return z
}

// Powers returns x^j for j < n, of an x of length 1.
func (x Vector) Powers(n int) Vector {
	z := x.f.Zeros(n)
	z.Put(0, x.f.One())
	for known := 1; known < n; known, x = 2*known, x.Mul(x) {
		z.Put(known, z.Slice(0, min(known, n-known)).Mul(x))
	}
	return z
}

// approx returns about the centre of an element, as mantissa·2^exp.
func (x *Vector) approx(i int) (mantissa complex128, exp int) {
	if x.f.InLanes() {
		b, l := x.laneAt(i)
		return complex(b.Re[l], b.Im[l]), 0
	}
	parts, exp := x.floats.At(i).Leading()
	return complex(parts[0][0]+parts[0][1], parts[1][0]+parts[1][1]), exp
}

func (x *Vector) radius(i int) fixed.Magnitude {
	if x.f.InLanes() {
		_, _, rad := x.Pairs(i)
		return fixed.Magnitude{Frac: rad}.RoundUp()
	}
	return x.floats.At(i).Radius()
}

// mag returns an upper bound on the modulus of an element.
func (x *Vector) mag(i int) fixed.Magnitude {
	if x.f.InLanes() {
		b, l := x.laneAt(i)
		return fixed.Magnitude{Frac: math.Sqrt(b.Re[l]*b.Re[l]+b.Im[l]*b.Im[l]+0x1p-800) + b.Rad[l] + 0*(b.ReLow[l]+b.ImLow[l])}.RoundUp()
	}
	return x.floats.At(i).Mag()
}

func (x *Vector) greatest(of func(i int) fixed.Magnitude) fixed.Magnitude {
	most := fixed.Magnitude{}.RoundUp()
	for i := range x.n {
		if m := of(i); m.Exp > most.Exp || m.Exp == most.Exp && m.Frac > most.Frac {
			most = m
		}
	}
	return most
}

// discs returns those about 0 with the given radii.
func (f *Format) discs(n int, radius func(i int) fixed.Magnitude) Vector {
	z := f.Zeros(n)
	for i := range n {
		if f.InLanes() {
			z.setLane(i, [2]float64{}, [2]float64{}, upperDouble(radius(i)), 0)
		} else {
			z.floats.At(i).SetRadius(radius(i))
		}
	}
	return z
}

// Disc returns the disc about 0 of radius e^log.
func (f *Format) Disc(log ball.Real) Vector {
	radius := fixed.Magnitude{Frac: math.Inf(1)}
	if upper := max(log.Upper(), -1e6); upper < 1e6 {
		doublings := math.Floor(upper * math.Log2E)
		radius = fixed.Magnitude{Frac: ball.Exact(upper).Sub(ball.Exact(2).Log().Scale(doublings)).Exp().Upper(), Exp: int(doublings)}
	}
	return f.discs(1, func(int) fixed.Magnitude { return radius.RoundUp() })
}

// Bound returns one disc about 0 that holds every element.
func (x Vector) Bound() Vector {
	return x.f.discs(1, func(int) fixed.Magnitude { return x.greatest(x.mag) })
}

// Unknown is the exponent of what says nothing.
const Unknown = 1 << 30

// Exponent returns an e with |x[i]| < 2^e for all i, or at least Unknown.
func (x Vector) Exponent() int { return x.greatest(x.mag).Exp + 1 }

// RadiusExponent is Exponent for the radii.
func (x Vector) RadiusExponent() int { return x.greatest(x.radius).Exp + 1 }

// HoldsZeros reports whether every element may be 0. False is a proof that one is not.
func (x Vector) HoldsZeros() bool {
	for i := range x.n {
		c, exp := x.approx(i)
		if rad := x.radius(i); max(math.Abs(real(c)), math.Abs(imag(c)))*(1-0x1p-50) > math.Ldexp(rad.Frac, max(rad.Exp-exp, -1000)) {
			return false
		}
	}
	return true
}

// Big returns a rectangle that holds an element.
func (x Vector) Big(i int) bigball.Complex {
	if x.f.InLanes() {
		return withWords(2).Convert(x.At(i)).Big(0)
	}
	a := x.f.arith()
	defer x.f.ariths.Put(a)
	return a.BigFloat(x.floats.At(i))
}

// Ball returns a rectangle of doubles that holds an element.
func (x Vector) Ball(i int) ball.Complex {
	if !x.f.InLanes() {
		return withWords(0).Convert(x.At(i)).Ball(0)
	}
	re, im, rad := x.Pairs(i)
	return ball.Complex{Re: ball.Real{Mid: re[0], Rad: rad}.Shift(re[1]), Im: ball.Real{Mid: im[0], Rad: rad}.Shift(im[1])}
}
