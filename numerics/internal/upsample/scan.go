// Package upsample finds the sign changes of Y between its samples.
//
// Every sign rests on a proved radius. Where to look is a heuristic: the
// midpoint of each cell, and more finely where the values curve towards zero.
// A pair of zeros that it misses can only make Turing's check fail.
package upsample

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/theorem"
)

// ErrNotSmooth reports samples that no L-function can have.
var ErrNotSmooth = errors.New("the samples are not those of an L-function")

// ErrNoSamples reports a span that the blocks do not cover.
var ErrNoSamples = errors.New("the blocks lack the samples of a span")

// An Effort says how hard a scan looks.
type Effort int

// The efforts, from the least.
const (
	Routine    Effort = iota // inside suspicious cells
	Dense                    // inside every cell
	Exhaustive               // and with the oracle wherever the radius hides a sign
)

const (
	chunk = 8 * segmentCells // cells interpolated at once

	// suspicion is how small two neighbouring values must be, against their
	// curvature towards zero, to be looked between. A hidden pair gives 1/4 or
	// less on a parabola. At this value one cell in 120 is looked into, and
	// about one pair in 100 million zeros is left to a retake.
	suspicion       = 0.45
	suspicionWeight = 2 + 1/suspicion // the same, as the kernels take it

	// largest is far above any sample of an L-function, and keeps sums finite in single precision.
	largest = 0x1p100
)

// Options configure a [Scanner].
type Options struct {
	Filter     *Filter
	Grid       sample.Grid
	From, Upto Endpoint // changes between them are counted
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

	samples            []float64
	singles, midpoints []float32 // the samples in single precision, and the first look between them
	short              *kernel.ShortFilter
	walk
	lanewise *lanewiseScan // made when first needed
	batch
}

// NewScanner returns a scanner of the cells from current.First − Margin on, or
// from current.First + Margin on if previous is nil.
func NewScanner(options Options, previous, current *sample.Block) *Scanner {
	return &Scanner{
		Options: options, previous: previous, current: current, short: &theMidpointFilter().weights,
		samples: kernel.Alloc(chunk + 2*Margin + segmentCells),
		singles: kernel.Singles(kernel.Alloc(chunk/2 + Margin)), midpoints: kernel.Singles(kernel.Alloc(chunk/2 + kernel.Lanes)),
	}
}

// holds reports whether the blocks have the samples for the cells from first to end, in whole strips.
func (s *Scanner) holds(first, end int64) bool {
	lowest := s.current.First
	if s.previous != nil && s.previous.Last()+1 == lowest {
		if lowest = s.previous.First; !s.previous.IsWhole() {
			return false
		}
	}
	return s.current.IsWhole() && (first|end|lowest|s.current.First)%sample.Strip == 0 && first < end && lowest <= first-Margin && end+Margin <= s.current.Last()+1
}

// Span prepares the cells from first to end.
func (s *Scanner) Span(first, end int64) (*Span, error) {
	if !s.holds(first, end) {
		return nil, fmt.Errorf("%w: cells %d to %d", ErrNoSamples, first, end)
	}
	span := s.newSpan(first, end, new([2]radii))
	var base [2]float64
	var spill, rounding float64
	for j := first - Margin; j < end+Margin; j += sample.Strip {
		block := s.current
		if j < block.First {
			block = s.previous
		}
		for parity := range base {
			base[parity] = max(base[parity], block.RadiusOf(int((j-block.First)/sample.Strip), parity))
		}
		spill, rounding = max(spill, block.Spill), max(rounding, block.Rounding())
	}
	lo, hi := s.Grid.Range(first, end)
	for parity := range span.radii {
		span.radii[parity] = s.Filter.radii(s.Grid, parity, lo, hi, base[parity], spill, rounding)
	}
	span.parts = s.cut(span)
	return span, nil
}

// Stretch says what the counts of a span refer to. It has none yet.
func (s *Scanner) Stretch(span *Span) theorem.Stretch {
	frame := theorem.Frame{Modulus: s.Grid.Modulus, Step: s.Grid.Step, Range: theorem.Range{From: s.From.T, To: s.Upto.T}}
	return theorem.Stretch{Frame: frame, First: span.First, End: span.End}
}

// Scan counts the sign changes of one character.
func (s *Scanner) Scan(span *Span, row, parity int) (theorem.Count, error) {
	s.Roots = s.Roots[:0]
	radii := &span.radii[parity]
	if radii.tooWide() {
		return theorem.Count{Open: true}, nil
	}
	s.begin(span, row)
	for first := span.First; first < span.End; first += chunk {
		cells := int(min(chunk, span.End-first))
		s.load(row, first-Margin, cells+2*Margin)
		// midpoints[i] is that of cell first+i−1.
		kernel.Convolve(s.midpoints[:(cells+segmentCells-1)/segmentCells*segmentCells+kernel.Lanes], s.singles[Margin-kernel.ShortTaps/2:], s.short)
		for at := 0; at < cells; at += segmentCells {
			if !s.scanSegment(radii, first+int64(at), at, min(segmentCells, cells-at)) {
				return theorem.Count{}, s.notSmooth(first + int64(at))
			}
		}
	}
	s.needSignAt(Place{span.End, -1})
	return s.count, s.err
}

func (s *Scanner) notSmooth(cell int64) error {
	return fmt.Errorf("%w near t = %.6g", ErrNotSmooth, s.Grid.At(cell))
}

// Value interpolates one character at a place, without a radius.
func (s *Scanner) Value(row int, place Place) float64 {
	s.loadCell(row, place.Cell)
	return s.valueAt(place.Z)
}

// loadCell makes a cell the current one, outside a scan.
func (s *Scanner) loadCell(row int, cell int64) {
	s.cell, s.offset, s.expanded = cell, int(cell%sample.Strip), false
	s.load(row, cell-int64(s.offset)-Margin, 2*Margin+sample.Strip)
}

// eachBlock visits the blocks that hold the n samples from first on: each with the index in it
// of its first, with the number before that one, and with its own number.
func (s *Scanner) eachBlock(first int64, n int, visit func(block *sample.Block, first, done, n int)) {
	behind := min(int(max(s.current.First-first, 0)), n)
	if behind > 0 {
		visit(s.previous, int(first-s.previous.First), 0, behind)
	}
	if behind < n {
		visit(s.current, int(max(first-s.current.First, 0)), behind, n-behind)
	}
}

// load takes multiples of sample.Strip.
func (s *Scanner) load(row int, first int64, n int) {
	s.eachBlock(first, n, func(block *sample.Block, first, done, n int) {
		block.Read(s.samples[done:][:n], s.singles[done:], row, first)
	})
}

// signOf returns the sign that a ball has throughout, or 0.
func signOf[T float32 | float64](mid, radius T) int {
	// Go compiles this to no branches, which would be mispredicted half the time.
	var positive, negative int
	if mid > radius {
		positive = 1
	}
	if mid < -radius {
		negative = 1
	}
	return positive - negative
}
