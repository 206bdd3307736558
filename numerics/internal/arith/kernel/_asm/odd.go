package main

// oddButterfly writes the butterfly of any odd length 2·half+1 ≥ 7 as a loop:
// sums and differences go to scratch, and outputs are made a tile at a time.
func (m *machine) oddButterfly() {
	m.begin("oddButterfly", "(x, scratch *float64, roots *complex128, half, stride, columns int)")
	x, stride := m.arg("x"), m.arg("stride")
	rowStep := m.arg("half")
	m.shift(rowStep, 4)
	m.repeat(m.slot("columns"), func() {
		m.eachPiece(vecSize, []gp{x}, func() {
			low, high := m.oddEnds(x, stride)
			m.oddPairs(x, low, high, stride)

			low, high = m.oddEnds(x, stride)
			roots, left := m.arg("roots"), m.arg("half")
			tile := func(outputs int) func() {
				return func() { m.oddTile(outputs, x, low, high, stride, roots, rowStep) }
			}
			if m.registers > 16 {
				m.while(left, 7, 4, tile(4))
				for outputs := 6; outputs >= 3; outputs-- {
					m.while(left, outputs, outputs, tile(outputs))
				}
			} else {
				m.while(left, 5, 3, tile(3))
				m.while(left, 4, 2, tile(2))
				m.while(left, 3, 3, tile(3))
				m.while(left, 2, 2, tile(2))
			}

			total := m.arg("scratch")
			for part := range 2 {
				m.load(at(total, part*m.width), m.vector(0))
				m.store(m.vector(0), at(x, part*lineSize))
			}
		})
	})
	m.end()
}

// oddEnds points to legs 1 and 2·half.
func (m *machine) oddEnds(x, stride gp) (low, high gp) {
	high = m.arg("half")
	m.multiply(high, stride)
	m.point(high, mem{Base: x, Index: high, Scale: 2})
	return m.address(mem{Base: x, Index: stride, Scale: 1}), high
}

// oddPairs fills scratch with output 0, then a sum and a difference for each pair.
func (m *machine) oddPairs(x, low, high, stride gp) {
	scratch := m.arg("scratch")
	pair := m.clone(scratch)
	a, b, sum := m.vector(2), m.vector(3), m.vector(4)
	for part := range 2 {
		m.load(at(x, part*lineSize), m.vector(part))
	}
	m.repeat(m.arg("half"), func() {
		for part := range 2 {
			m.load(at(low, part*lineSize), a)
			m.load(at(high, part*lineSize), b)
			m.compute(opAdd, sum, a, b)
			m.compute(opSub, a, a, b)
			m.compute(opAdd, m.vector(part), m.vector(part), sum)
			m.store(sum, at(pair, (2+part)*m.width))
			m.store(a, at(pair, (4+part)*m.width))
		}
		m.advance(pair, 4*m.width)
		m.add(low, stride)
		m.subtract(high, stride)
	})
	for part := range 2 {
		m.store(m.vector(part), at(scratch, part*m.width))
	}
}

// oddTile makes the next pairs of outputs, and moves low, high and roots on.
func (m *machine) oddTile(outputs int, x, low, high, stride, roots, rowStep gp) {
	// Kind 0 gathers cosines times sums, and kind 1 sines times differences.
	acc := func(k, kind, part int) vector { return m.vector(4*k + 2*kind + part) }
	temp := func(i int) vector { return m.vector(4*outputs + i) }
	for k := range outputs {
		for part := range 2 {
			m.load(at(x, part*lineSize), acc(k, 0, part))
			m.zero(acc(k, 1, part))
		}
	}
	pair, row := m.arg("scratch"), m.clone(roots)
	m.repeat(m.arg("half"), func() {
		for kind := range 2 {
			for part := range 2 {
				m.load(at(pair, (2+2*kind+part)*m.width), temp(part))
			}
			for k := range outputs {
				root := m.factor(double, at(row, k*complexSize+kind*floatSize), temp(2))
				for part := range 2 {
					m.compute(opFMA, acc(k, kind, part), temp(part), root, acc(k, kind, part))
				}
			}
		}
		m.advance(pair, 4*m.width)
		m.add(row, rowStep)
	})
	for k := range outputs {
		// Here the fetches are spread over the arithmetic.
		const ahead = 2 * vecSize
		m.prefetchVec(at(low, ahead))
		m.prefetchVec(at(high, ahead))
		m.compute(opSub, temp(0), acc(k, 0, 0), acc(k, 1, 1))
		m.compute(opAdd, temp(1), acc(k, 0, 1), acc(k, 1, 0))
		m.compute(opAdd, temp(2), acc(k, 0, 0), acc(k, 1, 1))
		m.compute(opSub, temp(3), acc(k, 0, 1), acc(k, 1, 0))
		for part := range 2 {
			m.store(temp(part), at(low, part*lineSize))
			m.store(temp(2+part), at(high, part*lineSize))
		}
		m.add(low, stride)
		m.subtract(high, stride)
	}
	m.advance(roots, outputs*complexSize)
}
