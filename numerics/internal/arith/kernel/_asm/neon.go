package main

import (
	"bytes"
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// neon writes Go assembly for arm64. This file has its scalar instructions,
// which Go's assembler encodes.
type neon struct {
	context *build.Context
	instructionSet

	functions []*neonFunction
	*neonFunction
}

// neonFunction is a function whose general registers are not yet assigned.
type neonFunction struct {
	// prologue fills symbols and broadcasts, which are valid throughout.
	prologue, body []instruction
	symbols        map[string]gp
	broadcasts     map[mem]mem

	frameSlots int
	spills     []mem
	// sums has the addresses that were formed since the last label.
	sums map[mem]gp
}

// instruction is a line of a function.
type instruction struct {
	regs []gp
	// write returns the line, given the numbers of regs.
	write         func(regs []int) (string, error)
	label, target label
	transfer      *transfer // if it moves a whole vector at an offset
}

func newNEON(c *build.Context, set instructionSet) backend {
	return &neon{context: c, instructionSet: set}
}

func (n *neon) enter() {
	n.neonFunction = &neonFunction{symbols: map[string]gp{}, broadcasts: map[mem]mem{}, sums: map[mem]gp{}}
	n.functions = append(n.functions, n.neonFunction)
}

func (n *neon) leave() { n.scalar("RET") }

func (n *neon) allowSpills() {}

// frameSlot makes room for a vector. The stack pointer is a multiple of 16, the
// return address is at it, and Go gives a function the bytes from 8 above it.
func (n *neon) frameSlot() mem {
	n.frameSlots++
	return at(stackPointer, n.frameSlots*n.width)
}

func (n *neon) spillSlot(i int) mem {
	for len(n.spills) <= i {
		n.spills = append(n.spills, n.frameSlot())
	}
	return n.spills[i]
}

func (n *neon) assembly() ([]byte, error) {
	file, err := n.context.Result()
	if err != nil {
		return nil, err
	}
	var w bytes.Buffer
	fmt.Fprint(&w, generatedBy+"//go:build arm64 && !purego\n")
	for i, declared := range file.Functions() {
		f, frame := n.functions[i], 0
		if f.frameSlots > 0 {
			frame = 8 + f.frameSlots*n.width
		}
		fmt.Fprintf(&w, "\n// %s\nTEXT ·%s(SB), $%d-%d\n", declared.Stub(), declared.Name, frame, declared.ArgumentBytes())
		if err := writeInstructions(&w, append(f.prologue, f.body...)); err != nil {
			return nil, fmt.Errorf("%s: %w", declared.Name, err)
		}
	}
	return w.Bytes(), nil
}

// inPrologue moves what emit writes to the start of the function.
func (n *neon) inPrologue(emit func()) {
	body, sums := n.body, n.sums
	n.body, n.sums = nil, map[mem]gp{}
	emit()
	n.prologue, n.body, n.sums = append(n.prologue, n.body...), body, sums
}

// scalar writes a line for Go's assembler, with a %d for each register.
func (n *neon) scalar(format string, regs ...gp) {
	n.body = append(n.body, instruction{regs: regs, write: func(regs []int) (string, error) {
		return withRegisters(format, regs), nil
	}})
}

// change is scalar for an instruction that writes the last of its registers.
func (n *neon) change(format string, regs ...gp) {
	n.scalar(format, regs...)
	r := regs[len(regs)-1]
	for place := range n.sums {
		if place.Base == r || place.Index == r {
			delete(n.sums, place)
		}
	}
}

func (n *neon) branch(format string, to label, regs ...gp) {
	n.scalar(format+" "+string(to), regs...)
	n.body[len(n.body)-1].target = to
}

func (n *neon) placeLabel(l label) {
	n.body = append(n.body, instruction{label: l})
	clear(n.sums)
}

func isParameter(place mem) bool { return place.Base == parameters }

func isGlobal(place mem) bool { return place.Base == globals }

// spell returns a place for Go's assembler, and its registers.
func (n *neon) spell(place mem) (string, []gp) {
	if isParameter(place) {
		return place.Asm(), nil
	}
	place = n.withoutIndex(n.withoutSymbol(place))
	return fmt.Sprintf("%d(R%%d)", place.Disp), []gp{place.Base}
}

func (n *neon) withoutSymbol(place mem) mem {
	if !isGlobal(place) {
		return place
	}
	name := place.Symbol.Name
	if n.symbols[name] == nil {
		n.symbols[name] = n.context.GP64()
		n.inPrologue(func() { n.scalar("MOVD $"+name+"(SB), R%d", n.symbols[name]) })
	}
	return at(n.symbols[name], place.Disp)
}

func (n *neon) withoutIndex(place mem) mem {
	if place.Index == nil {
		return place
	}
	return at(n.sum(place.Offset(-place.Disp)), place.Disp)
}

// sum returns a register that holds an address, and must not be changed.
func (n *neon) sum(place mem) gp {
	if place.Index == nil && place.Disp == 0 {
		return place.Base
	}
	if n.sums[place] == nil {
		r := n.context.GP64()
		n.point(r, place)
		n.sums[place] = r
	}
	return n.sums[place]
}

func (n *neon) point(r gp, to mem) {
	to = n.withoutSymbol(to)
	if to.Index != nil {
		n.change(fmt.Sprintf("ADD R%%d<<%d, R%%d, R%%d", bits.TrailingZeros8(to.Scale)), to.Index, to.Base, r)
		if to.Base = r; to.Disp == 0 {
			return
		}
	}
	n.offset(r, to.Base, to.Disp)
}

func (n *neon) offset(r, from gp, by int) {
	if by < 0 {
		n.change(fmt.Sprintf("SUB $%d, R%%d, R%%d", -by), from, r)
	} else {
		n.change(fmt.Sprintf("ADD $%d, R%%d, R%%d", by), from, r)
	}
}

func (n *neon) loadWith(mnemonic string, r gp, from mem) {
	text, regs := n.spell(from)
	n.change(mnemonic+" "+text+", R%d", append(regs, r)...)
}

func (n *neon) storeWith(mnemonic string, r gp, to mem) {
	text, regs := n.spell(to)
	n.scalar(mnemonic+" R%d, "+text, append([]gp{r}, regs...)...)
}

func (n *neon) assign(r gp, from operand.Op) {
	switch from := from.(type) {
	case mem:
		n.loadWith("MOVD", r, from)
	case gp:
		n.change("MOVD R%d, R%d", from, r)
	default:
		n.change(fmt.Sprintf("MOVD $%d, R%%d", from), r)
	}
}

func (n *neon) inRegister(x operand.Op) gp {
	if r, ok := x.(gp); ok {
		return r
	}
	r := n.context.GP64()
	n.assign(r, x)
	return r
}

func (n *neon) add(r gp, x operand.Op) {
	if by, ok := x.(operand.I32); ok {
		n.offset(r, r, int(by))
	} else {
		n.change("ADD R%d, R%d", n.inRegister(x), r)
	}
}

func (n *neon) subtract(r gp, x operand.Op) {
	if by, ok := x.(operand.I32); ok {
		n.offset(r, r, -int(by))
	} else {
		n.change("SUB R%d, R%d", n.inRegister(x), r)
	}
}

func (n *neon) multiply(r, by gp) { n.change("MUL R%d, R%d", by, r) }
func (n *neon) scale(r, from gp, by int) {
	n.change("MUL R%d, R%d, R%d", n.inRegister(imm(by)), from, r)
}
func (n *neon) shift(r gp, left int)     { n.change(fmt.Sprintf("LSL $%d, R%%d", left), r) }
func (n *neon) loadInt32(r gp, from mem) { n.loadWith("MOVW", r, from) }

func (n *neon) storeBool(place mem, value bool) {
	if value {
		n.storeWith("MOVB", n.inRegister(imm(1)), place)
	} else {
		n.scalar("MOVB ZR, " + place.Asm())
	}
}

func (n *neon) prefetch(place mem) {
	text, regs := n.spell(place)
	n.scalar("PRFM "+text+", PLDL1KEEP", regs...)
}

func (n *neon) jump(to label)             { n.branch("B", to) }
func (n *neon) jumpIfZero(r gp, to label) { n.branch("CBZ R%d,", to, r) }

func (n *neon) jumpIf(x gp, c condition, y operand.Op, to label) {
	if constant, ok := y.(operand.I32); ok {
		n.scalar(fmt.Sprintf("CMP $%d, R%%d", constant), x)
	} else {
		n.scalar("CMP R%d, R%d", n.inRegister(y), x)
	}
	n.branch([...]string{less: "BLT", atMost: "BLE", atLeast: "BGE", notBelow: "BHS"}[c], to)
}

func (n *neon) jumpUnless(flag mem, to label) {
	r := n.context.GP64()
	n.loadWith("MOVBU", r, flag)
	n.jumpIfZero(r, to)
}

func (n *neon) countDown(count operand.Op, to label) {
	r := n.inRegister(count)
	n.offset(r, r, -1)
	if place, ok := count.(mem); ok {
		n.storeWith("MOVD", r, place)
	}
	n.branch("CBNZ R%d,", to, r)
}
