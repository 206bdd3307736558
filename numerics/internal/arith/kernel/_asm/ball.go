package main

// The entries of kernel.ballLiterals.
const (
	sumRounding = iota
	productRounding
	radiusGain
	leastRadius
	leastSquare
)

// A pair is a double-double, and a disc one register's worth of a kernel.BallVec.
type (
	pair struct{ high, low *step }
	disc struct {
		parts [2]pair
		rad   *step
	}
)

func (b *block) ballLiteral(i int) *step { return b.scalar(global("ballLiterals", i*floatSize)) }

// balls follows the twins in kernel's ball.go, rounding for rounding.
func (m *machine) balls() {
	m.eachDisc("addBalls", func(b *block, x, y, _ disc) []disc { return []disc{b.discSum(opAdd, x, y)} })
	m.eachDisc("subBalls", func(b *block, x, y, _ disc) []disc { return []disc{b.discSum(opSub, x, y)} })
	m.eachDisc("mulBalls", func(b *block, x, y, _ disc) []disc { return []disc{b.discProduct(x, y)} })
	m.eachDisc("mulAddBalls", func(b *block, x, y, w disc) []disc { return []disc{b.plusProduct(opAdd, w, b.discProduct(x, y))} })
	m.eachDisc("splitBalls", func(b *block, x, y, w disc) []disc {
		product := b.discProduct(y, w)
		return []disc{b.plusProduct(opAdd, x, product), b.plusProduct(opSub, x, product)}
	})
	m.eachDisc("joinBalls", func(b *block, x, y, w disc) []disc {
		product := b.discProduct(b.normalized(b.discSum(opSub, x, y)), w)
		return []disc{b.discSum(opAdd, x, y), product}
	})
}

// eachDisc takes the steps of its operands in bytes. A second result replaces y.
func (m *machine) eachDisc(name string, op func(b *block, x, y, w disc) []disc) {
	m.begin(name, "(dst, x, y, w *float64, xStep, yStep, wStep, n int)")
	m.allowSpills()
	dst, operands := m.arg("dst"), []gp{m.arg("x"), m.arg("y"), m.arg("w")}
	steps := []gp{m.arg("xStep"), m.arg("yStep"), m.arg("wStep")}
	m.repeat(m.arg("n"), func() {
		m.straight(func(b *block) {
			for offset := 0; offset < lineSize; offset += m.width {
				var in [3]disc
				for i, from := range operands {
					row := func(k int) *step { return b.constant(at(from, k*lineSize+offset)) }
					in[i] = disc{[2]pair{{row(0), row(1)}, {row(2), row(3)}}, row(4)}
				}
				for i, z := range op(b, in[0], in[1], in[2]) { // no operand is read from here on, as a result may replace it
					z = b.normalized(z)
					for k, row := range []*step{z.parts[0].high, z.parts[0].low, z.parts[1].high, z.parts[1].low, z.rad} {
						b.store(at([]gp{dst, operands[1]}[i], k*lineSize+offset), row)
					}
				}
			}
		})
		m.advance(dst, 5*lineSize)
		for i, from := range operands {
			m.add(from, steps[i])
		}
	})
	m.end()
}

// twoSum returns x ± y with its exact error.
func (b *block) twoSum(op opcode, x, y *step) pair {
	sum := b.do(op, x, y)
	share := b.do(opSub, sum, x)
	first := b.do(opSub, x, b.do(opSub, sum, share))
	if op == opSub {
		return pair{sum, b.do(opSub, first, b.do(opAdd, y, share))}
	}
	return pair{sum, b.do(opAdd, first, b.do(opSub, y, share))}
}

// dotPairs returns w·x ± y·z.
func (b *block) dotPairs(op opcode, w, x, y, z pair) pair {
	fused := map[opcode]opcode{opAdd: opFMA, opSub: opFNMA}[op]
	first, second := b.do(opMul, w.high, x.high), b.do(opMul, y.high, z.high)
	sum := b.twoSum(op, first, second)
	low := b.do(fused, y.high, z.low, b.do(opMul, w.high, x.low))
	low = b.do(fused, y.low, z.high, b.do(opFMA, w.low, x.high, low))
	errs := b.do(op, b.do(opFMS, w.high, x.high, first), b.do(opFMS, y.high, z.high, second))
	return pair{sum.high, b.do(opAdd, b.do(opAdd, low, errs), sum.low)}
}

func (b *block) sumOfParts(x disc) *step {
	mask := b.literal(allButSign)
	return b.do(opAdd, b.do(opAnd, x.parts[0].high, mask), b.do(opAnd, x.parts[1].high, mask))
}

func (b *block) modulus(x disc) *step {
	re, im := x.parts[0].high, x.parts[1].high
	return b.do(opSqrt, b.do(opFMA, re, re, b.do(opFMA, im, im, b.ballLiteral(leastSquare))))
}

func (b *block) normalized(z disc) disc {
	for i, part := range z.parts {
		z.parts[i] = b.twoSum(opAdd, part.high, part.low)
	}
	z.rad = b.do(opFMA, z.rad, b.ballLiteral(radiusGain), b.ballLiteral(leastRadius))
	return z
}

// discPlus charges a share of some operands for its roundings.
func (b *block) discPlus(op opcode, x, y disc, share int, charged ...disc) (z disc) {
	for i, part := range x.parts {
		sum := b.twoSum(op, part.high, y.parts[i].high)
		z.parts[i] = pair{sum.high, b.do(opAdd, b.do(op, part.low, y.parts[i].low), sum.low)}
	}
	z.rad = b.do(opAdd, x.rad, y.rad)
	for _, operand := range charged {
		z.rad = b.do(opFMA, b.sumOfParts(operand), b.ballLiteral(share), z.rad)
	}
	return z
}

func (b *block) discSum(op opcode, x, y disc) disc { return b.discPlus(op, x, y, sumRounding, y, x) }

func (b *block) plusProduct(op opcode, x, product disc) disc {
	return b.discPlus(op, x, product, productRounding, x)
}

func (b *block) discProduct(x, y disc) (z disc) {
	size, other := b.modulus(x), b.modulus(y)
	z.parts[0] = b.dotPairs(opSub, x.parts[0], y.parts[0], x.parts[1], y.parts[1])
	z.parts[1] = b.dotPairs(opAdd, x.parts[0], y.parts[1], x.parts[1], y.parts[0])
	spread := b.do(opFMA, size, b.ballLiteral(productRounding), x.rad)
	z.rad = b.do(opFMA, spread, other, b.do(opMul, b.do(opAdd, size, x.rad), y.rad))
	return z
}
