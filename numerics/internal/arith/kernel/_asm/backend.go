package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Operands have avo's types on every architecture.
type (
	mem    = operand.Mem
	gp     = reg.Register // a general register, which the back end assigns
	vector = reg.Register
	label  = operand.LabelRef
)

// instructionSet is what a description may know about its target.
type instructionSet struct {
	name, arch string
	width      int // bytes in a vector register
	registers  int // that a description may use
	spec       reg.Spec
	newBackend func(*build.Context, instructionSet) backend
}

// sets has the fastest of an architecture first.
var sets = []instructionSet{
	{"AVX512", "amd64", 64, 32, reg.S512, newX86},
	{"AVX2", "amd64", 32, 16, reg.S256, newX86},
	{"NEON", "arm64", 16, neonScratch, reg.S128, newNEON},
}

func (s instructionSet) wide() bool { return s.width == lineSize }

// arm tells NEON, whose FMA can overwrite only its addend, and whose addresses
// have an index or an offset but not both.
func (s instructionSet) arm() bool { return s.arch == "arm64" }

// pieces is the number of registers that eight doubles take.
func (s instructionSet) pieces() int { return lineSize / s.width }

// columns is the number of registers that a Vec takes.
func (s instructionSet) columns() int { return vecSize / s.width }

// vector returns vector register i. They are assigned here and not by avo,
// which cannot spill.
func (s instructionSet) vector(i int) vector {
	if i >= s.registers {
		panic("out of vector registers")
	}
	return reg.Vector.Lookup(reg.Index(i), s.spec)
}

func vectorIndex(v operand.Op) int { return int(v.(reg.Physical).PhysicalIndex()) }

// condition compares two integers.
type condition int

const (
	less condition = iota
	atMost
	atLeast
	notBelow // as unsigned numbers
)

// backend writes the instructions of one architecture.
type backend interface {
	// enter starts the function that the context has just declared, and leave
	// returns from it.
	enter()
	leave()
	// allowSpills must come before any block that may run out of registers.
	allowSpills()
	spillSlot(i int) mem
	// assembly returns the file of all functions.
	assembly() ([]byte, error)

	// An operand of these is a general register, a place or a constant.
	assign(r gp, from operand.Op)
	add(r gp, x operand.Op)
	subtract(r gp, x operand.Op)
	multiply(r, by gp)
	scale(r, from gp, by int)
	shift(r gp, left int)
	point(r gp, to mem)
	loadInt32(r gp, from mem)
	storeBool(place mem, value bool)
	prefetch(place mem)

	placeLabel(l label)
	jump(to label)
	jumpIf(x gp, c condition, y operand.Op, to label)
	jumpIfZero(r gp, to label)
	jumpUnless(flag mem, to label)
	// countDown takes 1 off a register or a place, and jumps unless that leaves 0.
	countDown(count operand.Op, to label)

	// compute writes one vector operation. A place may stand for the second of
	// two operands, or in an FMA for the last one that is not dst.
	compute(op opcode, dst operand.Op, args ...operand.Op)
	// factor loads one number, which then serves only as a factor of all lanes.
	factor(precision opcode, place mem, into vector) operand.Op
	// loadQuads fills a register with runs of four singles, from a place and from others a stride apart.
	loadQuads(b *block, place mem, stride int) *step
	// reduceLanes combines the doubles of v in halves, and stores the result.
	reduceLanes(op opcode, v vector, result mem)
	// adapt rewrites a block into one that gives the same numbers sooner.
	adapt(steps []*step) []*step

	// compare sets the next flags, from number first on, for each lane that passes any of the tests.
	compare(b *block, f *flags, first int, tests ...test)
	// storeFlags writes 8, 16 or 64 of them.
	storeFlags(b *block, f *flags, place mem)
}

// A test compares two vectors by opLess or opNotGreater.
type test struct {
	predicate opcode
	x, y      *step
}

// either returns all ones in the lanes that pass any of the tests.
func (b *block) either(tests []test) *step {
	mask := b.do(tests[0].predicate, tests[0].x, tests[0].y)
	if len(tests) > 1 {
		mask = b.do(opOr, mask, b.either(tests[1:]))
	}
	return mask
}

// flags gathers one bit for each of up to 64 numbers, within one block.
type flags struct {
	count int     // on amd64
	bits  gp      // on amd64
	masks []*step // on arm64, one for each register's worth
}
