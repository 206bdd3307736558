package upsample

import (
	"math"
	"math/bits"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// A polynomial is that of one cell, lowest degree first.
type polynomial = [degree + 1]float64

// A bracket is a root that lies in one cell of the current segment.
type bracket struct {
	root, offset int // in Roots, and of its cell in the chunk
	lo, hi       float64
	above        float64 // has the sign of Y at hi
	z            float64 // a guess
}

// A batch holds the brackets of a segment. They are narrowed together, one step at a
// time, so that the processor can overlap their long chains of arithmetic.
type batch struct {
	brackets     []bracket
	coefficients []float64
}

// segmentBounds are those of a segment: the radii of a value and of a derivative, and a
// bound on the second and third derivatives of its polynomials.
type segmentBounds struct{ value, derivative, bend float64 }

// addRoot records a change that the walk found, with the sign at its upper end.
func (s *Scanner) addRoot(lo, hi Place, sign int) {
	if lo.Cell == s.cell {
		if end := hi.Z + 2*float64(hi.Cell-s.cell); lo.Z < end && end <= 1 {
			s.brackets = append(s.brackets, bracket{len(s.Roots), s.offset, lo.Z, end, float64(sign), (lo.Z + end) / 2})
		}
	}
	s.Roots = append(s.Roots, Root{lo, hi, ball.Unknown()})
}

// addHalfCells records a change in each half-cell of the masks.
func (s *Scanner) addHalfCells(v *segment, left, right uint64) {
	y, m := s.samples[v.at+Margin:][:segmentCells+1], s.midpoints[v.at+1:][:segmentCells]
	count, roots, brackets := bits.OnesCount64(left)+bits.OnesCount64(right), len(s.Roots), len(s.brackets)
	s.Roots, s.brackets = slices.Grow(s.Roots, count)[:roots+count], slices.Grow(s.brackets, count)[:brackets+count]
	newRoots, newBrackets, at, first := s.Roots[roots:][:count], s.brackets[brackets:][:count], v.at, v.first
	for k := range newRoots { // field by field: copying a struct that was just written stalls the processor
		i := bits.TrailingZeros64(left|right) & (segmentCells - 1)
		side := ^left >> i & 1
		left, right = left&^(1<<i), right&^(side<<i)
		values := [3]float64{y[i], float64(m[i]), y[i+1]}
		below, above, end := values[side], values[side+1], halfCellEnds[side]
		b, root := &newBrackets[k], &newRoots[k]
		b.root, b.offset, b.lo, b.hi, b.above, b.z = roots+k, at+i, end-1, end, above, end-above/(above-below)
		root.Lo.Cell, root.Lo.Z, root.Hi.Cell, root.Hi.Z = first+int64(i), end-1, first+int64(i)+int64(side), -end
		root.Derivative.Mid, root.Derivative.Rad = 0, math.Inf(1)
	}
}

// halfCellEnds holds the upper end of each.
var halfCellEnds = [2]float64{0, 1}

// narrow shrinks the roots of the batch as far as the radii allow.
func (s *Scanner) narrow(m segmentBounds) {
	const size = degree + 1
	brackets := s.brackets
	s.brackets, s.coefficients = brackets[:0], slices.Grow(s.coefficients[:0], size*len(brackets))[:size*len(brackets)]
	all := s.coefficients
	// Any two cells are the rows of a matrix, and two keep the kernel busy.
	for i := 0; i < len(brackets); i += 2 {
		first, last := brackets[i].offset, brackets[min(i+1, len(brackets)-1)].offset
		kernel.MatMul(all[size*i:], size, s.samples[first+Margin-reach+1:], last-first, 1, s.Filter.coefficients[:], min(2, len(brackets)-i))
	}
	for i := range brackets {
		brackets[i].z = coarseStep((*polynomial)(all[size*i:]), brackets[i].z)
	}
	for i := range brackets {
		brackets[i].z = fineStep((*polynomial)(all[size*i:]), brackets[i].z)
	}
	for i := range brackets {
		b, p := &brackets[i], (*polynomial)(all[size*i:])
		if root := &s.Roots[b.root]; !m.enclose(root, b, p, m.value/4) {
			b.z = solve(p, b)
			m.enclose(root, b, p, math.MaxFloat64)
		}
	}
}

// enclose narrows a root around its guess, and sets its derivative: (6) of
// docs/proof/derivative.md. It fails if the polynomial exceeds miss there, or is too flat.
func (m segmentBounds) enclose(root *Root, b *bracket, p *polynomial, miss float64) bool {
	value, derivative, second := jet(p, b.z)
	value, size := math.Abs(value), math.Abs(derivative)
	gap := (value+m.value)/size*(1+1.0/64) + 0x1p-47
	radius := (m.derivative + gap*(math.Abs(second)+2*gap*m.bend)) * (1 + 0x1p-48)
	if !(value <= miss && radius <= size/128 && derivative*b.above > 0 && b.lo <= b.z && b.z <= b.hi) {
		return false
	}
	if below := b.z - (gap - 0x1p-48); below > b.lo {
		root.Lo.Z = below
	}
	if above := b.z + (gap - 0x1p-48); above < b.hi {
		root.Hi.Cell, root.Hi.Z = root.Lo.Cell, above
	}
	root.Derivative.Mid, root.Derivative.Rad = derivative, radius
	return true
}

// jet returns a polynomial and its first two derivatives, by Horner's rule in z² on
// its even and odd parts. No term meets more than jetRoundings roundings.
func jet(p *polynomial, z float64) (value, first, second float64) {
	w := z * z
	// Each part, its derivative in w, and half its second derivative.
	e2, o2 := p[14], p[15]
	e, o := e2*w+p[12], o2*w+p[13]
	e1, o1 := e2*w+e, o2*w+o
	e, o = e*w+p[10], o*w+p[11]
	e2, e1, e, o2, o1, o = e2*w+e1, e1*w+e, e*w+p[8], o2*w+o1, o1*w+o, o*w+p[9]
	e2, e1, e, o2, o1, o = e2*w+e1, e1*w+e, e*w+p[6], o2*w+o1, o1*w+o, o*w+p[7]
	e2, e1, e, o2, o1, o = e2*w+e1, e1*w+e, e*w+p[4], o2*w+o1, o1*w+o, o*w+p[5]
	e2, e1, e, o2, o1, o = e2*w+e1, e1*w+e, e*w+p[2], o2*w+o1, o1*w+o, o*w+p[3]
	e2, e1, e, o2, o1, o = e2*w+e1, e1*w+e, e*w+p[0], o2*w+o1, o1*w+o, o*w+p[1]
	return e + z*o, o + 2*z*(e1+z*o1), 2*e1 + 6*z*o1 + 8*w*(e2+z*o2)
}
