// Package lfunction encloses L(s, χ) and its derivatives at exact points, to any precision:
// for one character or all of a modulus, at one point or along a line. On the critical line it
// also decides the signs that the samplers cannot.
//
// Each method gives two sums A and B, about s and about 1 − conj(s), with a bound on the error of
//
//	L(s+η) = A(η) + W·conj(B(−conj η)).
//
// All else is done in the balls of package vecball. docs/proof/values.md derives the bounds.
// The files named design*.go and plan.go only choose parameters, and are no part of the proof.
package lfunction

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/parallel"
)

var (
	// ErrPole is returned for ζ at s = 1.
	ErrPole = errors.New("ζ has a pole at s = 1")

	// ErrTooCostly is wrapped when an evaluation is refused for its time or memory.
	ErrTooCostly = errors.New("evaluation too costly")

	// ErrInconsistent is wrapped when enclosures contradict a theorem or the caller's premise.
	ErrInconsistent = errors.New("inconsistent enclosures")

	// ErrVanishes is wrapped when L cannot be told from 0, where a derivative of its logarithm is asked for.
	ErrVanishes = errors.New("the function may vanish")

	// ErrUnresolved is wrapped when no precision that was tried gives a narrow enough ball.
	ErrUnresolved = errors.New("unresolved")
)

// maxTerms bounds the length of every sum, so that a square is an exact double.
const maxTerms = 1 << 26

// A query asks for the jet of L at some points, for primitive characters of one modulus and parity.
// For ζ at s = 1 it is that of ζ(s) − 1/(s−1).
type query struct {
	Progression
	modulus, parity int
	length          int // of the jet
	from            int // the lowest coefficient that is wanted; those below may be left unknown
}

// The two sides. A is about s, and B about 1 − conj(s).
const (
	direct = iota
	dual
	sides
)

// side returns the points that a side is about.
func (q query) side(side int) Progression {
	if side == direct {
		return q.Progression
	}
	return q.mirrored()
}

// distinctSides is 1 on the critical line, where the sums of both sides are the same.
func (q query) distinctSides() int {
	if q.isOnLine() {
		return 1
	}
	return sides
}

// A method is a way to find A and B.
type method interface {
	// prepare does what is the same for all characters of a parity.
	prepare(c calculation) summer

	// weigh hands out the weights of n in A and B, at one point, which are the same for all characters of a
	// parity. It returns the jet of a bound on what they leave out of L.
	weigh(ctx context.Context, c calculation, add sink) (jet, error)
}

// A summer returns the jets of A and B for one character, with an element for each point. A nil jet is 0.
type summer func(ctx context.Context, chi *Function) ([sides]jet, error)

// A sink takes weights of the ascending ns in one coefficient of a side. They are units.
// It is safe to call for different coefficients or sides at once.
type sink func(side, k int, ns []int, weights vecball.Vector)

// A calculation is a query with its design.
type calculation struct {
	query
	design
	quiet bool // an outer loop reports the progress
}

// loop describes steps that take so many nanoseconds in all.
func (c calculation) loop(steps int, nanos float64) parallel.Loop {
	if c.quiet {
		nanos = 0
	}
	return parallel.Loop{Steps: steps, Bytes: stepBytes(c.format), Seconds: nanos / 1e9}
}

// jet returns that of L for one character.
func (c calculation) jet(ctx context.Context, sum summer, chi *Function) (jet, error) {
	sums, err := sum(ctx, chi)
	if err != nil || sums[dual] == nil {
		return sums[direct], err
	}
	w, err := chi.rootNumber(ctx, c.rootBits)
	if err != nil {
		return nil, err
	}
	l := sums[dual].mirrored().times(c.format.Convert(w))
	if sums[direct] != nil {
		l = l.add(sums[direct])
	}
	return l, nil
}

// front returns the factor that turns L about a side into that side's share of L about s.
// On the dual side it is the functional equation's (q/π)^{s′−1/2}·Γ(z′)/Γ(conj z), in s′ = 1 − conj(s).
func (c calculation) front(side int) jet {
	if side == direct {
		return polynomial(c.length, c.format.One())
	}
	s, scale := c.mirrored().vector(c.phase), logScale(c.phase, c.modulus)
	own := c.inverseGamma(c.phase, dual, c.length)
	other := own
	if !c.isOnLine() {
		other = c.inverseGamma(c.phase, direct, c.length)
	}
	log := polynomial(c.length, s.Shift(-0.5).Mul(scale), scale).add(other.log.mirrored()).add(own.log.times(c.phase.Int(-1)))
	return scaledJet{log, other.shape.mirrored().div(own.shape)}.in(c.format)
}

// A batch is some weights, by side and coefficient.
type batch struct {
	ns      []int
	weights [sides]jet
}

// handOut computes batches in parallel, some at a time, and gives them to the sink in order.
func (c calculation) handOut(ctx context.Context, steps int, nanos float64, add sink, compute func(step int) []batch) error {
	for first := 0; first < steps; first += batchesAtOnce {
		results := make([][]batch, min(batchesAtOnce, steps-first))
		if err := parallel.Each(ctx, c.loop(len(results), nanos*float64(len(results))/float64(steps)), func(i int) error {
			results[i] = compute(first + i)
			return nil
		}); err != nil {
			return err
		}
		all := slices.Concat(results...)
		if err := parallel.Each(ctx, c.loop(sides*(c.length-c.from), 0), func(i int) error {
			for _, b := range all {
				if side, k := i%sides, c.from+i/sides; b.weights[side] != nil {
					add(side, k, b.ns, b.weights[side][k])
				}
			}
			return nil
		}); err != nil {
			return err
		}
	}
	return nil
}

// logOfSum bounds the logarithm of a sum, given those of its terms.
func logOfSum(logs ...ball.Real) ball.Real {
	most := math.Inf(-1)
	for _, log := range logs {
		most = max(most, log.Upper())
	}
	var sum ball.Real
	for _, log := range logs {
		sum = sum.Add(ball.Exact(max(log.Upper(), most-50)).Shift(-most).Exp())
	}
	return sum.Log().Shift(most)
}

func logOf(x float64) ball.Real { return ball.Exact(x).Log() }

// allPositive reports whether that is certain.
func allPositive(xs ...ball.Real) bool {
	for _, x := range xs {
		if x.Sign() <= 0 {
			return false
		}
	}
	return true
}
