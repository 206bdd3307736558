package main

// lookAhead is how many entries of an index table a prefetch runs ahead.
const lookAhead = 16

func (m *machine) products() {
	m.elementwise("mul", vecSize, func(b *block, dst, x, y mem) {
		b.storeVec(dst, b.product(b.loadVec(x), b.loadVec(y)))
	})
	m.elementwise("mulReal", lineSize, func(b *block, dst, x, y mem) {
		b.store(dst, b.do(opMul, b.load(x), b.load(y)))
	})
}

// elementwise writes a loop over n items of the given size.
func (m *machine) elementwise(name string, size int, body func(b *block, dst, x, y mem)) {
	m.begin(name, "(dst, a, b *float64, n int)")
	dst, x, y := m.arg("dst"), m.arg("a"), m.arg("b")
	m.repeat(m.arg("n"), func() {
		m.straight(func(b *block) {
			for offset := 0; offset < lineSize; offset += m.width {
				body(b, at(dst, offset), at(x, offset), at(y, offset))
			}
		})
		for _, p := range []gp{dst, x, y} {
			m.advance(p, size)
		}
	})
	m.end()
}

// prefetchIndexed fetches the Vecs of base that the entry lookAhead places on
// selects, if the n entries left reach that far. An entry is count indices.
func (m *machine) prefetchIndexed(base, entry, n gp, count int) {
	skip := m.label("near")
	m.jumpIf(n, atMost, imm(lookAhead), skip)
	for i := range count {
		offset := m.index(entry, lookAhead*count+i)
		m.shift(offset, vecShift)
		m.prefetchVec(mem{Base: base, Index: offset, Scale: 1})
	}
	m.placeLabel(skip)
}

// gatherMul takes its step in bytes.
func (m *machine) gatherMul() {
	m.begin("gatherMul", "(dst, src, lane *float64, at *int32, z *complex128, step, limit, n int) bool")
	dst, src, lane, entry, z := m.arg("dst"), m.arg("src"), m.arg("lane"), m.arg("at"), m.arg("z")
	step, n := m.arg("step"), m.arg("n")
	fail, bare, done := m.label("fail"), m.label("bare"), m.label("done")
	loop := func(withLane bool) {
		m.repeat(n, func() {
			m.prefetchIndexed(src, entry, n, 1)
			m.prefetchVec(mem{Base: dst, Index: step, Scale: 8})
			from := m.index(entry, 0)
			m.element(from, src, m.slot("limit"), fail)
			m.straight(func(b *block) {
				factor := b.scalarComplex(at(z, 0))
				for offset := 0; offset < lineSize; offset += m.width {
					p := b.product(b.loadVec(at(from, offset)), factor)
					if withLane {
						p = b.product(p, b.constantVec(at(lane, offset)))
					}
					b.storeVec(at(dst, offset), p)
				}
			})
			m.add(dst, step)
			m.advance(entry, 4)
			m.advance(z, complexSize)
		})
	}
	m.jumpIfZero(lane, bare)
	loop(true)
	m.jump(done)
	m.placeLabel(bare)
	loop(false)
	m.placeLabel(done)
	m.endChecked(fail)
}

func (m *machine) fold() {
	m.begin("fold", "(dst, u1, v1, u2, v2, coef *float64, at *int32, limit, n int) bool")
	dst, coef, entry, n := m.arg("dst"), m.arg("coef"), m.arg("at"), m.arg("n")
	inputs := []gp{m.arg("u1"), m.arg("v1"), m.arg("u2"), m.arg("v2")}
	fail := m.label("fail")
	m.repeat(n, func() {
		m.prefetchIndexed(dst, entry, n, 2)
		places := []gp{m.index(entry, 0), m.index(entry, 1)}
		for _, place := range places {
			m.element(place, dst, m.slot("limit"), fail)
		}
		m.straight(func(b *block) {
			for offset := 0; offset < lineSize; offset += m.width {
				var in []number
				for _, input := range inputs {
					in = append(in, b.constantVec(at(input, offset)))
				}
				var sums [2]number
				for k := range in {
					c := b.constantVec(at(coef, k*vecSize+offset))
					for side, sum := range sums {
						sums[side] = b.addScaled(b.addScaled(sum, c.re, in[k^side]), c.im, in[k^side].timesI())
					}
				}
				for side, sum := range sums {
					b.storeVec(at(places[side], offset), sum)
				}
			}
		})
		for _, input := range inputs {
			m.advance(input, vecSize)
		}
		m.advance(entry, 8)
	})
	m.endChecked(fail)
}
