// Package dft transforms eight independent arrays at once, one in each lane of a
// kernel.Vec, over any product of cyclic groups, with a proven bound on the
// rounding error (docs/proof/dft.md).
//
// The transform works in place and never reorders: digit reversal, the
// Good–Thomas maps and Rader's permutation all live in the tables that say where
// inputs go and where results are found.
package dft

import (
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// maxLen keeps positions within an int32, and padded lengths within the kernels' limit.
const maxLen = 1 << 30

// Plan holds the tables of one transform. It is immutable, so goroutines may share it.
type Plan struct {
	length  int
	stages  cascade
	in, out [][]int32
	gain    float64 // the error of a result for an input of norm 1
}

// NewPlan prepares the transform over the product of cyclic groups of the given
// orders. It panics unless they are positive with a product of at most 2^30.
func NewPlan(orders []int) *Plan {
	checkOrders(orders)
	p := newPlan(orders, layout(orders), false)
	p.setGain()
	return p
}

func (p *Plan) setGain() { p.gain = ball.MulUp(p.stages.rounding().peak, sqrtUp(p.length)) }

func checkOrders(orders []int) {
	length := 1
	for _, n := range orders {
		if n < 1 || n > maxLen/length {
			panic("dft: orders must be positive with a product of at most 2^30")
		}
		length *= n
	}
}

// newPlan leaves gain unset. A plan nested in a convolution holds no convolution
// itself, which the error bound needs.
func newPlan(orders []int, coprimeFactors []coprimeFactor, nested bool) *Plan {
	p := &Plan{length: product(orders)}
	for _, n := range orders {
		p.in, p.out = append(p.in, make([]int32, n)), append(p.out, make([]int32, n))
	}
	inner := 1
	for _, s := range slices.Backward(coprimeFactors) {
		stages, in, out := newCoprimeFactor(s.radices, inner, nested)
		p.stages = append(stages, p.stages...)
		addPositions(p.in[s.axis], p.out[s.axis], in, out, inner)
		inner *= len(in)
	}
	return p
}

// addPositions adds the share of a coprime factor of length m to the tables of an axis
// of length n. By the Chinese remainder theorem the coprime factor sees input x as
// x mod m, and its result f belongs to every e ≡ f·n/m (mod m).
func addPositions(axisIn, axisOut, in, out []int32, inner int) {
	n, m := len(axisIn), len(in)
	scale, step := int32(inner), n/m%m //nolint:gosec // at most maxLen
	for start := 0; start < n; start += m {
		ins, outs, e := axisIn[start:start+m], axisOut[start:start+m], 0
		for f := range ins {
			ins[f] += in[f] * scale
			outs[e] += out[f] * scale
			if e += step; e >= m {
				e -= m
			}
		}
	}
}

// Len returns the number of elements, the product of the orders.
func (p *Plan) Len() int { return p.length }

// ScratchLen returns the length of scratch that Transform needs.
func (p *Plan) ScratchLen() int { return p.stages.scratchLen() }

// In says where inputs go: the one with exponents x sits at Σ In()[i][x[i]].
// The caller must not change the tables.
func (p *Plan) In() [][]int32 { return p.in }

// Out says where results are: the one with exponents e sits at Σ Out()[i][e[i]].
// The caller must not change the tables.
func (p *Plan) Out() [][]int32 { return p.out }

// Transform replaces each lane of data[:Len()] by y[e] = Σ data[x]·exp(2πi Σ e[i]·x[i]/n[i]).
// It is fastest on slices from kernel.AllocVecs. scratch may hold anything.
func (p *Plan) Transform(data, scratch []kernel.Vec) {
	if len(data) < p.length || len(scratch) < p.ScratchLen() {
		panic("dft: data or scratch is too short")
	}
	p.stages.forward(data[:p.length], scratch)
}
