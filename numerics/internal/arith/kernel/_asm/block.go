package main

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
)

// block is straight-line vector code on single-assignment values, in the order
// in which it will run.
type block struct {
	steps     []*step
	precision opcode // of the steps from now on
}

// opcode is a vector operation. A back end takes it with a precision: opAdd|single.
type opcode int

const (
	opLoad     opcode = iota // read once, in order: the place may be overwritten
	opConstant               // a vector that can be read again at any time
	opScalar                 // the same for one number, sent to all lanes
	opFactor                 // the same for one number in lane 0, on arm64
	opPinned
	opStore
	opStream // a store past the caches, to a place that its size divides; on amd64
	opZero
	opCopy
	opAdd
	opSub
	opMul
	opFMA  // a·b + c
	opFMS  // a·b − c
	opFNMA // c − a·b
	opMax  // a if a > b, and else b, so also if either is NaN
	opSqrt
	opAnd
	opAndNot // b without the bits of a
	opOr
	opXor
	opZipLow     // a0 b0 a1 b1, of each four singles
	opZipHigh    // a2 b2 a3 b3
	opShiftLeft  // of the bits of each double
	opLess       // all ones where a < b
	opNotGreater // all ones unless a > b, so also for a NaN
	opWiden      // loads half a register of singles, as doubles
	opNarrow     // rounds doubles to singles, in the lower half
	opStoreHalf
	opOther
)

// The precisions.
const (
	double opcode = 0
	single opcode = 1 << 8
)

// size is the number of bytes in a lane.
func (op opcode) size() int {
	if op&single != 0 {
		return singleSize
	}
	return floatSize
}

func (op opcode) fused() bool { return op == opFMA || op == opFMS || op == opFNMA }

// step is one instruction, and stands for its result.
type step struct {
	op, precision opcode
	args          []*step
	effect        bool // it has no vector result
	// Loads and stores have a place for assembly or a name for Go.
	place mem
	name  string
	// emit, if set, writes the instruction.
	emit     func(args []operand.Op, dst operand.Op)
	register int // of an opPinned
}

// rereadable tells a value that is loaded when it is needed, and never spilled.
func (s *step) rereadable() bool { return s.op == opConstant || s.op == opScalar || s.op == opFactor }

func (b *block) push(s *step) *step {
	s.precision = b.precision
	b.steps = append(b.steps, s)
	return s
}

func (b *block) load(place mem) *step     { return b.push(&step{op: opLoad, place: place}) }
func (b *block) constant(place mem) *step { return &step{op: opConstant, place: place} }

func (b *block) scalar(place mem) *step {
	return &step{op: opScalar, precision: b.precision, place: place}
}

func (b *block) store(place mem, v *step) {
	b.push(&step{op: opStore, args: []*step{v}, place: place, effect: true})
}

func (b *block) do(op opcode, args ...*step) *step { return b.push(&step{op: op, args: args}) }

// live returns the steps that some effect depends on.
func (b *block) live() []*step {
	needed := map[*step]bool{}
	var kept []*step
	for _, s := range slices.Backward(b.steps) {
		if s.effect || needed[s] {
			kept = append(kept, s)
			for _, a := range s.args {
				needed[a] = true
			}
		}
	}
	slices.Reverse(kept)
	return kept
}
