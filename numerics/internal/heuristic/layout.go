package heuristic

import (
	"slices"
	"strings"

	"github.com/grh/grh/numerics/internal/sample"
)

// An Algorithm names an evaluator.
type Algorithm string

// The algorithms; Auto leaves the choice to the cost model.
const (
	Auto    Algorithm = "auto"
	Hurwitz Algorithm = "hurwitz"
	Theta   Algorithm = "theta"
	Window  Algorithm = "window"
	Fourier Algorithm = "fourier"
)

// SampleBytes returns the size of a sample in the algorithm's blocks.
func (a Algorithm) SampleBytes(grid sample.Grid) int64 {
	if a == Hurwitz && grid.Single {
		return 4
	}
	return 8
}

// A Layout is a list of blocks that follow one another on the grid. Each but
// the last has a multiple of 64 samples.
type Layout struct {
	sample.Price // the total time, and the most scratch
	Longest      int
	RowBytes     int64 // the most that a row takes in a block

	runs []run
}

// A run is the blocks of one length that cover the samples from first to end.
type run struct {
	algorithm  Algorithm
	first, end int64
	length     int64
	nanos      [4]float64 // of a block in each of its equal parts, of which there are no more than blocks
}

func (r run) blocks() int { return int((r.end - r.first + r.length - 1) / r.length) }

// makeRoom raises the needs of a layout to those of another.
func (l *Layout) makeRoom(other Layout) {
	l.Scratch, l.Longest, l.RowBytes = max(l.Scratch, other.Scratch), max(l.Longest, other.Longest), max(l.RowBytes, other.RowBytes)
}

// Blocks returns the number of blocks.
func (l Layout) Blocks() int {
	count := 0
	for _, r := range l.runs {
		count += r.blocks()
	}
	return count
}

// Block returns the algorithm, first sample and length of a block.
func (l Layout) Block(index int) (algorithm Algorithm, first int64, length int) {
	for _, r := range l.runs {
		if index < r.blocks() {
			first = r.first + int64(index)*r.length
			return r.algorithm, first, int(min(r.length, r.end-first))
		}
		index -= r.blocks()
	}
	panic("heuristic: no such block")
}

// Algorithms returns those in use, from the lowest block up.
func (l Layout) Algorithms() []Algorithm {
	var used []Algorithm
	for _, r := range l.runs {
		used = append(used, r.algorithm)
	}
	return slices.Compact(used)
}

// String joins the algorithms with "+".
func (l Layout) String() string {
	var names []string
	for _, a := range l.Algorithms() {
		names = append(names, string(a))
	}
	return strings.Join(names, "+")
}

// BlockNanos returns the part of Nanos that a block has.
func (l Layout) BlockNanos(index int) float64 {
	for _, r := range l.runs {
		if blocks := r.blocks(); index < blocks {
			return r.nanos[index*min(blocks, len(r.nanos))/blocks]
		}
		index -= r.blocks()
	}
	panic("heuristic: no such block")
}
