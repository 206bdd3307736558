package lfunction

import (
	"math"
	"math/big"

	"github.com/grh/grh/numerics/internal/dirichlet"
)

// This file decides which points and characters share their work, and estimates a request. It is no part of a proof.

// A Cost estimates the work of a request.
type Cost struct {
	Nanos float64
	Bytes int64
	Size  float64 // the logarithm of the greatest value
}

// A part is some points that are alike in cost.
type part struct {
	Progression
	Cost
	together bool // the characters share a transform at each point
	cluster  int  // or else, so many points of one character share their sums
	refusal  error
}

// Estimate does none of the work. It refuses a request that is too costly.
func Estimate(r Request) (total Cost, err error) {
	for _, f := range r.families() {
		if r.Root {
			total = total.plus(r.rootCost(f))
		}
		for _, p := range r.Points {
			for _, part := range r.plan(f, p) {
				if total = total.plus(part.Cost); part.refusal != nil {
					return Cost{}, part.refusal
				}
			}
		}
	}
	return total, nil
}

func (c Cost) plus(d Cost) Cost {
	return Cost{c.Nanos + d.Nanos, max(c.Bytes, d.Bytes), max(c.Size, d.Size)}
}

func (r Request) rootCost(f family) Cost {
	if f.label != 0 {
		format := rootFormat(f.conductor, int(r.Bits)+tightBits)
		return Cost{Nanos: rootNanos(f.conductor, int(r.Bits)+tightBits), Bytes: stepBytes(format) + int64(12*rootTerms(float64(f.conductor), format))}
	}
	return r.tableCost(f, int(r.Bits), 1).plus(Cost{Nanos: rowNanos(r) * float64(f.count())})
}

// tableCost is that of the tables and the Gauss sums of a transform, with the memory for so many arrays.
func (r Request) tableCost(f family, bits, arrays int) Cost {
	format := transformFormat(f.conductor, bits)
	each, tables, bytes := transformCost(ordersOf(axesOf(f.conductor)), format)
	return Cost{
		Nanos: each + tables + residueNanos*float64(f.conductor),
		Bytes: bytes + 12*int64(f.conductor) + int64(arrays*dirichlet.Phi(f.conductor))*format.Bytes() + 8*stepBytes(format),
	}
}

// plan halves a progression until each part is alike throughout, and picks its cheapest way.
func (r Request) plan(f family, p Progression) []part {
	sigma, t := p.First.rough()
	lastSigma, lastT := p.At(p.Count - 1).rough()
	if low, high := min(math.Abs(t), math.Abs(lastT)), max(math.Abs(t), math.Abs(lastT)); p.Count > 1 &&
		(math.Abs(t-lastT) > 40+low/2 || math.Abs(sigma-lastSigma) > 8+min(math.Abs(sigma), math.Abs(lastSigma))/2 || t*lastT < 0 && high > 20) {
		return append(r.plan(f, p.part(0, p.Count/2)), r.plan(f, p.part(p.Count/2, p.Count))...)
	}
	best := part{Progression: p, Cost: Cost{Nanos: math.Inf(1)}}
	points, characters := float64(p.Count), float64(f.count())
	parity := 1
	if f.label != 0 {
		parity = f.function(uint32(f.label)).chi.Parity()
	}
	var c calculation
	for clusters := (p.Count-1)/clusterLimit(r, f, p) + 1; ; clusters *= 4 {
		size := (p.Count-1)/clusters + 1
		c.query = r.query(f.conductor, parity, p.part((p.Count-size)/2, size))
		c.design = r.sketch(c.query, 0).choose()
		if nanos := ((c.nanos-c.shared)*characters + c.shared*min(characters, 2+characters/charactersAtOnce)) * float64((p.Count-1)/size+1); nanos < best.Nanos {
			best.Cost, best.cluster = Cost{Nanos: nanos, Bytes: c.bytes}, size
		} else if nanos > 2*best.Nanos && size > 1 && size < 100 { // only single points have other methods
			clusters = p.Count
		}
		if size == 1 {
			break
		}
	}
	if f.label == 0 {
		d := r.sketch(c.query, 0).forWeights().choose()
		if cost := r.tableCost(f, d.transformBits, 1+2*(c.length-c.from)); cost.Nanos+2*d.nanos*points < best.Nanos {
			best.Cost, best.together = Cost{Nanos: cost.Nanos + 2*d.nanos*points, Bytes: cost.Bytes + d.bytes}, true
		}
	}
	best.Nanos += points * characters * rowNanos(r)
	for _, k := range []int{0, p.Count - 1}[:min(p.Count, 2)] {
		end := c
		if p.Count > 1 {
			end.query = r.query(f.conductor, parity, p.part(k, 1))
			end.design = r.sketch(end.query, 0).choose()
		}
		if best.Size = max(best.Size, r.size(end.query)); best.refusal == nil {
			best.refusal = end.check()
		}
	}
	return []part{best}
}

// clusterLimit keeps the vectors of a cluster in a cache, unless its sums are so long that more points should share them.
func clusterLimit(r Request, f family, p Progression) int {
	_, t := p.First.rough()
	return maxCluster * int(min(1+math.Sqrt(float64(f.conductor)*(math.Abs(t)+30))/2e4, 64, 1+2e4/float64(r.Bits*uint(r.Order+r.More+1))))
}

// size is about the logarithm of the greatest value.
func (r Request) size(q query) float64 {
	s := r.sketch(q, 0)
	if r.Log {
		return logFactorial(s.order) + 3*s.order
	}
	return s.valueSize() + s.depth - float64(r.Bits)*math.Ln2
}

// NarrowNanos estimates the time of [Function.Narrow], from the accuracy of doubles to that many bits.
func NarrowNanos(q uint64, t float64, bits uint) float64 {
	r := Request{Modulus: q, Z: true, Bits: bits + 16}
	values := min(2+2*math.Log2E*log(max(float64(bits)/30, 1)), 8)
	return values * (5e4 + r.sketch(r.query(q, 0, only(Point{big.NewRat(1, 2), new(big.Rat).SetFloat64(t)})), 0).choose().nanos)
}
