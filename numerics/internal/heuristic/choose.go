package heuristic

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/grh/grh/numerics/internal/evaluate/fourier"
	"github.com/grh/grh/numerics/internal/evaluate/hurwitz"
	"github.com/grh/grh/numerics/internal/evaluate/theta"
	"github.com/grh/grh/numerics/internal/evaluate/window"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

const (
	// comfortable is the most memory worth spending on three blocks and one
	// worker's scratch. It leaves a process under 1 GiB for each worker.
	comfortable = 760 << 20

	// thetaMemory limits the one transform of that algorithm, unless told otherwise.
	thetaMemory = 8 << 30

	// thetaRows is where theta stops being worth a quote for a whole modulus.
	thetaRows = 64

	// byteNanos is about what it costs to touch fresh memory.
	byteNanos = 1

	// Where a length is asked for, each further block costs the work after it about this much.
	restartNanos    = 2e7
	restartRowNanos = 5e5

	// leastSamples, over all rows, is the shortest that a wish for memory makes such a block.
	// The work after a shorter one would be nearly all preparation.
	leastSamples = 1 << 14

	// patience is how long a block may take before it is shortened, so that
	// checkpoints and workers stay in step.
	patience = 2e9
)

// A Spec asks for the samples from First to End, both multiples of sample.Strip.
type Spec struct {
	Shape      family.Shape
	Grid       sample.Grid
	First, End int64

	Algorithm Algorithm
	Memory    int64 // bytes with one worker, or 0
	Length    int64 // the samples in a block that suit the work after it, or 0
	CellBytes int64 // what that work keeps for each sample

	lenient bool   // theta may exceed Memory
	above   Layout // what the blocks above End need, since a job keeps the most of each kind
}

// Choose returns the cheapest layout that the spec allows.
func (s Spec) Choose() (Layout, error) {
	layout, err := s.choose()
	if s.lenient = s.Algorithm != Theta; err != nil && s.lenient {
		return s.choose()
	}
	return layout, err
}

// choose gives the top of the samples to the fourier algorithm, where that serves.
func (s Spec) choose() (layout Layout, err error) {
	runs, below := s.fourierRuns()
	if below.First < below.End {
		layout, err = below.chooseDirect()
	}
	for _, r := range runs {
		err = cmp.Or(err, s.add(&layout, r))
	}
	return layout, err
}

// chooseDirect chooses among the other algorithms.
func (s Spec) chooseDirect() (Layout, error) {
	switch s.Algorithm {
	case Hurwitz, Theta:
		return s.splitLayout(s.Algorithm, s.End)
	case Window, Fourier:
		return s.cheapest(fromZero, s.windowStart())
	}
	if s.Shape.Whole && s.Shape.Rows > thetaRows {
		if layout, err := s.cheapest([]Algorithm{Hurwitz}, slices.Compact([]int64{s.crossover(), s.End})...); err == nil {
			return layout, nil
		}
		return s.splitLayout(Hurwitz, s.windowStart())
	}
	splits := []int64{s.windowStart(), s.End}
	if s.Shape.Whole {
		splits = append(splits, s.crossover())
	}
	return s.cheapest(fromZero, splits...)
}

var fromZero = []Algorithm{Theta, Hurwitz}

// totalNanos is the time of a layout, with that of touching its memory.
func (s Spec) totalNanos(l Layout) float64 {
	nanos := l.Nanos + byteNanos*float64(l.Scratch+2*int64(s.Shape.Rows)*l.RowBytes)
	if s.Length > 0 {
		return nanos + float64(l.Blocks())*(restartNanos+restartRowNanos*float64(s.Shape.Rows))
	}
	return nanos
}

// fits reports whether blocks like those of a layout leave one worker within its memory.
func (s Spec) fits(l Layout) bool {
	block := int64(s.Shape.Rows)*max(l.RowBytes, s.above.RowBytes) + s.CellBytes*int64(max(l.Longest, s.above.Longest))
	return 3*block+max(l.Scratch, s.above.Scratch)+s.Shape.Bytes <= s.budget()
}

// emptyLayout returns a layout with no blocks yet, for those of an algorithm.
func (s Spec) emptyLayout(a Algorithm, length int64, price sample.Price) Layout {
	return Layout{Price: price, Longest: int(length), RowBytes: length * a.SampleBytes(s.Grid)}
}

func (s Spec) budget() int64 { return min(cmp.Or(s.Memory, comfortable), comfortable) }

// cheapest tries each low algorithm below each split.
func (s Spec) cheapest(lows []Algorithm, splits ...int64) (best Layout, err error) {
	for _, split := range splits {
		for _, low := range lows {
			layout, failure := s.splitLayout(low, split)
			if failure == nil && (best.runs == nil || s.totalNanos(layout) < s.totalNanos(best)) {
				best = layout
			}
			err = cmp.Or(err, failure)
		}
	}
	if best.runs == nil {
		return best, err
	}
	return best, nil
}

// splitLayout uses one algorithm below split, and the window from there on.
func (s Spec) splitLayout(low Algorithm, split int64) (Layout, error) {
	var l Layout
	if s.First < split {
		if err := s.add(&l, run{algorithm: low, first: s.First, end: split, length: s.length(low, split)}); err != nil {
			return l, err
		}
	}
	for first, full := split, s.length(Window, s.End); first < s.End; {
		r := run{algorithm: Window, first: first, end: s.End, length: s.windowLength(first, full)}
		if r.length < full {
			r.end = min(first+r.length, s.End)
		}
		if err := s.add(&l, r); err != nil {
			return l, err
		}
		first = r.end
	}
	return l, nil
}

// windowLength returns that of a block from first, which must not span many times
// its own height. It spans more where that is cheap, and saves a restart.
func (s Spec) windowLength(first, full int64) int64 {
	usual, long := min(full, roundUp(2*first, blockUnit)), min(full, roundUp(6*first, blockUnit))
	if s.Length > 0 && long > usual {
		if price, ok := s.quote(Window, first, min(long, s.End-first)); ok && price.Nanos < restartNanos {
			return long
		}
	}
	return usual
}

// add prices a run from a few of its blocks.
func (s Spec) add(l *Layout, r run) error {
	blocks := r.blocks()
	probes := min(blocks, len(r.nanos))
	for i := range probes {
		first := r.first + r.length*int64((2*i+1)*blocks/(2*probes))
		price, _ := s.quote(r.algorithm, first, min(r.length, r.end-first))
		r.nanos[i] = price.Nanos
		l.Nanos += price.Nanos * float64(blocks) / float64(probes)
	}
	length := min(r.length, r.end-r.first)
	top, ok := s.quote(r.algorithm, r.end-length, length)
	height := s.Grid.At(r.end)
	limit := s.Memory
	if limit == 0 || s.lenient {
		limit = max(limit, thetaMemory)
	}
	switch {
	case r.algorithm == Hurwitz && !s.Shape.Whole:
		return errors.New("the hurwitz algorithm needs the whole modulus")
	case !ok && r.algorithm == Hurwitz:
		return fmt.Errorf("the hurwitz algorithm needs too long a table at height %.0f; use window or auto", height)
	case !ok && r.algorithm == Window:
		return fmt.Errorf("the window algorithm needs too long a sum at height %.0f; lower the modulus or the height", height)
	case r.algorithm == Theta && (!ok || top.Scratch > limit):
		return fmt.Errorf("the theta algorithm transforms everything from height 0 at once, and up to %.0f that does not fit in %d MiB; use window or auto",
			height, limit>>20)
	}
	l.makeRoom(s.emptyLayout(r.algorithm, length, top))
	l.runs = append(l.runs, r)
	return nil
}

func (s Spec) quote(a Algorithm, first, length int64) (sample.Price, bool) {
	_, hi := s.Grid.Range(first, first+length-1)
	switch a {
	case Hurwitz:
		return hurwitz.Quote(s.Shape, s.Grid, hi, int(length))
	case Theta:
		return theta.Quote(s.Shape, s.Grid, hi, int(length))
	case Fourier:
		return fourier.Quote(s.Shape, s.Grid, s.Grid.At(first), int(length))
	}
	return window.Quote(s.Shape, s.Grid, s.Grid.At(first), int(length))
}

// length picks the samples in a block, for those that end at end.
func (s Spec) length(a Algorithm, end int64) int64 {
	rows, budget := int64(s.Shape.Rows), s.budget()
	var length int64
	least := int64(blockUnit)
	switch {
	case s.Length > 0:
		length, least = s.Length, roundUp(max(min(s.Length, leastSamples/rows), 1), blockUnit)
	case a == Theta:
		// Each block repeats all the work below it.
		return roundUp(min(end-s.First, max(budget/(32*rows), 1)), blockUnit)
	case a == Hurwitz:
		length = min(max(1<<20/rows, 2*blockUnit), 8*blockUnit)
	default:
		length = min(max(1<<20/rows, 32*blockUnit), 1<<17) // long enough to pay for its margins
	}
	for length = roundUp(min(length, end-s.First), blockUnit); length > least; length = max(roundUp(length*3/4-blockUnit+1, blockUnit), least) {
		price, _ := s.quote(a, max(end-length, end/2), length)
		if s.fits(s.emptyLayout(a, length, price)) && (price.Nanos < patience || s.Length > 0 || (a == Window && length <= 1<<13)) {
			break
		}
	}
	return max(length, blockUnit)
}

// windowAt quotes the block that the window algorithm would start at first.
func (s Spec) windowAt(first, full int64) (nanos float64, ok bool) {
	length := min(full, roundUp(2*first, blockUnit), s.End-first)
	if length <= 0 {
		return 0, false
	}
	price, ok := s.quote(Window, first, length)
	return price.Nanos / float64(length), ok
}

// search returns the first of a thinning list of block starts that is accepted, or End.
func (s Spec) search(accept func(first int64) bool) int64 {
	for first := s.First; first < s.End; first += roundUp(max(first/4, 1), blockUnit) {
		if accept(first) {
			return first
		}
	}
	return s.End
}

func (s Spec) windowStart() int64 {
	full := s.length(Window, s.End)
	return s.search(func(first int64) bool {
		_, ok := s.windowAt(first, full)
		return ok
	})
}

// crossover finds where the window becomes cheaper than Hurwitz.
func (s Spec) crossover() int64 {
	full := s.length(Window, s.End)
	wins := func(first int64) bool {
		nanos, ok := s.windowAt(first, full)
		if !ok {
			return false
		}
		rival, fits := s.quote(Hurwitz, first+min(full, s.End-first)/2, blockUnit)
		return !fits || nanos < rival.Nanos/blockUnit
	}
	if !wins(max(s.End-full, s.First, s.End/3)) {
		return s.End
	}
	return s.search(wins)
}
