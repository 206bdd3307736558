package numerics

import (
	"bytes"
	"math/big"

	"github.com/grh/grh/numerics/internal/decimal"
	"github.com/grh/grh/numerics/internal/lfunction"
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

func (p Point) exact() lfunction.Point {
	sigma, t := p.Rats()
	return lfunction.Point{Sigma: sigma, T: t}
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

func (p Progression) exact() lfunction.Progression {
	return lfunction.Progression{First: p.First.exact(), Step: p.Step.exact(), Count: p.Count}
}

// speller returns [Progression.At]. Where the parts are short decimals it counts in whole numbers, which is far quicker.
func (p Progression) speller() func(k int) Point {
	exact := p.exact()
	sigma, t := decimalRun(exact.First.Sigma, exact.Step.Sigma, p.Count), decimalRun(exact.First.T, exact.Step.T, p.Count)
	return func(k int) Point { return Point{sigma(k), t(k)} }
}

// decimalRun spells first + k·step for k < count.
func decimalRun(first, step *big.Rat, count int) func(k int) string {
	if text := spell(first); step.Sign() == 0 {
		return func(int) string { return text }
	}
	at := func(k int) *big.Rat {
		x := big.NewRat(int64(k), 1)
		return x.Add(first, x.Mul(x, step))
	}
	firstPlaces, firstEnds := first.FloatPrec()
	stepPlaces, stepEnds := step.FloatPrec()
	places := max(firstPlaces, stepPlaces, 1)
	scale := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil))
	units := func(x *big.Rat) *big.Int { return new(big.Rat).Mul(x, scale).Num() }
	if !firstEnds || !stepEnds || places > decimal.WidePlaces || max(units(first).BitLen(), units(at(count)).BitLen()) > 61 {
		return func(k int) string { return spell(at(k)) }
	}
	start, stride := units(first).Int64(), units(step).Int64()
	return func(k int) string {
		var buffer [40]byte
		text := bytes.TrimRight(bytes.TrimRight(decimal.Wide{}.Plus(start+int64(k)*stride).Append(buffer[:0], places), "0"), ".")
		if string(text) == "0" {
			return ""
		}
		return string(text)
	}
}
