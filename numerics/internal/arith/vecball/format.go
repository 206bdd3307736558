// Package vecball is complex ball arithmetic on vectors, in floating point at any
// precision. Up to about 100 bits an element is a double-double in a lane of the
// kernels; beyond, it has a mantissa of several words. Code that is written once thus
// runs at either speed, and needs no rounding bound of its own.
//
// A result holds the exact value at every point of its operands. One that cannot be
// enclosed is unknown, and stays so. docs/proof/vectors.md derives the bounds.
package vecball

import (
	"math/big"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

const (
	// LaneBits is the precision of double-doubles.
	LaneBits = 101

	// LaneRange is the greatest exponent that they serve. Smaller numbers are lost in the radius.
	LaneRange = 400

	// wordLoss is the number of bits by which a mantissa's precision may fall short of its words.
	wordLoss = 10
)

// A Format is a precision. It may be shared between goroutines.
type Format struct {
	words              int // in each part of a mantissa, or 0 for lanes
	ariths, workspaces sync.Pool

	pi, logTwo, logTwoPi, one func() Vector
	roots                     sync.Map         // by order
	tables                    func() expTables // only for lanes
	zetas                     struct {
		sync.Mutex
		Vector
	}
}

var formats sync.Map // by their words

// New returns the cheapest format whose operations keep that many bits.
func New(bits int) *Format {
	if bits <= LaneBits {
		return withWords(0)
	}
	return withWords((bits + wordLoss + 63) / 64)
}

func withWords(words int) *Format {
	if f, ok := formats.Load(words); ok {
		return f.(*Format)
	}
	f := &Format{words: words}
	f.ariths.New = func() any { return fixed.NewFloating(words) }
	f.workspaces.New = func() any { return new(workspace) }
	f.pi = sync.OnceValue(func() Vector { return f.Real(bigball.Pi(f.Prec())) })
	f.logTwo = sync.OnceValue(func() Vector { return f.Real(bigball.LogTwo(f.Prec())) })
	f.logTwoPi = sync.OnceValue(func() Vector { return f.Convert(f.finer().Pi().Scale(2).Log()) })
	f.tables = sync.OnceValue(f.newExpTables)
	f.one = sync.OnceValue(func() Vector { return f.Number(1) })
	first, _ := formats.LoadOrStore(words, f)
	return first.(*Format)
}

// arith lends scratch space, which goes back to f.ariths.
func (f *Format) arith() *fixed.Arith { return f.ariths.Get().(*fixed.Arith) }

// InLanes reports whether the elements are double-doubles.
func (f *Format) InLanes() bool { return f.words == 0 }

// Bits returns the precision.
func (f *Format) Bits() int { return max(64*f.words-wordLoss, LaneBits) }

// Prec returns a precision at which package bigball loses nothing of this format.
func (f *Format) Prec() uint { return uint(f.Bits()) + 24 }

// finer returns a format with at least 60 bits more.
func (f *Format) finer() *Format { return withWords(max(f.words, 2) + 1) }

// Bytes returns the size of an element.
func (f *Format) Bytes() int64 { return int64(max(32+16*f.words, 40)) }

// Zeros returns that many exact zeros.
func (f *Format) Zeros(n int) Vector {
	if f.InLanes() {
		return Vector{f: f, n: n, lanes: kernel.Make[kernel.BallVec]((n + kernel.Lanes - 1) / kernel.Lanes)}
	}
	a := f.arith()
	defer f.ariths.Put(a)
	return Vector{f: f, n: n, floats: a.Floats(n)}
}

// Numbers returns the vector of at(i)·2^exp for i < n.
func (f *Format) Numbers(n int, at func(i int) (x complex128, exp int)) Vector {
	z := f.Zeros(n)
	z.setNumbers(at)
	return z
}

func (x Vector) setNumbers(at func(i int) (complex128, int)) {
	if x.f.InLanes() {
		for i := range x.n {
			c, exp := at(i)
			x.setLane(i, [2]float64{real(c)}, [2]float64{imag(c)}, 0, exp)
		}
		return
	}
	a := x.f.arith()
	defer x.f.ariths.Put(a)
	for i := range x.n {
		c, exp := at(i)
		a.SetFloat(x.floats.At(i), c, exp)
	}
}

func (x Vector) setInts(ns []int) {
	if !x.f.InLanes() {
		x.setNumbers(func(i int) (complex128, int) { return complex(exactly(ns[i]), 0), 0 })
		return
	}
	clear(x.lanes)
	for i, n := range ns {
		x.lanes[uint(i)/Align].Re[uint(i)%Align] = exactly(n)
	}
}

// exactly panics unless n is sure to be a double.
func exactly(n int) float64 {
	if n < -1<<53 || n > 1<<53 {
		panic("vecball: a whole number is too large")
	}
	return float64(n)
}

// Number returns x as a vector of length 1, as the next four do theirs.
func (f *Format) Number(x complex128) Vector {
	return f.Numbers(1, func(int) (complex128, int) { return x, 0 })
}

// Int returns an n below 2^53.
func (f *Format) Int(n int) Vector { return f.Number(complex(exactly(n), 0)) }

// Real returns a disc that holds x.
func (f *Format) Real(x bigball.Real) Vector { return f.Big(bigball.Complex{Re: x}) }

// Rat returns a disc that holds re + i·im.
func (f *Format) Rat(re, im *big.Rat) Vector {
	return f.Big(bigball.Complex{Re: bigball.FromRat(re, f.Prec()), Im: bigball.FromRat(im, f.Prec())})
}

// Big returns a disc that holds x.
func (f *Format) Big(x bigball.Complex) Vector {
	if f.InLanes() {
		return f.Convert(withWords(2).Big(x))
	}
	z, a := f.Zeros(1), f.arith()
	defer f.ariths.Put(a)
	a.SetBig(z.floats.At(0), x)
	return z
}

// One returns 1. Like the next two, it is shared and must not be written to.
func (f *Format) One() Vector { return f.one() }

// Pi returns π.
func (f *Format) Pi() Vector { return f.pi() }

// LogTwoPi returns log 2π.
func (f *Format) LogTwoPi() Vector { return f.logTwoPi() }

// Ints returns whole numbers below 2^53.
func (f *Format) Ints(ns []int) Vector {
	z := f.Zeros(len(ns))
	z.setInts(ns)
	return z
}

// Count returns first + i·step for i < n, which must all be doubles.
func (f *Format) Count(first, step float64, n int) Vector {
	return f.Numbers(n, func(i int) (complex128, int) { return complex(first+float64(i)*step, 0), 0 })
}

// Convert returns x in this format, and x itself if it is in it already.
func (f *Format) Convert(x Vector) Vector {
	switch {
	case x.f == f:
		return x
	case x.f.InLanes():
		return f.fromLanes(x)
	}
	z := f.Zeros(x.n)
	if f.InLanes() {
		z.fromWords(x)
		return z
	}
	a := f.arith()
	defer f.ariths.Put(a)
	for i := range x.n {
		a.ConvertFloat(z.floats.At(i), x.floats.At(i))
	}
	return z
}
