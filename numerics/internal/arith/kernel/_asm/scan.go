package main

// dotAndPeak keeps 16 sums, one for each position in a row of 16, and adds them in halves.
func (m *machine) dotAndPeak() {
	m.begin("dotAndPeak", "(y, w *float64, rows int) (dot, peak float64)")
	y, w := m.arg("y"), m.arg("w")
	columns := m.columns()
	value, mask := m.vector(2*columns), m.vector(2*columns+1)
	for i := range 2 * columns {
		m.zero(m.vector(i))
	}
	m.compute(opScalar, mask, global("literals", allButSign*floatSize))
	m.repeat(m.arg("rows"), func() {
		for j := range columns {
			sum, peak := m.vector(j), m.vector(columns+j)
			m.load(at(y, j*m.width), value)
			m.compute(opFMA, sum, value, at(w, j*m.width), sum)
			m.compute(opAnd, value, value, mask)
			m.compute(opMax, peak, value, peak) // in this order a NaN is passed over
		}
		m.advance(y, vecSize)
		m.advance(w, vecSize)
	})
	m.reduce(opAdd, 0, "dot")
	m.reduce(opMax, columns, "peak")
	m.end()
}

// reduce combines the 16 floats in the registers from first on, into a result.
func (m *machine) reduce(op opcode, first int, result string) {
	for half := m.columns() / 2; half > 0; half /= 2 {
		for j := range half {
			m.compute(op, m.vector(first+j), m.vector(first+j), m.vector(first+j+half))
		}
	}
	m.reduceLanes(op, m.vector(first), m.result(result))
}

// scan follows kernel's scanPortable.
func (m *machine) scan() {
	m.begin("scan", "(out *uint64, y, m *float32, sampleRadius, midpointRadius, suspicionWeight float32)")
	out, y, mid := m.arg("out"), m.arg("y"), m.arg("m")
	literal := func(i int) *step { return m.pin(single, singleLiteral(i)) }
	zero, twice, magnitude, sign := literal(zeroLiteral), literal(twiceLiteral), literal(magnitudeLiteral), literal(signLiteral)
	suspicionWeight := m.pin(single, m.slot("suspicionWeight"))
	sampleRadius, midpointRadius := m.pin(single, m.slot("sampleRadius")), m.pin(single, m.slot("midpointRadius"))
	group := scanCells // whose flags are stored together
	if m.arm() {
		group = 8
	}
	m.repeat(m.counter(scanCells/group), func() {
		var masks [4]flags // in the order of kernel.Masks
		m.straight(func(b *block) {
			b.precision = single
			abs := func(x *step) *step { return b.do(opAnd, x, magnitude) }
			type point struct{ bend, risk *step }
			around := func(before, at, after *step) point {
				sum := b.do(opAdd, before, after)
				return point{b.do(opFMA, twice, at, sum), b.do(opXor, b.do(opFNMA, suspicionWeight, at, sum), b.do(opAnd, at, sign))}
			}
			for offset := 0; offset < group*singleSize; offset += m.width {
				placeLabel := func(i int, tests ...test) { m.compare(b, &masks[i], offset/singleSize, tests...) }
				y0, y1 := b.load(at(y, offset)), b.load(at(y, offset+singleSize))
				m0, m1 := b.load(at(mid, offset)), b.load(at(mid, offset+singleSize))
				placeLabel(0, test{opLess, y0, zero})
				placeLabel(1, test{opLess, m1, zero})
				placeLabel(2, test{opNotGreater, abs(y0), sampleRadius})
				middle := around(y0, m1, y1)
				beside := func(p point) *step { return b.do(opAdd, p.risk, abs(b.do(opSub, p.bend, middle.bend))) }
				worse := b.do(opMax, beside(around(m0, y0, m1)), beside(around(m1, y1, b.load(at(mid, offset+2*singleSize)))))
				placeLabel(3, test{opLess, zero, b.do(opAdd, worse, middle.risk)}, test{opNotGreater, abs(m1), midpointRadius})
			}
			for i := range masks {
				m.storeFlags(b, &masks[i], at(out, 8*i))
			}
		})
		m.advance(out, group/8)
		m.advance(y, group*singleSize)
		m.advance(mid, group*singleSize)
	})
	m.end()
}
