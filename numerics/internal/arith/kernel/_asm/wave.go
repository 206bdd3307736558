package main

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
)

// The lengths of kernel's polynomials.
const (
	trigTerms = 8
	expTerms  = 11
)

// The entries of kernel.literals.
const (
	rounder = iota
	biasedRounder
	leastExponent
	allButSign
)

func (b *block) literal(i int) *step { return b.scalar(global("literals", i*floatSize)) }

// phasor is one term on one register's worth of lanes: amp·exp(πi·scale·(hi+lo)),
// to be added at dst.
type phasor struct {
	dst                mem
	amp, scale, hi, lo *step
}

// addWaves takes the ordinates already multiplied by −2.
func (m *machine) addWaves() {
	const size, index = 32, 24 // of kernel.Wave
	m.begin("addWaves", "(dst, terms, t *float64, limit, n int) bool")
	t := m.arg("t")
	m.eachTerm(size, []int{index}, func(b *block, terms, places []mem) {
		var phasors []phasor
		for offset := 0; offset < lineSize; offset += m.width {
			scale := b.constant(at(t, offset))
			for i, term := range terms {
				hi, lo, amp := b.scalar(term), b.scalar(term.Offset(8)), b.scalar(term.Offset(16))
				phasors = append(phasors, phasor{places[i].Offset(offset), amp, scale, hi, lo})
			}
		}
		m.addPhasors(b, phasors)
	})
}

// foldWaves takes the ordinates already multiplied by −2.
func (m *machine) foldWaves() {
	const size, own, mirror, later = 56, 24, 32, 40 // of kernel.FoldedWave
	m.begin("foldWaves", "(dst, terms, t, coef *float64, limit, n int) bool")
	t, coef := m.arg("t"), m.arg("coef")
	m.eachTerm(size, []int{own, mirror}, func(b *block, terms, places []mem) {
		var phasors []phasor
		for offset := 0; offset < lineSize; offset += m.width {
			for _, term := range terms {
				phasors = append(phasors, phasor{amp: b.scalar(term.Offset(16)), scale: b.constant(at(t, offset)), hi: b.scalar(term), lo: b.scalar(term.Offset(8))})
			}
		}
		m.eachPhasor(b, phasors, func(i int, amp, cos, sin *step) {
			term, offset := i%len(terms), i/len(terms)*m.width
			wave, z := plain(b.do(opMul, amp, cos), b.do(opMul, amp, sin)), b.scalarComplex(terms[term].Offset(later))
			for side := range 2 {
				first, second := b.constantVec(at(coef, side*vecSize+offset)), b.constantVec(at(coef, (2+side)*vecSize+offset))
				factor, place := b.addScaled(b.addScaled(first, z.re, second), z.im, second.timesI()), places[2*term+side].Offset(offset)
				b.storeVec(place, b.add(b.loadVec(place), b.product(factor, wave)))
			}
		})
	})
}

// addGaussians takes three rows of lanes: −2·hi, −2·lo and −decay·log₂e.
func (m *machine) addGaussians() {
	const size, index = 24, 16 // of kernel.Gaussian
	m.begin("addGaussians", "(dst, terms, lanes *float64, limit, n int) bool")
	lanes := m.arg("lanes")
	m.eachTerm(size, []int{index}, func(b *block, terms, places []mem) {
		var phasors []phasor
		var exponents []*step
		for offset := 0; offset < lineSize; offset += m.width {
			row := func(i int) *step { return b.constant(at(lanes, i*lineSize+offset)) }
			hi, lo, decay := row(0), row(1), row(2)
			for i, term := range terms {
				square := b.scalar(term)
				exponents = append(exponents, b.do(opMul, square, decay))
				phasors = append(phasors, phasor{places[i].Offset(offset), b.scalar(term.Offset(8)), square, hi, lo})
			}
		}
		for i, power := range m.powers(b, exponents) {
			phasors[i].amp = b.do(opMul, phasors[i].amp, power)
		}
		m.addPhasors(b, phasors)
	})
}

// eachTerm finishes a function that hands body several terms at a time, so that
// their chains of FMAs overlap, with the Vecs that their indices select.
func (m *machine) eachTerm(size int, indices []int, body func(b *block, terms, places []mem)) {
	m.allowSpills()
	dst, next, limit, n := m.slot("dst"), m.arg("terms"), m.slot("limit"), m.arg("n")
	fail := m.label("fail")
	for _, together := range slices.Compact([]int{4 / m.pieces(), 1}) {
		m.while(n, together, together, func() {
			var terms, places []mem
			for i := range together {
				terms = append(terms, at(next, i*size))
				for _, index := range indices {
					place := m.clone(at(next, i*size+index))
					m.element(place, dst, limit, fail)
					places = append(places, at(place, 0))
				}
			}
			m.straight(func(b *block) { body(b, terms, places) })
			m.advance(next, together*size)
		})
	}
	m.endChecked(fail)
}

// addPhasors follows kernel's addPhasor.
func (m *machine) addPhasors(b *block, phasors []phasor) {
	m.eachPhasor(b, phasors, func(i int, amp, cos, sin *step) {
		re, im := phasors[i].dst, phasors[i].dst.Offset(lineSize)
		b.store(re, b.do(opFMA, amp, cos, b.load(re)))
		b.store(im, b.do(opFMA, amp, sin, b.load(im)))
	})
}

// eachPhasor follows kernel's turn.
func (m *machine) eachPhasor(b *block, phasors []phasor, use func(i int, amp, cos, sin *step)) {
	magic := b.literal(rounder)
	var xs, squares, amps []*step
	for _, p := range phasors {
		rounded := b.do(opFMA, p.scale, p.hi, magic)
		x := b.do(opFMA, p.scale, p.hi, b.do(opSub, magic, rounded))
		x = b.do(opFMA, p.scale, p.lo, x)
		xs, squares = append(xs, x), append(squares, b.do(opMul, x, x))
		amps = append(amps, b.do(opXor, m.shiftLeft(b, rounded, 63), p.amp))
	}
	values := polynomials(b, squares, trigTerms, "cosPi", "sinPi")
	for i := range phasors {
		use(i, amps[i], values[0][i], b.do(opMul, xs[i], values[1][i]))
	}
}

// powers follows kernel's power2.
func (m *machine) powers(b *block, exponents []*step) []*step {
	least, magic := b.literal(leastExponent), b.literal(biasedRounder)
	var fractions, scales []*step
	for _, y := range exponents {
		y = b.do(opMax, least, y) // in this order a NaN survives
		rounded := b.do(opAdd, y, magic)
		fractions = append(fractions, b.do(opSub, y, b.do(opSub, rounded, magic)))
		scales = append(scales, m.shiftLeft(b, rounded, 52))
	}
	values := polynomials(b, fractions, expTerms, "exp2")[0]
	for i := range values {
		values[i] = b.do(opMul, values[i], scales[i])
	}
	return values
}

// polynomials evaluates each of kernel's named polynomials at each x, in step.
func polynomials(b *block, xs []*step, terms int, names ...string) [][]*step {
	values := make([][]*step, len(names))
	for k := terms - 1; k >= 0; k-- {
		for p, name := range names {
			coef := b.scalar(global(name, k*floatSize))
			for i, x := range xs {
				if k == terms-1 {
					values[p] = append(values[p], coef)
				} else {
					values[p][i] = b.do(opFMA, values[p][i], x, coef)
				}
			}
		}
	}
	return values
}

func (m *machine) shiftLeft(b *block, x *step, bits uint8) *step {
	return b.push(&step{op: opOther, args: []*step{x}, emit: func(args []operand.Op, dst operand.Op) {
		m.compute(opShiftLeft, dst, args[0], operand.U8(bits))
	}})
}
