package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// x86 writes AVX2 or AVX-512 through avo.
type x86 struct {
	*build.Context
	instructionSet

	// spillBase points to the first cache line of the frame, which has room for
	// spillSlots registers.
	spillBase  gp
	spillSlots int

	// Whether the function so far has a store past the caches, and an exit.
	hasStreamed, hasLeft bool
}

func newX86(c *build.Context, set instructionSet) backend {
	return &x86{Context: c, instructionSet: set}
}

func (x *x86) enter() { x.spillBase, x.spillSlots, x.hasStreamed, x.hasLeft = nil, 0, false, false }

// leave fences any stores past the caches, which Go's synchronization does not order.
func (x *x86) leave() {
	if x.hasStreamed {
		x.SFENCE()
	}
	x.hasLeft = true
	x.VZEROUPPER()
	x.RET()
}

func (x *x86) allowSpills() {
	x.spillBase = x.GP64()
	x.LEAQ(x.AllocLocal(lineSize).Offset(lineSize-1), x.spillBase)
	x.ANDQ(operand.I8(-lineSize), x.spillBase)
}

func (x *x86) spillSlot(i int) mem {
	for ; x.spillSlots <= i; x.spillSlots++ {
		x.AllocLocal(x.width)
	}
	return at(x.spillBase, i*x.width)
}

func (x *x86) assembly() ([]byte, error) {
	file, err := x.Result()
	if err == nil {
		err = pass.Compile.Execute(file)
	}
	if err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printing).Print(file)
}

func (x *x86) assign(r gp, from operand.Op) { x.MOVQ(from, r) }
func (x *x86) subtract(r gp, y operand.Op)  { x.SUBQ(y, r) }
func (x *x86) multiply(r, by gp)            { x.IMULQ(by, r) }
func (x *x86) scale(r, from gp, by int)     { x.IMUL3Q(operand.U8(by), from, r) }
func (x *x86) shift(r gp, left int)         { x.SHLQ(operand.U8(left), r) }
func (x *x86) point(r gp, to mem)           { x.LEAQ(to, r) }
func (x *x86) loadInt32(r gp, from mem)     { x.MOVLQSX(from, r) }
func (x *x86) prefetch(place mem)           { x.PREFETCHT0(place) }
func (x *x86) placeLabel(l label)           { x.Label(string(l)) }
func (x *x86) jump(to label)                { x.JMP(to) }

func (x *x86) add(r gp, y operand.Op) {
	if y == imm(1) {
		x.INCQ(r)
	} else {
		x.ADDQ(y, r)
	}
}

func (x *x86) storeBool(place mem, value bool) {
	if value {
		x.MOVB(operand.U8(1), place)
	} else {
		x.MOVB(operand.U8(0), place)
	}
}

func (x *x86) jumpIf(r gp, c condition, y operand.Op, to label) {
	x.CMPQ(r, y)
	[...]func(operand.Op){less: x.JLT, atMost: x.JLE, atLeast: x.JGE, notBelow: x.JAE}[c](to)
}

func (x *x86) jumpIfZero(r gp, to label) {
	x.TESTQ(r, r)
	x.JZ(to)
}

func (x *x86) jumpUnless(flag mem, to label) {
	x.CMPB(flag, operand.U8(0))
	x.JEQ(to)
}

func (x *x86) countDown(count operand.Op, to label) {
	x.DECQ(count)
	x.JNZ(to)
}

type x86Instruction = func(...operand.Op)

// forPrecision picks an instruction by the precision in op.
func forPrecision[T any](op opcode, forDouble, forSingle T) T {
	if op&single != 0 {
		return forSingle
	}
	return forDouble
}

// x86Predicates are those of VCMPPD.
var x86Predicates = map[opcode]operand.U8{opLess: 0x11, opNotGreater: 0x1a}

func (x *x86) compute(op opcode, dst operand.Op, args ...operand.Op) {
	binary := func(forDouble, forSingle x86Instruction) {
		forPrecision(op, forDouble, forSingle)(args[1], args[0], dst)
	}
	switch op &^ single {
	case opLoad, opConstant, opStore:
		x.VMOVUPD(args[0], dst)
	case opStream:
		if x.hasLeft {
			panic("a store past the caches follows an exit, which then has no fence")
		}
		x.hasStreamed = true
		x.VMOVNTPD(args[0], dst)
	case opScalar:
		forPrecision(op, x.VBROADCASTSD, x.VBROADCASTSS)(args[0], dst)
	case opZero:
		x.VXORPD(dst, dst, dst)
	case opCopy:
		x.VMOVAPD(args[0], dst)
	case opAdd:
		binary(x.VADDPD, x.VADDPS)
	case opSub:
		binary(x.VSUBPD, x.VSUBPS)
	case opMul:
		binary(x.VMULPD, x.VMULPS)
	case opMax:
		binary(x.VMAXPD, x.VMAXPS)
	case opSqrt:
		forPrecision(op, x.VSQRTPD, x.VSQRTPS)(args[0], dst)
	case opAnd:
		binary(x.VANDPD, x.VANDPS)
	case opAndNot:
		binary(x.VANDNPD, x.VANDNPS)
	case opZipLow:
		x.VUNPCKLPS(args[1], args[0], dst)
	case opZipHigh:
		x.VUNPCKHPS(args[1], args[0], dst)
	case opOr:
		binary(x.VORPD, x.VORPS)
	case opXor:
		binary(x.VXORPD, x.VXORPS)
	case opShiftLeft:
		x.VPSLLQ(args[1], args[0], dst)
	case opLess, opNotGreater: // under AVX-512, dst is a mask register
		forPrecision(op, x.VCMPPD, x.VCMPPS)(x86Predicates[op&^single], args[1], args[0], dst)
	case opFMA:
		x.fused(forPrecision(op, x.VFMADD213PD, x.VFMADD213PS), forPrecision(op, x.VFMADD231PD, x.VFMADD231PS), args, dst)
	case opFMS:
		x.fused(forPrecision(op, x.VFMSUB213PD, x.VFMSUB213PS), forPrecision(op, x.VFMSUB231PD, x.VFMSUB231PS), args, dst)
	case opFNMA:
		x.fused(forPrecision(op, x.VFNMADD213PD, x.VFNMADD213PS), forPrecision(op, x.VFNMADD231PD, x.VFNMADD231PS), args, dst)
	case opWiden:
		x.VCVTPS2PD(args[0], dst)
	case opNarrow:
		if x.wide() {
			x.VCVTPD2PS(args[0], x.half(dst))
		} else {
			x.VCVTPD2PSY(args[0], x.half(dst))
		}
	case opStoreHalf:
		x.VMOVUPS(x.half(args[0]), dst)
	default:
		panic("no such operation on amd64")
	}
}

// fused picks the form of an FMA that overwrites the operand in dst.
func (x *x86) fused(overFactor, overAddend x86Instruction, args []operand.Op, dst operand.Op) {
	switch dst {
	case args[0]:
		overFactor(args[2], args[1], dst)
	case args[1]:
		overFactor(args[2], args[0], dst)
	default:
		if dst != args[2] {
			x.VMOVAPD(args[2], dst)
		}
		overAddend(args[1], args[0], dst)
	}
}

func resized(v operand.Op, spec reg.Spec) vector {
	return reg.Vector.Lookup(reg.Index(vectorIndex(v)), spec)
}

func (x *x86) half(v operand.Op) vector {
	if x.wide() {
		return resized(v, reg.S256)
	}
	return resized(v, reg.S128)
}

func (x *x86) factor(precision opcode, place mem, into vector) operand.Op {
	x.compute(opScalar|precision, into, place)
	return into
}

func (x *x86) loadQuads(b *block, place mem, stride int) *step {
	return b.push(&step{op: opOther, emit: func(_ []operand.Op, dst operand.Op) {
		if !x.wide() {
			x.VMOVUPS(place, x.half(dst))
			x.VINSERTF128(operand.U8(1), place.Offset(stride), dst, dst)
			return
		}
		x.VBROADCASTF32X4(place, dst)
		for i := 1; i < 4; i++ {
			x.VINSERTF32X4(operand.U8(i), place.Offset(i*stride), dst, dst)
		}
	}})
}

func (x *x86) reduceLanes(op opcode, v vector, result mem) {
	four, two := resized(v, reg.S256), resized(v, reg.S128)
	if x.wide() {
		x.VEXTRACTF64X4(operand.U8(1), v, reg.Y14)
		x.compute(op, four, four, reg.Y14)
	}
	x.VEXTRACTF128(operand.U8(1), four, reg.X14)
	x.compute(op, two, two, reg.X14)
	x.VUNPCKHPD(two, two, reg.X14)
	x.compute(op, two, two, reg.X14)
	x.VMOVSD(two, result)
}

func (x *x86) adapt(steps []*step) []*step { return steps }

func (x *x86) compare(b *block, f *flags, first int, tests ...test) {
	precision := b.precision
	f.count = first + x.width/precision.size()
	var operands []*step
	if x.wide() {
		for _, t := range tests {
			operands = append(operands, t.x, t.y)
		}
	} else {
		operands = append(operands, b.either(tests))
	}
	b.push(&step{op: opOther, args: operands, effect: true, emit: func(args []operand.Op, _ operand.Op) {
		found := x.GP64()
		if x.wide() {
			x.compute(tests[0].predicate|precision, reg.K1, args...)
			for i, t := range tests[1:] {
				x.compute(t.predicate|precision, reg.K2, args[2*i+2:]...)
				x.KORW(reg.K2, reg.K1, reg.K1)
			}
			x.KMOVW(reg.K1, found.As32())
		} else {
			forPrecision(precision, x.VMOVMSKPD, x.VMOVMSKPS)(args[0], found.As32())
		}
		if first > 0 {
			x.shift(found, first)
		}
		if f.bits == nil {
			f.bits = found
		} else {
			x.ORQ(found, f.bits)
		}
	}})
}

func (x *x86) storeFlags(b *block, f *flags, place mem) {
	b.push(&step{op: opOther, effect: true, emit: func([]operand.Op, operand.Op) {
		switch bits := f.bits.(reg.GPVirtual); f.count {
		case 8:
			x.MOVB(bits.As8(), place)
		case 16:
			x.MOVW(bits.As16(), place)
		default:
			x.MOVQ(bits, place)
		}
	}})
}
