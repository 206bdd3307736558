package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
)

// Sizes in bytes.
const (
	singleSize  = 4
	floatSize   = 8
	complexSize = 16
	lineSize    = 64 // also the real part of a Vec
	vecSize     = 128
	vecShift    = 7
)

// machine is what the kernels are described in. It emits them for one instruction set.
type machine struct {
	backend
	instructionSet
	context *build.Context

	labels int
	pinned int // registers, from the top
}

func newMachine(set instructionSet) *machine {
	context := build.NewContext()
	context.ConstraintExpr(set.arch + ",!purego")
	return &machine{backend: set.newBackend(context, set), instructionSet: set, context: context}
}

// begin starts a function. Its pointers are declared as *float64, so that the
// generator need not load the package that it writes.
func (m *machine) begin(name, signature string) {
	m.context.Function(name + m.name)
	m.context.SignatureExpr("func" + signature)
	m.context.Pragma("noescape")
	m.labels, m.pinned = 0, 0
	m.enter()
}

func (m *machine) end() { m.leave() }

// endChecked ends a function that reports false when it has jumped to fail.
func (m *machine) endChecked(fail label) {
	result := placeOf(m.context.ReturnIndex(0))
	m.storeBool(result, true)
	m.leave()
	m.placeLabel(fail)
	m.storeBool(result, false)
	m.leave()
}

// arg loads a parameter into a new register.
func (m *machine) arg(name string) gp { return m.clone(m.slot(name)) }

// slot is the place of a parameter, for those that need no register.
func (m *machine) slot(name string) mem { return placeOf(m.context.Param(name)) }

func (m *machine) result(name string) mem { return placeOf(m.context.Return(name)) }

func placeOf(c gotypes.Component) mem {
	resolved, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return resolved.Addr
}

func (m *machine) clone(from operand.Op) gp {
	r := m.context.GP64()
	m.assign(r, from)
	return r
}

// counter returns a new register that holds n.
func (m *machine) counter(n int) gp { return m.clone(operand.U32(n)) }

func (m *machine) address(of mem) gp {
	r := m.context.GP64()
	m.point(r, of)
	return r
}

// index loads entry i of a table of int32.
func (m *machine) index(table gp, i int) gp {
	r := m.context.GP64()
	m.loadInt32(r, at(table, 4*i))
	return r
}

func (m *machine) label(name string) label {
	m.labels++
	return label(fmt.Sprint(name, m.labels))
}

func (m *machine) advance(r gp, bytes int) { m.add(r, imm(bytes)) }

// repeat runs body count ≥ 1 times, and leaves count zero.
func (m *machine) repeat(count operand.Op, body func()) {
	top := m.label("loop")
	m.placeLabel(top)
	body()
	m.countDown(count, top)
}

// while runs body and takes step off count, as long as count ≥ least.
func (m *machine) while(count gp, least, step int, body func()) {
	top, done := m.label("loop"), m.label("done")
	m.jumpIf(count, less, imm(least), done)
	m.placeLabel(top)
	body()
	m.subtract(count, imm(step))
	m.jumpIf(count, atLeast, imm(least), top)
	m.placeLabel(done)
}

// eachPiece runs body once for each register's worth of lanes, moving the
// pointers along, and then moves them on to the next place step bytes away.
func (m *machine) eachPiece(step int, pointers []gp, body func()) {
	if m.wide() {
		body()
	} else {
		m.repeat(m.counter(m.pieces()), func() {
			body()
			for _, p := range pointers {
				m.advance(p, m.width)
			}
		})
		step -= lineSize
	}
	for _, p := range pointers {
		if step != 0 {
			m.advance(p, step)
		}
	}
}

// element turns the index in r into the address of that Vec, or jumps to fail
// if it is not below limit.
func (m *machine) element(r gp, base, limit operand.Op, fail label) {
	m.jumpIf(r, notBelow, limit, fail)
	m.shift(r, vecShift)
	m.add(r, base)
}

func (m *machine) prefetchVec(v mem) {
	m.prefetch(v)
	m.prefetch(v.Offset(lineSize))
}

func (m *machine) load(place mem, into vector) { m.compute(opLoad, into, place) }
func (m *machine) store(v vector, place mem)   { m.compute(opStore, place, v) }
func (m *machine) zero(v vector)               { m.compute(opZero, v) }

// pin sends a number to all lanes of a register, which the function's blocks
// then leave alone.
func (m *machine) pin(precision opcode, place mem) *step {
	m.pinned++
	s := &step{op: opPinned, register: m.registers - m.pinned}
	m.compute(opScalar|precision, m.vector(s.register), place)
	return s
}

func imm(n int) operand.Op { return operand.I32(n) }

func at(base gp, offset int) mem { return mem{Base: base, Disp: offset} }

// global is the address of a variable of package kernel.
func global(name string, offset int) mem {
	return operand.NewDataAddr(operand.Symbol{Name: "·" + name}, offset)
}
