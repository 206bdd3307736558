package lfunction

import (
	"fmt"
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
)

// A Point is the exact number Sigma + iT.
type Point struct{ Sigma, T *big.Rat }

// IsOne reports whether s = 1.
func (s Point) IsOne() bool { return s.T.Sign() == 0 && s.Sigma.Cmp(big.NewRat(1, 1)) == 0 }

// IsOnLine reports whether Re s = 1/2.
func (s Point) IsOnLine() bool { return s.Sigma.Cmp(big.NewRat(1, 2)) == 0 }

// integer returns s, if it is a whole number.
func (s Point) integer() (n int, ok bool) {
	return int(s.Sigma.Num().Int64()), s.T.Sign() == 0 && s.Sigma.IsInt()
}

func (s Point) rough() (sigma, t float64) {
	sigma, _ = s.Sigma.Float64()
	t, _ = s.T.Float64()
	return sigma, t
}

func (s Point) String() string {
	sigma, t := s.rough()
	return fmt.Sprintf("%g%+gi", sigma, t)
}

// A Progression is the points First + k·Step for 0 ≤ k < Count.
type Progression struct {
	First, Step Point
	Count       int
}

func only(s Point) Progression { return Progression{s, Point{zero, zero}, 1} }

// At returns the k-th point.
func (p Progression) At(k int) Point { return p.at(big.NewRat(int64(k), 1)) }

func (p Progression) at(k *big.Rat) Point {
	if k.Sign() == 0 {
		return p.First
	}
	at := func(first, step *big.Rat) *big.Rat {
		x := new(big.Rat).Mul(k, step)
		return x.Add(first, x)
	}
	return Point{at(p.First.Sigma, p.Step.Sigma), at(p.First.T, p.Step.T)}
}

func (p Progression) centre() Point { return p.at(big.NewRat(int64(p.Count-1), 2)) }

// part returns at most count points, from that index on.
func (p Progression) part(first, count int) Progression {
	if count = min(count, p.Count-first); count == 1 {
		return only(p.At(first))
	}
	return Progression{p.At(first), p.Step, count}
}

// onAxis returns the indices of the real points: from first up to end.
func (p Progression) onAxis() (first, end int) {
	if p.Count == 1 || p.Step.T.Sign() == 0 {
		return 0, p.Count * (1 - p.First.T.Sign()*p.First.T.Sign())
	}
	k := new(big.Rat).Quo(p.First.T, p.Step.T)
	if k.Neg(k); !k.IsInt() || k.Sign() < 0 || k.Cmp(big.NewRat(int64(p.Count), 1)) >= 0 {
		return 0, 0
	}
	return int(k.Num().Int64()), int(k.Num().Int64()) + 1
}

// Holds reports whether the whole number n is among the points.
func (p Progression) Holds(n int) bool {
	first, end := p.onAxis()
	if end-first > 1 && p.Step.Sigma.Sign() != 0 {
		k := new(big.Rat).Sub(big.NewRat(int64(n), 1), p.First.Sigma)
		return k.Quo(k, p.Step.Sigma).IsInt() && k.Sign() >= 0 && k.Cmp(big.NewRat(int64(p.Count), 1)) < 0
	}
	return first < end && p.At(first).Sigma.Cmp(big.NewRat(int64(n), 1)) == 0
}

// mirrored returns the points 1 − conj(s).
func (p Progression) mirrored() Progression {
	p.First.Sigma = new(big.Rat).Sub(big.NewRat(1, 1), p.First.Sigma)
	if p.Count > 1 {
		p.Step.Sigma = new(big.Rat).Neg(p.Step.Sigma)
	}
	return p
}

// isOnLine reports whether every point has Re s = 1/2.
func (p Progression) isOnLine() bool {
	return p.First.IsOnLine() && (p.Count == 1 || p.Step.Sigma.Sign() == 0)
}

// box returns a rectangle that holds everything within margin of a point.
func (p Progression) box(margin float64) ball.Complex {
	last := p.At(p.Count - 1)
	return hull(ball.Complex{Re: ball.FromRat(p.First.Sigma), Im: ball.FromRat(p.First.T)},
		ball.Complex{Re: ball.FromRat(last.Sigma), Im: ball.FromRat(last.T)}).Widen(margin)
}

func hull(a, b ball.Complex) ball.Complex {
	part := func(x, y ball.Real) ball.Real { return ball.Hull(min(x.Lower(), y.Lower()), max(x.Upper(), y.Upper())) }
	return ball.Complex{Re: part(a.Re, b.Re), Im: part(a.Im, b.Im)}
}

// offsets returns the points less their centre.
func (p Progression) offsets(f *vecball.Format) shifts {
	if p.Count == 1 {
		return shifts{f.Zeros(1), f.Zeros(1), 1}
	}
	step := f.Rat(p.Step.Sigma, p.Step.T)
	return shifts{step.Scale(complex(float64(1-p.Count)/2, 0)), step, p.Count}
}

// vector returns the points.
func (p Progression) vector(f *vecball.Format) vecball.Vector {
	first := f.Rat(p.First.Sigma, p.First.T)
	if p.Count == 1 {
		return first
	}
	return shifts{first, f.Rat(p.Step.Sigma, p.Step.T), p.Count}.vector()
}

// shifts are the numbers first + k·step for 0 ≤ k < count.
type shifts struct {
	first, step vecball.Vector
	count       int
}

func (w shifts) vector() vecball.Vector {
	return w.first.Format().Count(0, 1, w.count).MulAdd(w.step, w.first)
}

// reach bounds their moduli.
func (w shifts) reach() float64 {
	return max(w.first.Ball(0).Abs().Upper(), w.first.Add(w.step.Ratio(w.count-1, 1)).Ball(0).Abs().Upper())
}

func (w shifts) in(f *vecball.Format) shifts {
	return shifts{f.Convert(w.first), f.Convert(w.step), w.count}
}

var zero = new(big.Rat)
