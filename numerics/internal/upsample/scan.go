// Package upsample finds the sign changes of Y between its samples.
//
// Every sign rests on a proved radius. Where to look is a heuristic: the
// midpoint of each cell, and more finely where the values curve towards zero.
// A pair of zeros that it misses can only make Turing's check fail.
package upsample

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/grh/grh/numerics/internal/ball"
	"github.com/grh/grh/numerics/internal/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

// ErrNotSmooth reports samples that no L-function can have.
var ErrNotSmooth = errors.New("the samples are not those of an L-function")

// An Effort says how hard a scan looks.
type Effort int

// The efforts, from the least.
const (
	Routine    Effort = iota // inside suspicious cells
	Dense                    // inside every cell
	Exhaustive               // and with the oracle wherever the radius hides a sign
)

const (
	chunk = 8 * word // cells interpolated at once

	// suspicion is how small two neighbouring values must be, against their
	// curvature towards zero, to be looked between. A hidden pair gives 1/4 or
	// less on a parabola. At this value one cell in 120 is looked into, and
	// about one pair in 100 million zeros is left to a repair.
	suspicion = 0.45

	// hopeless is a radius at which a scan would only waste the oracle's time.
	hopeless = 1e-3
)

// Options configure a [Scanner].
type Options struct {
	Filter     *Filter
	Grid       sample.Grid
	From, Upto Mark // changes between them are counted
	Effort     Effort

	// Locate asks for a Root of each counted change.
	Locate bool

	// Oracle encloses a positive multiple of Y(t), more tightly than the samples.
	Oracle func(row int, t *big.Rat) (ball.Real, error)
}

// A Scanner reads one block, and the end of the block before it.
type Scanner struct {
	Options
	Roots []Root // of the last scan

	previous, current *sample.Block

	samples, midpoints []float64
	walk
}

// NewScanner returns a scanner of the cells from current.First − Margin on, or
// from current.First + Margin on if previous is nil.
func NewScanner(options Options, previous, current *sample.Block) *Scanner {
	return &Scanner{
		Options: options, previous: previous, current: current,
		samples: kernel.Alloc(chunk + 2*Margin + word), midpoints: kernel.Alloc(chunk + word),
	}
}

// Span prepares the cells from first to end. Positions will count from origin.
func (s *Scanner) Span(first, end, origin int64) *Span {
	span := &Span{First: first, End: end, origin: origin, counting: s.From.Cell < first && s.Upto.Cell >= first}
	for _, mark := range []Mark{s.From, s.Upto} {
		if first <= mark.Cell && mark.Cell < end {
			span.marks = append(span.marks, mark)
		}
	}
	var base, spill float64
	for j := first - Margin; j < end+Margin; j += sample.Strip {
		block := s.current
		if j < block.First {
			block = s.previous
		}
		base, spill = max(base, block.Radius[(j-block.First)/sample.Strip]), max(spill, block.Spill)
	}
	lo, hi := s.Grid.Range(first, end)
	for parity := range span.radii {
		span.radii[parity] = s.Filter.radii(s.Filter.residual(s.Grid, parity, lo, hi), base, spill)
	}
	return span
}

// Scan counts the sign changes of one character.
func (s *Scanner) Scan(span *Span, row, parity int) (Count, error) {
	s.Roots = s.Roots[:0]
	radii := &span.radii[parity]
	if !(radii.value.base < hopeless) {
		return Count{Open: true}, nil
	}
	s.begin(span, row)
	for first := span.First; first < span.End; first += chunk {
		cells := int(min(chunk, span.End-first))
		s.load(row, first-Margin, cells+2*Margin)
		// midpoints[i] is that of cell first+i−1.
		kernel.MatMul(s.midpoints, sample.Strip, s.samples[Margin-reach+s.Filter.skip:], sample.Strip, 1, s.Filter.midpoints, cells/sample.Strip+1)
		for at := 0; at < cells; at += word {
			if !s.scanWord(radii, first+int64(at), at, min(word, cells-at)) {
				return Count{}, fmt.Errorf("%w near t = %.6g", ErrNotSmooth, s.Grid.At(first+int64(at)))
			}
		}
	}
	s.reach(Place{span.End, -1})
	return s.count, s.err
}

// Value interpolates one character at a place, without a radius.
func (s *Scanner) Value(row int, place Place) float64 {
	s.offset, s.expanded = int(place.Cell%sample.Strip), false
	s.load(row, place.Cell-int64(s.offset)-Margin, 2*Margin+sample.Strip)
	return s.valueAt(place.Z)
}

// load takes multiples of sample.Strip.
func (s *Scanner) load(row int, first int64, n int) {
	behind := min(int(max(s.current.First-first, 0)), n)
	if behind > 0 {
		s.previous.Read(s.samples[:behind], row, int(first-s.previous.First))
	}
	s.current.Read(s.samples[behind:n], row, int(max(first-s.current.First, 0)))
}

// scanWord scans the cells from first on, which start at offset at in the
// chunk. It fails if the guard does.
func (s *Scanner) scanWord(radii *radii, first int64, at, cells int) bool {
	guard, peak := kernel.Probe(s.samples[at:at+cells+2*Margin], s.Filter.guards[cells/sample.Strip-1])
	if !(math.Abs(guard) <= radii.guard.at(peak) && peak <= math.MaxFloat64) {
		return false
	}
	s.sampleRadius, s.valueRadius, s.midpointRadius = radii.sample.at(peak), radii.value.at(peak), radii.midpoint.at(peak)
	y := s.samples[at+Margin:][:word+1]
	var masks kernel.Masks
	kernel.Scan(&masks, y, s.midpoints[at:][:word+2], s.midpointRadius, suspicion)
	// The rule of suspicion needs signs, so look on both sides of one that is hidden.
	masks.Left, masks.Right = masks.Left|masks.Unsure, masks.Right|masks.Unsure|masks.Unsure>>1
	if s.Effort > Routine {
		masks.Left, masks.Right = math.MaxUint64, math.MaxUint64
	}
	s.cell = noCell
	s.see(Place{first, -1}, signOf(y[0], s.sampleRadius))
	if first == s.span.First {
		s.reach(Place{first, -1})
	}

	valid := uint64(math.MaxUint64) >> (word - cells)
	marked := len(s.marks) > 0 && s.marks[0].Cell < first+int64(cells)
	last := signOf(y[cells], s.sampleRadius)
	hidden := last == 0
	for rest := masks.Unsure & valid; rest != 0; rest &= rest - 1 {
		hidden = hidden || signOf(y[bits.TrailingZeros64(rest)], s.sampleRadius) == 0
	}
	if s.Locate || s.Effort > Routine || marked || hidden {
		for i := range cells {
			s.walkCell(first+int64(i), at+i, masks.Left>>i&1 != 0, masks.Right>>i&1 != 0)
		}
		return true
	}

	// The sign of every sample is certain, so the cells can be taken in any order.
	suspects := masks.Left | masks.Right
	for rest := suspects &^ (masks.Unsure | masks.Unsure>>1) & valid; rest != 0; rest &= rest - 1 {
		if i := bits.TrailingZeros64(rest); s.glance(first+int64(i), at+i, [2]bool{masks.Left>>i&1 != 0, masks.Right>>i&1 != 0}) {
			suspects &^= 1 << i
		}
	}
	suspects &= valid
	for rest := suspects; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros64(rest)
		s.place, s.sign = Place{first + int64(i), -1}, 1-2*int(masks.NegY>>i&1)
		s.walkCell(first+int64(i), at+i, masks.Left>>i&1 != 0, masks.Right>>i&1 != 0)
	}
	next := masks.NegY>>1&(valid>>1) | uint64(1-last)>>1<<(cells-1)
	left, right := (masks.NegY^masks.NegM)&valid&^suspects, (masks.NegM^next)&valid&^suspects
	changes := int64(bits.OnesCount64(left) + bits.OnesCount64(right))
	sum := 2*(indexSum(left)+indexSum(right)+changes*(first-s.span.origin)) + int64(bits.OnesCount64(right))
	s.record(int32(changes), sum, sum+changes)
	s.place, s.sign = Place{first + int64(cells), -1}, last
	return true
}

// indexSum adds up the positions of the set bits.
func indexSum(x uint64) int64 {
	return int64(bits.OnesCount64(x&0xaaaaaaaaaaaaaaaa) + bits.OnesCount64(x&0xcccccccccccccccc)<<1 +
		bits.OnesCount64(x&0xf0f0f0f0f0f0f0f0)<<2 + bits.OnesCount64(x&0xff00ff00ff00ff00)<<3 +
		bits.OnesCount64(x&0xffff0000ffff0000)<<4 + bits.OnesCount64(x>>32)<<5)
}

// signOf returns the sign that a ball has throughout, or 0.
func signOf(mid, radius float64) int {
	switch {
	case mid > radius:
		return 1
	case mid < -radius:
		return -1
	}
	return 0
}
