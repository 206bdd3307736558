package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/operand"
)

// neonScratch is the vector register that the back end keeps for itself.
const neonScratch = 31

var neonNames = map[opcode]string{
	opAdd: "fadd", opSub: "fsub", opMul: "fmul", opFMA: "fmla", opFMS: "fmla", opFNMA: "fmls",
	opAnd: "and", opOr: "orr", opXor: "eor", opZipLow: "zip1", opZipHigh: "zip2",
}

func (n *neon) compute(op opcode, dst operand.Op, args ...operand.Op) {
	precision := op & single
	if op &^= single; op == opStore || op == opStoreHalf {
		size := map[opcode]int{opStore: n.width, opStoreHalf: n.width / 2}[op]
		n.move(transfer{false, size, vectorIndex(args[0]), dst.(mem)})
		return
	}
	d, lanes := vectorIndex(dst), shapeOf(precision)
	switch op {
	case opLoad, opConstant, opCopy:
		n.fill(d, args[0])
	case opScalar:
		n.broadcast(precision, d, args[0].(mem))
	case opFactor:
		n.loadNumber(precision, d, args[0].(mem))
	case opZero:
		n.clearVector(d)
	case opAdd, opSub:
		n.uniform(neonNames[op], lanes, d, vectorIndex(args[0]), n.inVector(args[1]))
	case opAnd, opOr, opXor:
		n.uniform(neonNames[op], bytes16, d, vectorIndex(args[0]), n.inVector(args[1]))
	case opAndNot:
		n.uniform("bic", bytes16, d, n.inVector(args[1]), vectorIndex(args[0]))
	case opZipLow, opZipHigh:
		n.uniform(neonNames[op], words4, d, vectorIndex(args[0]), vectorIndex(args[1]))
	case opMul:
		n.product(op, precision, d, args[0], args[1])
	case opFMA, opFMS, opFNMA:
		n.fused(op, precision, dst, args)
	case opMax:
		n.greater(lanes, d, vectorIndex(args[0]), vectorIndex(args[1]))
	case opSqrt:
		n.uniform("fsqrt", lanes, d, vectorIndex(args[0]))
	case opShiftLeft:
		n.shiftLanes(d, vectorIndex(args[0]), int(args[1].(operand.U8)))
	case opLess:
		n.uniform("fcmgt", lanes, d, n.inVector(args[1]), vectorIndex(args[0]))
	case opNotGreater:
		n.uniform("fcmgt", lanes, d, vectorIndex(args[0]), n.inVector(args[1]))
		n.uniform("mvn", bytes16, d, d)
	case opWiden:
		n.move(transfer{true, n.width / 2, d, args[0].(mem)})
		n.widen(d, d)
	case opNarrow:
		n.narrow(d, vectorIndex(args[0]))
	default:
		panic("no such operation on arm64")
	}
}

// fill sets a register from another or from a place.
func (n *neon) fill(dst int, from operand.Op) {
	if place, ok := from.(mem); ok {
		n.move(transfer{true, n.width, dst, place})
	} else {
		n.copyVector(dst, vectorIndex(from))
	}
}

func (n *neon) inVector(x operand.Op) int {
	if _, ok := x.(mem); !ok {
		return vectorIndex(x)
	}
	n.fill(neonScratch, x)
	return neonScratch
}

func (n *neon) loadNumber(precision opcode, dst int, place mem) {
	if isParameter(place) {
		n.scalar(fmt.Sprintf("%s %s, F%d", forPrecision(precision, "FMOVD", "FMOVS"), place.Asm(), dst))
	} else {
		n.move(transfer{true, precision.size(), dst, place})
	}
}

func (n *neon) factor(precision opcode, place mem, into vector) operand.Op {
	n.loadNumber(precision, vectorIndex(into), place)
	return lane{vectorIndex(into), 0}
}

// broadcast sends a number to all lanes, which occupies a vector unit.
func (n *neon) broadcast(precision opcode, dst int, place mem) {
	if isParameter(place) {
		n.loadNumber(precision, dst, place)
		n.duplicate(precision, dst, lane{dst, 0})
	} else {
		n.loadToAllLanes(precision, dst, n.sum(n.withoutSymbol(place)))
	}
}

func (n *neon) product(op, precision opcode, dst int, x, y operand.Op) {
	if _, ok := x.(lane); ok {
		x, y = y, x
	}
	if factor, ok := y.(lane); ok {
		n.byLane(neonNames[op], precision, dst, n.inVector(x), factor)
	} else {
		n.uniform(neonNames[op], shapeOf(precision), dst, vectorIndex(x), n.inVector(y))
	}
}

// fused first brings the addend to where the sum is formed.
func (n *neon) fused(op, precision opcode, dst operand.Op, args []operand.Op) {
	sum := vectorIndex(dst)
	holdsFactor := slices.ContainsFunc(args[:2], func(x operand.Op) bool {
		factor, ok := x.(lane)
		return x == dst || ok && factor.register == sum
	})
	if holdsFactor && (args[2] != dst || op == opFMS) {
		sum = neonScratch
	}
	if op == opFMS {
		n.uniform("fneg", shapeOf(precision), sum, n.inVector(args[2]))
	} else {
		n.fill(sum, args[2])
	}
	n.product(op, precision, sum, args[0], args[1])
	n.copyVector(vectorIndex(dst), sum)
}

// greater is opMax. FMAX and FMAXNM treat a NaN otherwise.
func (n *neon) greater(lanes shape, dst, x, y int) {
	n.uniform("fcmgt", lanes, neonScratch, x, y)
	if dst == x {
		n.uniform("bif", bytes16, dst, y, neonScratch)
	} else {
		n.copyVector(dst, y)
		n.uniform("bit", bytes16, dst, x, neonScratch)
	}
}

func (n *neon) loadQuads(b *block, place mem, _ int) *step { return b.load(place) }

func (n *neon) reduceLanes(op opcode, v vector, result mem) {
	upper := n.vector(n.registers - 1)
	n.duplicate(double, vectorIndex(upper), lane{vectorIndex(v), 1})
	n.compute(op, v, v, upper)
	n.scalar(fmt.Sprintf("FMOVD F%d, %s", vectorIndex(v), result.Asm()))
}

func (n *neon) compare(b *block, f *flags, _ int, tests ...test) {
	f.masks = append(f.masks, b.either(tests))
}

// storeFlags packs the masks into lanes of 16 bits, keeps another bit in each
// of eight lanes, and adds them up.
func (n *neon) storeFlags(b *block, f *flags, place mem) {
	other := func(emit func(dst int, args []operand.Op), args ...*step) *step {
		return b.push(&step{op: opOther, args: args, emit: func(args []operand.Op, dst operand.Op) { emit(vectorIndex(dst), args) }})
	}
	masks := f.masks
	for _, lanes := range forPrecision(b.precision, []shape{words4, halves8}, []shape{halves8}) {
		var packed []*step
		for two := range slices.Chunk(masks, 2) {
			packed = append(packed, other(func(dst int, args []operand.Op) {
				n.uniform("uzp1", lanes, dst, vectorIndex(args[0]), vectorIndex(args[1]))
			}, two...))
		}
		masks = packed
	}
	for i, mask := range masks {
		bits := b.do(opAnd, mask, b.constant(global("laneBits", 0)))
		sum := other(func(dst int, args []operand.Op) { n.addHalves(dst, vectorIndex(args[0])) }, bits)
		b.push(&step{op: opOther, args: []*step{sum}, effect: true, emit: func(args []operand.Op, _ operand.Op) {
			n.move(transfer{false, 1, vectorIndex(args[0]), place.Offset(i)})
		}})
	}
}
