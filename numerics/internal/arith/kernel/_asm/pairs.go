package main

// hornerPairs evaluates both polynomials of a point at once.
func (m *machine) hornerPairs() {
	m.begin("hornerPairs", "(dst, coef *float64, at *int32, points *float64, limit, coefs, n int) bool")
	dst, coef, entry, point, n := m.arg("dst"), m.arg("coef"), m.arg("at"), m.arg("points"), m.arg("n")
	const firstField, termsField, fetchField, pointSize, fetched = 2, 3, 4, 24, 4 // as in kernel.Point
	fail := m.label("fail")
	m.repeat(n, func() {
		m.prefetchIndexed(dst, entry, n, 2)
		outputs := []gp{m.index(entry, 0), m.index(entry, 1)}
		for _, output := range outputs {
			m.element(output, dst, m.slot("limit"), fail)
		}
		ahead := m.index(point, fetchField)
		m.shift(ahead, vecShift)
		m.add(ahead, coef)
		for i := range fetched {
			m.prefetchVec(at(ahead, i*vecSize))
		}
		first, steps := m.index(point, firstField), m.index(point, termsField)
		m.jumpIf(steps, less, imm(1), fail)
		m.jumpIf(m.address(mem{Base: first, Index: steps, Scale: 2, Disp: -1}), notBelow, m.slot("coefs"), fail)
		m.element(first, coef, m.slot("coefs"), fail)
		length := m.clone(steps)
		m.shift(length, vecShift)
		sides := []gp{first, m.address(mem{Base: first, Index: length, Scale: 1})}

		count := 2 * m.columns()
		x, chains := m.factor(double, at(point, 0), m.vector(count)), make([]chain, count)
		place := func(bases []gp, i int) mem { return at(bases[i/m.columns()], i%m.columns()*m.width) }
		for i := range chains {
			chains[i] = chain{m.vector(i), x, place(sides, i)}
			m.load(chains[i].coef, chains[i].sum)
		}
		next := func() {
			m.advance(sides[0], vecSize)
			m.advance(sides[1], vecSize)
		}
		if m.subtract(steps, imm(1)); m.arm() {
			m.shuttle(steps, chains, m.vector(count+1), next)
		} else {
			m.while(steps, 1, 1, func() {
				next()
				for _, c := range chains {
					m.compute(opFMA, c.sum, c.sum, c.point, c.coef)
				}
			})
		}

		for i, c := range chains {
			m.store(c.sum, place(outputs, i))
		}
		m.advance(entry, 8)
		m.advance(point, pointSize)
	})
	m.endChecked(fail)
}
