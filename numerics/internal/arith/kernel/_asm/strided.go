package main

// strided writes the kernels that carry a transform's rows to and from scratch,
// and the one that applies twiddles alone. Steps are in bytes.
func (m *machine) strided() {
	m.begin("sumDiff", "(sum, diff, a, b *float64, dstStep, srcStep, n int)")
	sum, diff, x, y := m.arg("sum"), m.arg("diff"), m.arg("a"), m.arg("b")
	dstStep, srcStep := m.arg("dstStep"), m.arg("srcStep")
	m.repeat(m.arg("n"), func() {
		m.straight(func(b *block) {
			for offset := 0; offset < vecSize; offset += m.width {
				p, q := b.load(at(x, offset)), b.load(at(y, offset))
				b.store(at(sum, offset), b.do(opAdd, p, q))
				b.store(at(diff, offset), b.do(opSub, p, q))
			}
		})
		m.add(sum, dstStep)
		m.add(diff, dstStep)
		m.add(x, srcStep)
		m.add(y, srcStep)
	})
	m.end()

	m.begin("move", "(dst, src *float64, dstStep, srcStep, n int)")
	dst, src := m.arg("dst"), m.arg("src")
	dstStep, srcStep = m.arg("dstStep"), m.arg("srcStep")
	m.repeat(m.arg("n"), func() {
		m.straight(func(b *block) {
			// On arm64 one instruction moves two neighbours.
			for offset := 0; offset < vecSize; offset += m.width {
				v := b.load(at(src, offset))
				if m.arm() {
					w := b.load(at(src, offset+m.width))
					b.store(at(dst, offset), v)
					v, offset = w, offset+m.width
				}
				b.store(at(dst, offset), v)
			}
		})
		m.add(dst, dstStep)
		m.add(src, srcStep)
	})
	m.end()

	m.begin("rotate", "(x *float64, w *complex128, repeat, groups int)")
	x, w := m.arg("x"), m.arg("w")
	m.repeat(m.arg("groups"), func() {
		m.repeat(m.arg("repeat"), func() {
			m.straight(func(b *block) {
				z := b.scalarComplex(at(w, 0))
				for offset := 0; offset < lineSize; offset += m.width {
					b.storeVec(at(x, offset), b.product(b.loadVec(at(x, offset)), z))
				}
			})
			m.advance(x, vecSize)
		})
		m.advance(w, complexSize)
	})
	m.end()
}

// addVecs adds n Vecs to one, or else that one to each of them.
func (m *machine) addVecs(name string, toOne bool) {
	m.begin(name, "(one, x *float64, n int)")
	one, x := m.arg("one"), m.arg("x")
	for j := range m.columns() {
		m.load(at(one, j*m.width), m.vector(j))
	}
	m.repeat(m.arg("n"), func() {
		for j := range m.columns() {
			if toOne {
				m.compute(opAdd, m.vector(j), m.vector(j), at(x, j*m.width))
			} else {
				sum := m.vector(m.columns())
				m.compute(opAdd, sum, m.vector(j), at(x, j*m.width))
				m.store(sum, at(x, j*m.width))
			}
		}
		m.advance(x, vecSize)
	})
	if toOne {
		for j := range m.columns() {
			m.store(m.vector(j), at(one, j*m.width))
		}
	}
	m.end()
}

// gatherToTiles takes its offset in bytes, and its tiles as Go's slices.
func (m *machine) gatherToTiles() {
	m.begin("gatherToTiles", "(tiles *uintptr, src *float64, at *int32, offset, limit, width, n int, stream bool) bool")
	const sliceSize = 24
	tile, src, entry := m.arg("tiles"), m.arg("src"), m.arg("at")
	left := m.arg("n")
	m.multiply(left, m.arg("width"))
	fail, cached := m.label("fail"), m.label("cached")
	loop := func(store opcode) {
		m.repeat(m.slot("n"), func() {
			dst := m.clone(at(tile, 0))
			m.add(dst, m.slot("offset"))
			m.repeat(m.arg("width"), func() {
				m.prefetchIndexed(src, entry, left, 1)
				from := m.index(entry, 0)
				m.element(from, src, m.slot("limit"), fail)
				for j := range m.columns() {
					m.load(at(from, j*m.width), m.vector(j))
				}
				for j := range m.columns() {
					m.compute(store, at(dst, j*m.width), m.vector(j))
				}
				m.advance(dst, vecSize)
				m.advance(entry, 4)
				m.subtract(left, imm(1))
			})
			m.advance(tile, sliceSize)
		})
	}
	if m.arm() { // whose processors notice such writes themselves
		loop(opStore)
	} else {
		done := m.label("done")
		m.jumpUnless(m.slot("stream"), cached)
		loop(opStream)
		m.jump(done)
		m.placeLabel(cached)
		loop(opStore)
		m.placeLabel(done)
	}
	m.endChecked(fail)
}
