package central

import (
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// A candidate is a primitive character whose |L(1/2)| may be the least, or 0.
type candidate struct {
	exponents []uint64
	size      ball.Real
}

// A sieve looks at the blocks of a sweep. It drops a character only if its
// |L(1/2)| is proved greater than that of a candidate, and so not 0.
type sieve struct {
	*sweep
	candidates []candidate
	least      float64 // the least upper bound of a candidate
	threshold  float64 // the square of thresholdFor(least)
}

func newSieve(w *sweep) *sieve { return &sieve{sweep: w, least: math.Inf(1), threshold: math.Inf(1)} }

// thresholdFor returns a number such that, if the computed |Re(S·conj θ)| is above
// it, |L(1/2)| is above least. err bounds the errors of S and θ, and size+err
// bounds them and their computed values. size may be short by 3 roundings.
func thresholdFor(least float64, size, err pair) float64 {
	const u = 0x1p-53
	sum, theta := size.sum+err.sum, size.theta+err.theta
	return (least/2*theta + err.sum*theta + err.theta*sum + 4*u*sum*theta) * (1 + 32*u)
}

func (s *sieve) visit(b *block) {
	for outputs := s.grid.outputs; ; outputs = outputs[1:] {
		if outputs = skipClear(outputs, s.points, s.threshold); len(outputs) == 0 {
			return
		}
		for l := range together {
			if o := outputs[0]; !isClear(&s.points[o.at], l, o.gainSquare, s.threshold) {
				s.examine(b, o, l)
			}
		}
	}
}

// skipClear drops the leading outputs that are clear in every line.
func skipClear(outputs []output, points []kernel.Vec, threshold float64) []output {
	for i, o := range outputs {
		v, g := &points[o.at], o.gainSquare
		if !isClear(v, 0, g, threshold) || !isClear(v, 1, g, threshold) || !isClear(v, 2, g, threshold) || !isClear(v, 3, g, threshold) {
			return outputs[i:]
		}
	}
	return nil
}

func isClear(v *kernel.Vec, l int, gainSquare, threshold float64) bool {
	product := (v.Re[l]*v.Re[together+l] + v.Im[l]*v.Im[together+l]) * gainSquare
	return product*product > threshold
}

func (s *sieve) examine(b *block, o output, l int) {
	// The threshold for this character's own S and θ is much lower than the one for all.
	v, gain := &s.points[o.at], s.grid.gain(o)
	most := gain.Mid + gain.Rad
	own := pair{most * (math.Abs(v.Re[l]) + math.Abs(v.Im[l])), most * (math.Abs(v.Re[together+l]) + math.Abs(v.Im[together+l]))}
	if threshold := thresholdFor(s.least, own, s.err); isClear(v, l, o.gainSquare, threshold*threshold) {
		return
	}
	found := size(s.sums(o, l))
	if found.Lower() > s.least {
		return
	}
	exponents := s.rows.at(b.row[l], b.centre[l]+int(o.frequency))
	if !s.chars.primitive(exponents) {
		return
	}
	if upper := found.Upper(); upper < s.least {
		s.lower(upper)
	}
	s.candidates = append(s.candidates, candidate{exponents, found})
}

// lower takes a new upper bound on the least |L(1/2)|.
func (s *sieve) lower(least float64) {
	threshold := thresholdFor(least, s.series.norm, s.err)
	s.least, s.threshold = least, threshold*threshold
	s.candidates = slices.DeleteFunc(s.candidates, func(x candidate) bool { return x.size.Lower() > least })
}
