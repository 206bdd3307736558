package main

import "slices"

// The lengths of kernel.Convolve and kernel.Interpolate.
const (
	convolveTaps    = 24
	interpolateTaps = 40
	places          = 8
	scanCells       = 64
)

// The places in kernel.singleLiterals.
const (
	zeroLiteral = iota
	twiceLiteral
	magnitudeLiteral
	signLiteral
	oneLiteral
)

func singleLiteral(i int) mem { return global("singleLiterals", i*singleSize) }

// singles describes the kernels that work in single precision.
func (m *machine) singles() {
	m.gatherMulSingle()
	m.widen()
	m.narrow()
	m.convolve()
}

// storeSingles rounds a register of doubles, which lies offset bytes into a Vec,
// to its place in a row of 16 singles.
func (b *block) storeSingles(row gp, offset int, v *step) {
	b.push(&step{op: opStoreHalf, args: []*step{b.do(opNarrow, v)}, place: at(row, offset/2), effect: true})
}

func (m *machine) gatherMulSingle() {
	m.begin("gatherMulSingle", "(dst *float32, src *float64, at *int32, z *complex128, limit, n int) bool")
	dst, src, entry, z, n := m.arg("dst"), m.arg("src"), m.arg("at"), m.arg("z"), m.arg("n")
	fail := m.label("fail")
	m.repeat(n, func() {
		m.prefetchIndexed(src, entry, n, 1)
		m.prefetch(at(dst, lookAhead*lineSize))
		from := m.index(entry, 0)
		m.element(from, src, m.slot("limit"), fail)
		m.straight(func(b *block) {
			factor := b.scalarComplex(at(z, 0))
			for offset := 0; offset < lineSize; offset += m.width {
				p := b.product(b.loadVec(at(from, offset)), factor)
				b.storeSingles(dst, offset, p.re.finish())
				b.storeSingles(dst, lineSize+offset, p.im.finish())
			}
		})
		m.advance(dst, lineSize)
		m.advance(entry, 4)
		m.advance(z, complexSize)
	})
	m.endChecked(fail)
}

// rowsAhead is how far widen and narrow fetch ahead: their caller takes neighbouring rows next.
const rowsAhead = 4

// widen and narrow take their step in bytes.
func (m *machine) widen() {
	m.begin("widen", "(dst *float64, singles, src *float32, step, n int)")
	m.copyStrips(func(b *block, dst, singles, src gp) {
		for offset := 0; offset < vecSize; offset += m.width {
			b.store(at(dst, offset), b.push(&step{op: opWiden, place: at(src, offset/2)}))
		}
		for offset := 0; offset < lineSize; offset += m.width {
			b.store(at(singles, offset), b.load(at(src, offset)))
		}
	}, lineSize)
}

func (m *machine) narrow() {
	m.begin("narrow", "(dst *float64, singles *float32, src *float64, step, n int)")
	m.copyStrips(func(b *block, dst, singles, src gp) {
		for offset := 0; offset < vecSize; offset += m.width {
			v := b.load(at(src, offset))
			b.store(at(dst, offset), v)
			b.storeSingles(singles, offset, v)
		}
	}, vecSize)
}

func (m *machine) copyStrips(body func(b *block, dst, singles, src gp), size int) {
	dst, singles, src, step := m.arg("dst"), m.arg("singles"), m.arg("src"), m.arg("step")
	m.repeat(m.arg("n"), func() {
		for line := 0; line < size; line += lineSize {
			m.prefetch(at(src, rowsAhead*size+line))
		}
		m.straight(func(b *block) { body(b, dst, singles, src) })
		m.add(src, step)
		m.advance(dst, vecSize)
		m.advance(singles, lineSize)
	})
	m.end()
}

// convolve makes 64 sums at a time, and 72 the last time. Taps that are 8 apart
// share their loads.
func (m *machine) convolve() {
	m.begin("convolve", "(dst, y, w *float32, segments int)")
	dst, y, w := m.arg("dst"), m.arg("y"), m.arg("w")
	lanes := m.width / singleSize
	tile := func(count int) {
		var firsts []int // of each register's sums; the last may overlap the one before
		for first := 0; first < count; first += lanes {
			firsts = append(firsts, min(first, count-lanes))
		}
		m.straight(func(b *block) {
			b.precision = single
			sums := make([]*step, len(firsts))
			for phase := range 8 {
				weights := map[int]*step{}
				for start := phase; start < count+convolveTaps; start += 4 {
					values := b.load(at(y, start*singleSize))
					for k := phase; k < convolveTaps; k += 8 {
						if weights[k] == nil {
							weights[k] = b.scalar(at(w, k*singleSize))
						}
						if i := slices.Index(firsts, start-k); i >= 0 && k == 0 {
							sums[i] = b.do(opMul, values, weights[k])
						} else if i >= 0 {
							sums[i] = b.do(opFMA, values, weights[k], sums[i])
						}
					}
				}
			}
			for i, sum := range sums {
				b.store(at(dst, firsts[i]*singleSize), sum)
			}
		})
	}
	m.while(m.arg("segments"), 2, 1, func() {
		tile(scanCells)
		m.advance(dst, scanCells*singleSize)
		m.advance(y, scanCells*singleSize)
	})
	tile(scanCells + 8)
	m.end()
}
