// Package heuristic lays a job out: the stretches of t that Turing's method settles
// one after another, and the blocks and algorithms that sample them.
//
// Nothing here affects what is proved, only whether and how fast.
package heuristic

import (
	"math"

	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/turing"
)

const (
	blockUnit = 64 // cells; the unit of blocks and of most stretches

	// stretchSamples is the least that a stretch should hold over all rows, to
	// pay for its bounds.
	stretchSamples = 4096

	// In a long range it may hold this many, where its bounds cost about as
	// much as its retakes, as long as there are still manyStretches.
	longStretchSamples = 4 * stretchSamples
	manyStretches      = 1024

	countingCells = 4 * blockUnit

	// With more rows than this, the counts of a stretch take much memory. One of
	// that many cells then reaches the paper's height.
	hugeRows  = 1 << 21
	hugeCells = 16 * blockUnit
)

// Stretches cuts the cells from Start to End. Each stretch from Body to Top is
// settled by Turing's method on the next. If Start < Body, the one between
// them bounds the count from below; otherwise both are 0.
type Stretches struct {
	Start, Body, Top, End int64

	second, every, least int64
}

// A Use says what the stretches are for.
type Use int

// The uses.
const (
	Counting Use = iota // long stretches spare the zero-counter
	Listing             // short ones hold few zeros in memory
	Indexing            // each is at least IndexLength, and from 0 one lies above the floor
)

// Cut covers the cells from..upto.
func Cut(grid sample.Grid, rows int, from, upto int64, use Use) Stretches {
	cells := func(length float64) int64 { return roundUp(int64(math.Ceil(length/grid.Step)), sample.Strip) }
	floor := Floor(grid)
	s := Stretches{least: cells(turing.Length(grid.Modulus, grid.At(upto), 2))}
	closing := s.least
	unit, wish := int64(blockUnit), stretchSamples/int64(rows)
	switch use {
	case Counting:
		unit, wish = countingCells, max(wish, min(longStretchSamples/int64(rows), (upto-from)/manyStretches))
	case Indexing:
		s.least = max(s.least, cells(IndexLength(grid.Modulus, grid.At(upto))))
	case Listing:
	}
	s.every = roundUp(max(s.least, wish), unit)

	s.Body = from / sample.Strip * sample.Strip
	s.Start = s.Body - LeadCells(grid, s.Body)
	s.second = s.Body + s.least
	if s.Start < floor {
		s.Start, s.Body, s.second = 0, 0, floor
	}
	s.Top = max(roundUp(upto+1, sample.Strip), s.second)
	switch {
	case use == Indexing && s.Start == 0:
		s.Top = max(s.Top, s.second+s.least)
	case use == Counting && rows > stretchSamples:
		// Blocks then hold two units, and the first completes only one. Cut where they end.
		s.second = s.Start + roundUp(s.second-s.Start+blockUnit, 2*blockUnit) - blockUnit
	default:
		s.second = s.Start + roundUp(s.second-s.Start, blockUnit)
	}
	if use == Counting && rows > hugeRows {
		s.every, s.second = hugeCells, s.second+hugeCells
	}
	s.End = s.Top + closing
	return s
}

// Floor returns the first cell at which Turing's method applies.
func Floor(grid sample.Grid) int64 {
	return roundUp(int64(turing.Floor(grid.Modulus)/grid.Step)+1, sample.Strip)
}

// LeadCells returns the cells that a stretch needs to fix the count at its end.
func LeadCells(grid sample.Grid, end int64) int64 {
	return roundUp(int64(turing.Length(grid.Modulus, grid.At(end), 1)/grid.Step), sample.Strip)
}

// IndexLength returns the length of a stretch near t that fixes the count of one
// character, not only of its pair. Two such stretches, one of them at the bottom,
// enclose that count to about ±0.7, and it lies near the middle.
func IndexLength(modulus uint64, t float64) float64 { return turing.Length(modulus, t, 0.8) }

// Around returns the stretch that holds a cell.
func (s Stretches) Around(cell int64) (first, end int64) {
	last := s.Top - s.least // no regular cut lies above this, so that every stretch is long enough
	switch {
	case cell < s.Body:
		return s.Start, s.Body
	case cell >= s.Top:
		return s.Top, s.End
	case s.second > last:
		return s.Body, s.Top
	case cell < s.second:
		return s.Body, s.second
	}
	first = s.second + (min(cell, last)-s.second)/s.every*s.every
	if end = first + s.every; end > last {
		end = s.Top
	}
	return first, end
}

func roundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }
