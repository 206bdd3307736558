package main

import "github.com/mmcloughlin/avo/reg"

// lanewiseTile is how many results of convolveLanewise, or cells of scanLanewise, are unrolled.
const lanewiseTile = 4

// lanewise describes the kernels that have one sequence in each of 16 lanes.
func (m *machine) lanewise() {
	m.transpose()
	m.dotAndPeakLanewise()
	m.convolveLanewise()
	m.scanLanewise()
	m.interpolate()
}

// transpose takes its step in bytes.
func (m *machine) transpose() {
	m.begin("transpose", "(dst, src *float32, step, squares int)")
	dst, src, stride := m.arg("dst"), m.arg("src"), m.arg("step")
	const squareSize, quadSize = 16 * lineSize, 4 * singleSize
	quads := m.width / quadSize
	m.repeat(m.arg("squares"), func() {
		for first := 0; first < 16; first += 4 * quads {
			for column := range 4 {
				m.straight(func(b *block) {
					b.precision = single
					var v [4]*step
					for i := range v {
						v[i] = m.loadQuads(b, at(src, (first+i)*lineSize+column*quadSize), 4*lineSize)
					}
					for range 2 {
						v = [...]*step{b.do(opZipLow, v[0], v[2]), b.do(opZipHigh, v[0], v[2]), b.do(opZipLow, v[1], v[3]), b.do(opZipHigh, v[1], v[3])}
					}
					for i := range v {
						b.store(at(dst, (4*column+i)*lineSize+first*singleSize), v[i])
					}
				})
			}
		}
		m.add(src, stride)
		m.advance(dst, squareSize)
	})
	m.end()
}

// dotAndPeakLanewise keeps one chain for the even places and one for the odd.
func (m *machine) dotAndPeakLanewise() {
	m.begin("dotAndPeakLanewise", "(dots *float64, peaks, y *float32, w *float64, pairs int)")
	dots, peaks, y, w := m.arg("dots"), m.arg("peaks"), m.arg("y"), m.arg("w")
	columns, pieces := m.columns(), m.pieces()
	sum := func(chain, j int) vector { return m.vector(chain*(columns+pieces) + j) }
	peak := func(chain, j int) vector { return sum(chain, columns+j) }
	value, spare, mask := sum(2, 0), sum(2, 1), sum(2, 2)
	for chain := range 2 {
		for j := range columns {
			m.zero(sum(chain, j))
		}
		for j := range pieces {
			m.load(at(peaks, j*m.width), peak(chain, j))
		}
	}
	m.compute(opScalar|single, mask, singleLiteral(magnitudeLiteral))
	m.repeat(m.arg("pairs"), func() {
		for chain := range 2 {
			weight := m.factor(double, at(w, chain*floatSize), spare)
			for j := range columns {
				m.compute(opWiden, value, at(y, chain*lineSize+j*m.width/2))
				m.compute(opFMA, sum(chain, j), value, weight, sum(chain, j))
			}
			for j := range pieces {
				m.compute(opAnd|single, value, mask, at(y, chain*lineSize+j*m.width))
				m.compute(opMax|single, peak(chain, j), value, peak(chain, j)) // in this order a NaN is passed over
			}
		}
		m.advance(y, 2*lineSize)
		m.advance(w, 2*floatSize)
	})
	for j := range columns {
		m.compute(opAdd, sum(0, j), sum(0, j), sum(1, j))
		m.store(sum(0, j), at(dots, j*m.width))
	}
	for j := range pieces {
		m.compute(opMax|single, peak(0, j), peak(0, j), peak(1, j))
		m.store(peak(0, j), at(peaks, j*m.width))
	}
	m.end()
}

// convolveLanewise slides two runs of samples towards each other, so that a tap takes two loads.
func (m *machine) convolveLanewise() {
	m.begin("convolveLanewise", "(dst, y, w *float32, tiles int)")
	dst, y, w := m.arg("dst"), m.arg("y"), m.arg("w")
	m.repeat(m.arg("tiles"), func() {
		m.eachPiece(lanewiseTile*lineSize, []gp{dst, y}, func() {
			m.straight(func(b *block) {
				b.precision = single
				var samples [convolveTaps + lanewiseTile - 1]*step
				for i := range samples {
					samples[i] = b.constant(at(y, i*lineSize))
				}
				var sums [lanewiseTile]*step
				for k := range convolveTaps / 2 {
					weight := b.scalar(at(w, k*singleSize))
					for i, sum := range sums {
						if pair := b.do(opAdd, samples[i+k], samples[i+convolveTaps-1-k]); k == 0 {
							sums[i] = b.do(opMul, pair, weight)
						} else {
							sums[i] = b.do(opFMA, pair, weight, sum)
						}
					}
				}
				for i, sum := range sums {
					b.store(at(dst, i*lineSize), sum)
				}
			})
		})
	})
	m.end()
}

// scanLanewise follows kernel's scanLanewisePortable. It takes at least eight lanes at once, for a byte of flags.
func (m *machine) scanLanewise() {
	m.begin("scanLanewise", "(sums *float32, suspects *uint16, y, m, radii *float32, ahead *uintptr, tiles int, suspicionWeight float32)")
	literal := func(i int) *step { return m.pin(single, singleLiteral(i)) }
	twice, sign, one, suspicionWeight := literal(twiceLiteral), literal(signLiteral), literal(oneLiteral), m.pin(single, m.slot("suspicionWeight"))
	group := max(m.width, 8*singleSize)
	for first := 0; first < lineSize; first += group {
		sums, suspects, y, mid, radii := m.arg("sums"), m.arg("suspects"), m.arg("y"), m.arg("m"), m.arg("radii")
		ahead := m.arg("ahead")
		m.repeat(m.arg("tiles"), func() {
			const aheadLines = 8 // shared out among the groups
			lines := m.clone(at(ahead, 0))
			for offset := first * aheadLines; offset < (first+group)*aheadLines; offset += lineSize {
				m.prefetch(at(lines, offset))
			}
			m.advance(ahead, 8)
			m.straight(func(b *block) {
				b.precision = single
				type point struct{ value, sign, bend, risk *step }
				around := func(before, at, after *step) point {
					sum := b.do(opAdd, before, after)
					return point{at, b.do(opOr, b.do(opAnd, at, sign), one), b.do(opFMA, twice, at, sum), b.do(opFNMA, suspicionWeight, at, sum)}
				}
				var masks [lanewiseTile]flags
				for offset := first; offset < first+group; offset += m.width {
					line := func(base gp, i int) mem { return at(base, i*lineSize+offset) }
					agreed, running := b.load(line(sums, 0)), b.load(line(sums, 1))
					next := b.constant(line(mid, 1))
					last := around(b.constant(line(mid, 0)), b.constant(line(y, 0)), next)
					// half moves on to a point, and returns what is not negative if the half-cell is suspect.
					half := func(p point, radius int) *step {
						agreed = b.do(opFMA, last.sign, p.sign, agreed)
						running = b.do(opAdd, running, agreed)
						turn := b.do(opAndNot, sign, b.do(opSub, last.bend, p.bend))
						risk := b.do(opFMA, p.sign, p.risk, b.do(opFMA, last.sign, last.risk, turn))
						last = p
						return b.do(opMax, risk, b.do(opFNMA, p.sign, p.value, b.load(line(radii, radius))))
					}
					for i := range masks {
						middle, end := next, b.constant(line(y, i+1))
						left := half(around(last.value, middle, end), 1)
						next = b.constant(line(mid, i+2))
						worse := b.do(opMax, left, half(around(middle, end, next), 0))
						m.compare(b, &masks[i], (offset-first)/singleSize, test{opNotGreater, b.scalar(singleLiteral(zeroLiteral)), worse})
					}
					b.store(line(sums, 0), agreed)
					b.store(line(sums, 1), running)
				}
				for i := range masks {
					m.storeFlags(b, &masks[i], at(suspects, 2*i+first/singleSize/8))
				}
			})
			m.advance(suspects, 2*lanewiseTile)
			m.advance(y, lanewiseTile*lineSize)
			m.advance(mid, lanewiseTile*lineSize)
		})
	}
	m.end()
}

func (m *machine) interpolate() {
	m.begin("interpolate", "(dst, y, w *float32, at *int32, n int)")
	dst, w, entry := m.arg("dst"), m.arg("w"), m.arg("at")
	m.repeat(m.arg("n"), func() {
		y := m.index(entry, 0)
		m.shift(y, 2)
		m.add(y, m.slot("y"))
		m.interpolateOne(dst, y, w)
		m.advance(dst, places*singleSize)
		m.advance(entry, 4)
	})
	m.end()
}

// interpolateOne keeps eight chains, to hide their latency, and adds them in halves.
func (m *machine) interpolateOne(dst, y, w gp) {
	const chains, rowSize = 8, places * singleSize
	pieces := max(rowSize/m.width, 1)
	register := func(i int) vector {
		if m.wide() {
			return resized(m.vector(i), reg.S256)
		}
		return m.vector(i)
	}
	sum := func(chain, piece int) vector { return register(chain*pieces + piece) }
	for k := range interpolateTaps {
		factor := m.factor(single, at(y, k*lineSize), sum(chains, 0))
		for piece := range pieces {
			own, weights := sum(k%chains, piece), at(w, k*rowSize+piece*m.width)
			if k < chains {
				m.compute(opMul|single, own, factor, weights)
			} else {
				m.compute(opFMA|single, own, factor, weights, own)
			}
		}
	}
	for piece := range pieces {
		for half := chains / 2; half > 0; half /= 2 {
			for i := range half {
				m.compute(opAdd|single, sum(i, piece), sum(i, piece), sum(i+half, piece))
			}
		}
		m.store(sum(0, piece), at(dst, piece*m.width))
	}
}
