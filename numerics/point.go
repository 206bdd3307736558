package numerics

import (
	"math/big"

	"github.com/grh/grh/numerics/internal/evaluate/plane"
)

// A Point is an exact complex number σ + it, with rational parts. Equal points
// are equal under ==, and the zero value is 0.
type Point struct {
	sigma, t string // a decimal if there is one, or else a fraction in lowest terms; empty for 0
}

// NewPoint returns sigma + i·t.
func NewPoint(sigma, t *big.Rat) Point { return Point{spell(sigma), spell(t)} }

func spell(x *big.Rat) string {
	places, finite := x.FloatPrec()
	switch {
	case x.Sign() == 0:
		return ""
	case finite:
		return x.FloatString(places)
	}
	return x.RatString()
}

// Parts returns σ and t as text: a decimal where there is one, or else a fraction such as 1/3.
func (p Point) Parts() (sigma, t string) { return Decimal{p.sigma}.String(), Decimal{p.t}.String() }

// Rats returns σ and t as new fractions.
func (p Point) Rats() (sigma, t *big.Rat) { return Decimal{p.sigma}.Rat(), Decimal{p.t}.Rat() }

// String writes p as [ParsePoint] reads it.
func (p Point) String() string {
	sigma, t := p.Parts()
	switch {
	case p.t == "":
		return sigma
	case t[0] == '-':
		return sigma + t + "i"
	}
	return sigma + "+" + t + "i"
}

func (p Point) exact() plane.Point {
	sigma, t := p.Rats()
	return plane.Point{Sigma: sigma, T: t}
}

// A Progression is the points First + k·Step for 0 ≤ k < Count.
type Progression struct {
	First, Step Point
	Count       int
}

// At returns First + k·Step.
func (p Progression) At(k int) Point {
	s := p.exact().At(k)
	return NewPoint(s.Sigma, s.T)
}

func (p Progression) exact() plane.Progression {
	return plane.Progression{First: p.First.exact(), Step: p.Step.exact(), Count: p.Count}
}
