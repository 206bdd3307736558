package job

import (
	"math"

	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/locate"
)

// Measured costs in nanoseconds.
const (
	countNanos      = 1.1  // one sample of one character
	rootScanNanos   = 0.8  // and more, where roots are wanted
	locateNanos     = 110  // one zero, from the samples
	listNanos       = 60   // writing it out
	derivativeNanos = 1300 // writing out a refined one with its derivative
	residueNanos    = 40   // its terms in the sums of residues
	deferredNanos   = 150  // the low zeros of one character that those refine, over √q
	setUpNanos      = 90   // one residue class
	minimumNanos    = 2e5
)

// Bytes for each row.
const (
	numberBytes = 48                         // its constant, and its numbers below a stretch
	fringeBytes = 64                         // in each piece
	pickBytes   = 256 + 32*4*heuristic.Stray // with the roots set aside at both ends of the range
)

// Cost has the fields of the public type of that name.
type Cost struct {
	Characters int
	Zeros      float64
	Seconds    float64
	Blocks     int

	Shared, Block, Scratch int64
}

// Cost estimates the work.
func (s *Schedule) Cost() Cost {
	c := Cost{Characters: s.Characters, Blocks: s.layout.Blocks()}
	if c.Blocks == 0 {
		return c
	}
	c.Zeros = s.zerosIn(float(s.begin), float(s.Height))
	rows, bins := int64(s.shape.Rows), int64(s.shape.Bins)
	nanos := s.layout.Nanos + s.scanNanos(s.stretches.End-s.stretches.Start, c.Zeros) + setUpNanos*float64(bins) + minimumNanos

	// A tally travels with its block. The counter keeps up to three stretches before the last, and the ledger a copy of one.
	kept := int64(4)
	if _, end := s.stretches.Around(s.stretches.Start); end == s.stretches.Top {
		kept = 2
	}
	const countBytes, zerosBytes, headBytes = 32, locate.FoundBytes, 128
	c.Block = rows * (s.layout.RowBytes + countBytes)
	c.Shared = s.shape.Bytes + rows*(kept*countBytes+32)
	if s.locates() {
		c.Block += rows * zerosBytes
		c.Shared += 2 * rows * zerosBytes
	}
	if s.Task == Sums {
		// The counter has its own and those of two stretches, or takes over those of the only one.
		copies, size := kept-1, int64(locate.SumsBytes)
		if s.Spacings {
			size += locate.SpacingBytes
		}
		if s.Derivative || s.Spacings || s.Digits > 0 {
			copies, size = 4, size+locate.ResidueBytes // with room for the deferred zeros or the digits
		}
		c.Block += rows * size
		c.Shared += copies * rows * size
	}
	c.Scratch = max(s.layout.Scratch, s.shape.BuildBytes()-c.Block) // no block exists yet
	if s.Task == Zeros {
		_, second := s.stretches.Around(s.stretches.Body) // the first stretch may be the longest
		first, end := s.stretches.Around(s.stretches.Top - 1)
		cells := s.stretches.Top - s.stretches.Body
		all := int64(min((c.Zeros+float64(c.Characters))*float64(s.goal.ZeroBytes()), 1<<60)) // cells above the range list nothing
		listed := min(s.cellBytes()*min(int64(s.layout.Longest), cells), all)
		if c.Block += listed; s.joinsLists() {
			c.Shared += listed // the short lists of a block's stretches are joined
		}
		c.Shared += rows*headBytes + 2*min(s.cellBytes()*min(second-s.stretches.Body+3*(end-first), cells), all) // slices grow by doubling
	}
	switch {
	case s.refines():
		refining, scratch := s.refineCost()
		nanos, c.Scratch = nanos+refining, c.Scratch+scratch
	case s.refinesManyRows():
		nanos, c.Scratch = nanos+deferredNanos*math.Sqrt(float64(s.Modulus))*float64(rows), c.Scratch+4*fewZerosBytes
	case s.options.Locate && s.sparesRefiner():
		c.Scratch += fewZerosBytes
	}
	if s.byIndex() {
		c.Zeros = float64(c.Characters) * float64(s.LastIndex-s.FirstIndex+1)
		c.Block += rows * fringeBytes
		c.Shared += rows * (4*fringeBytes + pickBytes)
	}
	if s.numbered() {
		c.Shared += rows * numberBytes
	}
	c.Seconds = nanos / 1e9
	if s.bottom != nil {
		// Its blocks and scratch serve the job's own afterwards; its tables and counts do not.
		b := s.bottom.Cost()
		c.Blocks, c.Seconds, c.Shared = c.Blocks+b.Blocks, c.Seconds+b.Seconds, c.Shared+b.Shared-s.shape.Bytes+rows*numberBytes
		c.Block, c.Scratch = max(c.Block, b.Block), max(c.Scratch, b.Scratch)
	}
	return c
}

// Seconds returns the parts of the cost that evaluating and upsampling a block have.
func (s *Schedule) Seconds(index int) (evaluate, upsample float64) {
	if index < s.bottomBlocks() {
		return s.bottom.Seconds(index)
	}
	index -= s.bottomBlocks()
	_, first, length := s.layout.Block(index)
	lo, hi := max(s.options.Grid.At(first), float(s.begin)), min(s.options.Grid.At(first+int64(length)), float(s.Height))
	zeros := s.zerosIn(lo, max(hi, lo))
	return s.layout.BlockNanos(index) / 1e9, (s.scanNanos(int64(length), zeros) + zeros*s.refiningNanos) / 1e9
}

func (s *Schedule) zerosIn(lo, hi float64) float64 {
	return float64(s.Characters) * (heuristic.ZerosBelow(s.Modulus, hi) - heuristic.ZerosBelow(s.Modulus, lo))
}

// scanNanos prices the work on so many samples of each row, in which so many zeros are asked for.
func (s *Schedule) scanNanos(cells int64, zeros float64) float64 {
	perSample, perZero := countNanos, 0.0
	if s.locates() {
		perSample, perZero = countNanos+rootScanNanos, locateNanos
	}
	switch {
	case s.Task == Zeros && s.Derivative && s.refines() && !s.byIndex():
		perZero += derivativeNanos
	case s.Task == Zeros:
		perZero += listNanos
	case s.Task == Sums && s.Derivative:
		perZero += residueNanos
	}
	return perSample*float64(int64(s.shape.Rows)*cells) + perZero*zeros
}

// priceRefining returns the mean cost of refining a zero, if that is done as its block is scanned.
func (s *Schedule) priceRefining() float64 {
	zeros := s.zerosIn(float(s.begin), float(s.Height))
	if !s.refines() || s.byIndex() || !(zeros > 0) {
		return 0
	}
	nanos, _ := s.refineCost()
	return nanos / zeros
}
