package main

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
)

// matMul works on tiles of rows whose sums fill the registers. Steps are in bytes.
func (m *machine) matMul() {
	m.begin("matMul", "(c, a, b *float64, ldc, rowStep, colStep, depth, rows int, add bool)")
	c, a, colStep, rows := m.arg("c"), m.arg("a"), m.arg("colStep"), m.arg("rows")
	tile := func(height int) func() {
		return func() { m.matMulTile(height, c, a, colStep) }
	}
	// The last tiles are shared out so that none is too low to hide latency.
	if m.wide() {
		m.while(rows, 12, 8, tile(8))
		m.while(rows, 9, 5, tile(5))
		for height := 8; height >= 1; height-- {
			m.while(rows, height, height, tile(height))
		}
	} else {
		m.while(rows, 5, 3, tile(3))
		m.while(rows, 4, 2, tile(2))
		for height := 3; height >= 1; height-- {
			m.while(rows, height, height, tile(height))
		}
	}
	m.end()
}

func (m *machine) matMulTile(height int, c, a, colStep gp) {
	columns := m.columns()
	acc := func(r, j int) vector { return m.vector(r*columns + j) }
	column := m.vector(height*columns + height)
	for i := range height * columns {
		m.zero(m.vector(i))
	}

	entry, b, rowStep := m.clone(a), m.arg("b"), m.arg("rowStep")
	rows := m.newLegs(entry, rowStep, height)
	m.repeat(m.arg("depth"), func() {
		factors := make([]operand.Op, height)
		for r := range factors {
			factors[r] = m.factor(double, rows.at(r), m.vector(height*columns+r))
		}
		for j := range columns {
			m.load(at(b, j*m.width), column)
			for r := range height {
				m.compute(opFMA, acc(r, j), factors[r], column, acc(r, j))
			}
		}
		m.add(entry, colStep)
		m.advance(b, vecSize)
	})

	ldc, store := m.arg("ldc"), m.label("store")
	m.jumpUnless(m.slot("add"), store)
	old := m.clone(c)
	for r := range height {
		for j := range columns {
			m.compute(opAdd, acc(r, j), acc(r, j), at(old, j*m.width))
		}
		m.add(old, ldc)
	}
	m.placeLabel(store)
	for r := range height {
		for j := range columns {
			m.store(acc(r, j), at(c, j*m.width))
		}
		m.add(c, ldc)
	}
	m.scale(rowStep, rowStep, height)
	m.add(a, rowStep)
}

// horner evaluates a tile of points at once. top points to the last coefficient.
func (m *machine) horner() {
	m.begin("horner", "(dst, top, x *float64, degree, n int)")
	dst, x, n := m.arg("dst"), m.arg("x"), m.arg("n")
	heights := []int{3, 2, 1}
	if m.wide() {
		heights = []int{8, 4, 2, 1}
	}
	for _, height := range heights {
		m.while(n, height, height, func() { m.hornerTile(height, dst, x) })
	}
	m.end()
}

func (m *machine) hornerTile(height int, dst, x gp) {
	columns := m.columns()
	acc := func(r, j int) vector { return m.vector(r*columns + j) }
	spare, points := m.vector(height*columns+height), make([]operand.Op, height)

	coef := m.arg("top")
	for r := range height {
		points[r] = m.factor(double, at(x, r*floatSize), m.vector(height*columns+r))
		for j := range columns {
			m.load(at(coef, j*m.width), acc(r, j))
		}
	}
	if m.arm() {
		var chains []chain
		for r := range height {
			for j := range columns {
				chains = append(chains, chain{acc(r, j), points[r], at(coef, j*m.width)})
			}
		}
		m.shuttle(m.arg("degree"), chains, spare, func() { m.advance(coef, -vecSize) })
	} else {
		m.while(m.arg("degree"), 1, 1, func() {
			m.advance(coef, -vecSize)
			for j := range columns {
				m.load(at(coef, j*m.width), spare)
				for r := range height {
					m.compute(opFMA, acc(r, j), acc(r, j), points[r], spare)
				}
			}
		})
	}
	for r := range height {
		for j := range columns {
			m.store(acc(r, j), at(dst, r*vecSize+j*m.width))
		}
	}
	m.advance(dst, height*vecSize)
	m.advance(x, height*floatSize)
}

// chain is Horner's rule on one register: sum = sum·point + coef.
type chain struct {
	sum   vector
	point operand.Op
	coef  mem
}

// shuttle takes steps of Horner's rule, each after next, where an FMA overwrites
// its addend. To spare copies, one step moves every sum to the register before
// its own, and the next moves it back.
func (m *machine) shuttle(steps gp, chains []chain, spare vector, next func()) {
	before := func(i int) vector {
		if i == 0 {
			return spare
		}
		return chains[i-1].sum
	}
	forth := func() {
		next()
		for i, c := range chains {
			m.compute(opFMA, before(i), c.sum, c.point, c.coef)
		}
	}
	m.while(steps, 2, 2, func() {
		forth()
		next()
		for i, c := range slices.Backward(chains) {
			m.compute(opFMA, c.sum, before(i), c.point, c.coef)
		}
	})
	m.while(steps, 1, 1, func() {
		forth()
		for i, c := range slices.Backward(chains) {
			m.compute(opCopy, c.sum, before(i))
		}
	})
}
