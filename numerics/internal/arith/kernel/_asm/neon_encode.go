package main

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"strings"

	"golang.org/x/arch/arm64/arm64asm"
)

// Go's assembler lacks most of the vector instructions, so all are encoded here.

// word writes an instruction, whose general registers go to bits 5 and 16. The
// text is in Arm's syntax, and a disassembler must read the same from the bits.
func (n *neon) word(code int, text string, regs ...gp) {
	n.body = append(n.body, instruction{regs: regs, write: func(regs []int) (string, error) {
		code, text := uint32(code), withRegisters(text, regs)
		for i, r := range regs {
			code |= uint32(r) << [...]int{5, 16}[i]
		}
		return fmt.Sprintf("WORD $0x%08x // %s", code, text), checkEncoding(code, text)
	}})
}

func checkEncoding(code uint32, text string) error {
	decoded, err := arm64asm.Decode(binary.LittleEndian.AppendUint32(nil, code))
	if err != nil {
		return fmt.Errorf("%08x is not %q: %w", code, text, err)
	}
	if read := arm64asm.GNUSyntax(decoded); strings.ReplaceAll(read, " ", "") != strings.ReplaceAll(text, " ", "") {
		return fmt.Errorf("%08x is not %q but %q", code, text, read)
	}
	return nil
}

// A shape says how an instruction divides its registers into lanes.
type shape struct {
	name string
	bits int
}

var (
	bytes16  = shape{"16b", 0}
	halves8  = shape{"8h", 1 << 22}
	words4   = shape{"4s", 2 << 22}
	singles4 = shape{"4s", 0}
	doubles2 = shape{"2d", 1 << 22}
)

func shapeOf(precision opcode) shape { return forPrecision(precision, doubles2, singles4) }

// neonCodes has the instructions whose operands all have one shape.
var neonCodes = map[string]int{
	"fadd": 0x4e20d400, "fsub": 0x4ea0d400, "fmul": 0x6e20dc00, "fmla": 0x4e20cc00, "fmls": 0x4ea0cc00,
	"fcmgt": 0x6ea0e400, "fneg": 0x6ea0f800, "fsqrt": 0x6ea1f800, "uzp1": 0x4e001800, "zip1": 0x4e003800, "zip2": 0x4e007800,
	"and": 0x4e201c00, "bic": 0x4e601c00, "orr": 0x4ea01c00, "eor": 0x6e201c00, "bit": 0x6ea01c00, "bif": 0x6ee01c00, "mvn": 0x6e205800,
}

// uniform writes an instruction on two or three vector registers, the result first.
func (n *neon) uniform(name string, s shape, regs ...int) {
	code, operands := neonCodes[name]|s.bits, make([]string, len(regs))
	for i, r := range regs {
		code, operands[i] = code|r<<[...]int{0, 5, 16}[i], fmt.Sprintf("v%d.%s", r, s.name)
	}
	n.word(code, name+" "+strings.Join(operands, ", "))
}

// lane is one number of a vector register, as a factor of all lanes.
type lane struct{ register, index int }

func (l lane) Asm() string { return fmt.Sprintf("v%d[%d]", l.register, l.index) }

var byLaneCodes = map[string]int{"fmul": 0x4f809000, "fmla": 0x4f801000, "fmls": 0x4f805000}

func (n *neon) byLane(name string, precision opcode, dst, x int, y lane) {
	s := shapeOf(precision)
	index := forPrecision(precision, y.index<<11, y.index>>1<<11|y.index&1<<21)
	n.word(byLaneCodes[name]|s.bits|index|y.register<<16|x<<5|dst,
		fmt.Sprintf("%s v%d.%s, v%d.%[3]s, v%[5]d.%s[%d]", name, dst, s.name, x, y.register, s.name[1:], y.index))
}

func (n *neon) copyVector(dst, from int) {
	if dst != from {
		n.word(neonCodes["orr"]|from<<16|from<<5|dst, fmt.Sprintf("mov v%d.16b, v%d.16b", dst, from))
	}
}

func (n *neon) clearVector(dst int) { n.word(0x6f00e400|dst, fmt.Sprintf("movi v%d.2d, #0x0", dst)) }

func (n *neon) duplicate(precision opcode, dst int, from lane) {
	s := shapeOf(precision)
	n.word(0x4e000400|(2*from.index+1)*precision.size()<<16|from.register<<5|dst,
		fmt.Sprintf("dup v%d.%s, v%d.%s[%d]", dst, s.name, from.register, s.name[1:], from.index))
}

func (n *neon) shiftLanes(dst, x, left int) {
	n.word(0x4f405400|left<<16|x<<5|dst, fmt.Sprintf("shl v%d.2d, v%d.2d, #%d", dst, x, left))
}

func (n *neon) widen(dst, x int) {
	n.word(0x0e617800|x<<5|dst, fmt.Sprintf("fcvtl v%d.2d, v%d.2s", dst, x))
}

func (n *neon) narrow(dst, x int) {
	n.word(0x0e616800|x<<5|dst, fmt.Sprintf("fcvtn v%d.2s, v%d.2d", dst, x))
}

// narrowAbove fills the upper half of dst, and keeps the lower.
func (n *neon) narrowAbove(dst, x int) {
	n.word(0x4e616800|x<<5|dst, fmt.Sprintf("fcvtn2 v%d.4s, v%d.2d", dst, x))
}

// addHalves adds the eight lanes of 16 bits into the first.
func (n *neon) addHalves(dst, x int) {
	n.word(0x4e71b800|x<<5|dst, fmt.Sprintf("addv h%d, v%d.8h", dst, x))
}

func (n *neon) loadToAllLanes(precision opcode, dst int, address gp) {
	n.word(0x4d40c000|bits.TrailingZeros(uint(precision.size()))<<10|dst,
		fmt.Sprintf("ld1r {v%d.%s}, [x%%d]", dst, shapeOf(precision).name), address)
}

// transfer is a load or store of the first bytes of a vector register.
type transfer struct {
	load           bool
	size, register int
	place          mem
}

// move writes a transfer, after what is needed to reach its place.
func (n *neon) move(t transfer) {
	log := bits.TrailingZeros(uint(t.size))
	code, name := 0x3c000000|log&3<<30|log>>2<<23|t.register, "st"
	if t.load {
		code, name = code|1<<22, "ld"
	}
	register := fmt.Sprintf("%c%d", "bhsdq"[log], t.register)

	place := n.withoutSymbol(t.place)
	if place.Index != nil && place.Scale == 1 {
		n.word(code|0x206800, name+"r "+register+", [x%d, x%d]", n.sum(at(place.Base, place.Disp)), place.Index)
		return
	}
	place = n.withoutIndex(place)
	switch offset := place.Disp; {
	case offset%t.size == 0 && offset >= 0 && offset/t.size < 1<<12:
		if t.place = place; !n.pair(t) {
			n.word(code|1<<24|offset/t.size<<10, name+"r "+register+", "+withOffset(offset), place.Base)
			n.body[len(n.body)-1].transfer = &t
		}
	case offset >= -256 && offset < 256:
		n.word(code|offset&0x1ff<<12, name+"ur "+register+", "+withOffset(offset), place.Base)
	default:
		rest := offset & (t.size<<12 - 1) &^ (t.size - 1)
		t.place = at(n.sum(place.Offset(-rest)), rest)
		n.move(t)
	}
}

// pair joins t to the instruction before it, if they move neighbouring vectors.
func (n *neon) pair(t transfer) bool {
	if len(n.body) == 0 {
		return false
	}
	before := n.body[len(n.body)-1].transfer
	if before == nil || before.load != t.load || before.size != n.width || t.size != n.width ||
		before.register == t.register || before.place.Offset(n.width) != t.place || before.place.Disp/n.width >= 64 {
		return false
	}
	n.body = n.body[:len(n.body)-1]
	code, name := 0xad000000|before.place.Disp/n.width<<15|t.register<<10|before.register, "stp"
	if t.load {
		code, name = code|1<<22, "ldp"
	}
	n.word(code, fmt.Sprintf("%s q%d, q%d, %s", name, before.register, t.register, withOffset(before.place.Disp)), t.place.Base)
	return true
}

func withOffset(offset int) string {
	if offset == 0 {
		return "[x%d]"
	}
	return fmt.Sprintf("[x%%d, #%d]", offset)
}
