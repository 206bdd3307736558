package fixed

import (
	"iter"
	"math"
	"math/bits"

	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// A matrix product is done in doubles without any rounding: each entry is cut
// into limbs so short that long sums of their products are exact.
const (
	// LimbBits is the length of a limb, whose modulus is at most 2^(LimbBits−1).
	LimbBits = 23

	// Panel is the number of columns that the kernel works on at once.
	Panel = 2 * kernel.Lanes

	exactTerms = 1 << (53 - 2*(LimbBits-1)) // products of limbs that a double can sum
	carryTerms = 1 << (62 - 2*(LimbBits-1)) // and that an int64 can, with room to spare

	limbMask = 1<<LimbBits - 1

	// A tile of the product keeps its operands in cache.
	tileRows  = 48
	tileTerms = 128
)

// A Matrix holds real numbers of modulus at most 2^top, in limbs. Its unit is
// 2^(top+1−LimbBits·limbs). The zero value is ready for Reset.
type Matrix struct {
	limbs, top int
	entries    int
	stride     int       // between the planes
	planes     []float64 // one for each limb, the highest first

	err     float64  // bounds that of every entry, in units
	largest float64  // of the entries
	most    float64  // 2^top
	folds   int      // a limb is a sum of up to 2^folds limbs
	extents []extent // by panel and limb, for a right factor
}

// An extent holds the rows of a panel outside which a limb is 0.
type extent struct{ first, end int }

// Reset makes room for that many entries, all of which must then be set.
func (m *Matrix) Reset(entries, limbs, top int) {
	m.limbs, m.top, m.err, m.largest, m.extents = limbs, top, 0, 0, m.extents[:0]
	m.entries, m.most = entries, math.Ldexp(1, top)
	m.stride = (entries+Panel-1)/Panel*Panel | Panel // an odd multiple, so that planes do not collide in the cache
	if size := limbs * m.stride; cap(m.planes) < size {
		m.planes = kernel.Alloc(roomy(size))
	}
}

// roomy adds a little to a size, since the next one is often only just larger.
func roomy(size int) int { return size + size/16 }

// Clear sets every entry to 0.
func (m *Matrix) Clear() { clear(m.planes[:m.limbs*m.stride]) }

// Exponent returns the logarithm to base 2 of the unit.
func (m *Matrix) Exponent() int { return m.top + 1 - LimbBits*m.limbs }

// AssumeExact takes the entries to be what the limbs say, and returns a bound on their errors until now, in units.
func (m *Matrix) AssumeExact() float64 {
	err := m.err
	if err <= math.MaxFloat64 {
		m.err = 0
	}
	return err
}

// Put sets two entries to the parts of x.
func (m *Matrix) Put(re, im int, a *Arith, x *Ball) {
	position := a.point + m.Exponent()
	size := a.Mag(x)
	if !(size <= m.most) {
		m.err = math.Inf(1)
	}
	m.err, m.largest = max(m.err, (ldexpUp(x.rad, -position)+1)*up), max(m.largest, size)
	m.split(re, x.words[:a.n], position)
	m.split(im, x.words[a.n:], position)
}

// split cuts ⌊x/2^position⌋ into limbs, two at a time.
func (m *Matrix) split(entry int, x []uint64, position int) {
	const spare = 64 - LimbBits
	planes, stride := m.planes[:m.limbs*m.stride], m.stride
	var carry int64
	at := entry + (m.limbs-1)*stride
	for ; at >= entry+2*stride; at, position = at-2*stride, position+2*LimbBits {
		pair := int64(bitsAt(x, position)&(1<<(2*LimbBits)-1)) + carry
		low := pair << spare >> spare
		pair = (pair - low) >> LimbBits
		high := pair << spare >> spare
		planes[at], planes[at-stride], carry = float64(low), float64(high), (pair-high)>>LimbBits
	}
	rest := int64(bitsAt(x, position)) + carry
	if at > entry {
		low := rest << spare >> spare
		planes[at], rest = float64(low), (rest-low)>>LimbBits
	}
	planes[entry] = float64(rest)
}

// leadingZeros returns a number of high limbs that are 0 in every entry.
func (m *Matrix) leadingZeros() int {
	if !(m.err <= math.MaxFloat64) {
		return 0
	}
	_, exp := math.Frexp(m.largest)
	return min(max(m.top-exp-1, 0)/LimbBits, m.limbs-1)
}

// Entry returns where a right factor with that many rows keeps an entry.
func Entry(rows, row, column int) int { return (column/Panel*rows+row)*Panel + column%Panel }

// findNonzeroRows trims the rows in which a limb of a whole panel is 0.
func (m *Matrix) findNonzeroRows(rows, panels int) {
	for panel := range panels {
		for limb := range m.limbs {
			vecs, e := m.panel(limb, rows, panel), extent{0, rows}
			for e.first < e.end && vecs[e.first] == (kernel.Vec{}) {
				e.first++
			}
			for e.first < e.end && vecs[e.end-1] == (kernel.Vec{}) {
				e.end--
			}
			m.extents = append(m.extents, e)
		}
	}
}

func (m *Matrix) panel(limb, rows, panel int) []kernel.Vec {
	first := limb*m.stride + panel*rows*Panel
	return kernel.Vecs(m.planes[first : first+rows*Panel])
}

// A Product is a sum of products of matrices. Its unit is 2^(top+1−LimbBits·limbs),
// where top is the sum of those of the factors. The zero value is ready for Reset.
type Product struct {
	rows, panels, limbs, top int

	// By panel, level and row. Level l+1 sums the products of limbs whose
	// numbers add up to l, and level 0 takes carries.
	levels [][Panel]int64
	load   int     // products in a level since it was last carried
	err    float64 // bounds that of every entry, in units
	tile   []float64
	folded Matrix
}

// Reset sets a product to 0.
func (p *Product) Reset(rows, panels, limbs, top int) {
	p.rows, p.panels, p.limbs, p.top, p.load, p.err = rows, panels, limbs, top, 0, 0
	if size := rows * panels * (limbs + 1); cap(p.levels) < size {
		p.levels = kernel.Make[[Panel]int64](roomy(size))[:size]
	} else {
		p.levels = p.levels[:size]
		clear(p.levels)
	}
	if p.tile == nil {
		p.tile = kernel.Alloc(tileRows * Panel)
	}
}

// Add adds left·right, which is a sum of that many terms. Row r of left starts
// at the entry first + r·rowStep, and right is laid out by [Entry]. It may lack the last panels.
func (p *Product) Add(left *Matrix, first, rowStep int, right *Matrix, terms int) {
	panels := p.admit(left, right, terms)
	p.err = (p.err + float64(terms)*(left.err+right.err+float64(p.limbs)/2)) * up
	for span := range p.spans(terms, 1) {
		for row := 0; row < p.rows; row += tileRows {
			for panel := range panels {
				p.addTile(row, min(tileRows, p.rows-row), panel, left, first+row*rowStep, rowStep, right, panel, terms, span)
			}
		}
	}
}

// AddProduct adds another product of the same shape and format. Both the sum and its bound
// are exact sums of integers, so they do not depend on the order of such calls.
func (p *Product) AddProduct(other *Product) {
	if other.rows != p.rows || other.panels != p.panels || other.limbs != p.limbs || other.top != p.top {
		panic("fixed: the formats of two products differ")
	}
	other.carry()
	p.carry()
	for i := range p.levels {
		for j, limb := range &other.levels[i] {
			p.levels[i][j] += limb
		}
	}
	p.load, other.load = 1, 0 // a limb is no greater than a product of two
	if p.err = math.Ceil(p.err) + math.Ceil(other.err); !(p.err < 1<<53) {
		p.err = math.Inf(1)
	}
}

// admit readies a right factor with that many rows, and returns its panels.
func (p *Product) admit(left, right *Matrix, terms int) (panels int) {
	if left.limbs != p.limbs || right.limbs != p.limbs || left.top+right.top != p.top {
		panic("fixed: the formats of a product and its factors differ")
	}
	if panels = right.entries / (terms * Panel); len(right.extents) == 0 {
		right.findNonzeroRows(terms, panels)
	}
	return panels
}

// spans yields runs of terms, each of which stands for that many, once the levels have room for them.
func (p *Product) spans(terms, each int) iter.Seq[extent] {
	return func(yield func(extent) bool) {
		run := max(carryTerms/(each*p.limbs), 1)
		for from := 0; from < terms; from += run {
			span := extent{from, min(from+run, terms)}
			load := (span.end - from) * each * p.limbs
			if p.load += load; p.load > carryTerms {
				p.carry()
				p.load = load
			}
			if !yield(span) {
				return
			}
		}
	}
}

// addTile adds some rows of left, times a panel of right, to the panel into.
func (p *Product) addTile(row, rows, into int, left *Matrix, first, rowStep int, right *Matrix, panel, terms int, span extent) {
	zeros := left.leadingZeros()
	for level := zeros; level < p.limbs; level++ {
		sums, pending := p.levels[(into*(p.limbs+1)+level+1)*p.rows+row:][:rows], 0
		for limb := range level - zeros + 1 {
			e, vecs := right.extents[panel*p.limbs+limb], right.panel(limb, terms, panel)
			plane := left.planes[(level-limb)*left.stride+first : (level-limb+1)*left.stride]
			for k, end := max(e.first, span.first), min(e.end, span.end); k < end; k += tileTerms {
				count := min(tileTerms, end-k)
				if pending+count > exactTerms>>left.folds {
					p.flush(sums)
					pending = 0
				}
				if pending == 0 {
					kernel.MatMul(p.tile, Panel, plane[k:], rowStep, 1, vecs[k:k+count], rows)
				} else {
					kernel.MatMulAdd(p.tile, Panel, plane[k:], rowStep, 1, vecs[k:k+count], rows)
				}
				pending += count
			}
		}
		if pending > 0 {
			p.flush(sums)
		}
	}
}

func (p *Product) flush(sums [][Panel]int64) {
	for r := range sums {
		sum, tile := &sums[r], (*[Panel]float64)(p.tile[r*Panel:])
		for j := 0; j < Panel; j += 4 {
			sum[j] += int64(tile[j])
			sum[j+1] += int64(tile[j+1])
			sum[j+2] += int64(tile[j+2])
			sum[j+3] += int64(tile[j+3])
		}
	}
}

// carry leaves one limb in every level but the first.
func (p *Product) carry() {
	for panel := range p.panels {
		levels := p.levels[panel*(p.limbs+1)*p.rows:]
		for i := (p.limbs+1)*p.rows - 1; i >= p.rows; i-- {
			for j, sum := range &levels[i] {
				levels[i][j] = sum & limbMask
				levels[i-p.rows][j] += sum >> LimbBits
			}
		}
	}
}

// Exponent returns the logarithm to base 2 of the unit.
func (p *Product) Exponent() int { return p.top + 1 - LimbBits*p.limbs }

// read sets z to an entry in units of 2^exp, rounded down, and reports whether it fits with two bits to spare.
func (p *Product) read(z []uint64, row, column, exp int) bool {
	rows, j := p.rows, uint(column)%Panel
	levels := p.levels[int(uint(column)/Panel)*(p.limbs+1)*rows+row:]
	position := p.Exponent() + 1 - LimbBits - exp // of the last level
	word, filled := position>>6, uint(position&63)
	for i := range min(word, len(z)) {
		z[i] = 0
	}
	var carry int64
	var pending uint64 // the low bits of that word
	for at := p.limbs * rows; at > rows; at -= rows {
		carry += levels[at][j]
		limb := uint64(carry & limbMask)
		carry >>= LimbBits
		pending |= limb << (filled & 63)
		if filled += LimbBits; filled >= 64 {
			if uint(word) < uint(len(z)) {
				z[word] = pending
			}
			word, filled = word+1, filled-64
			pending = limb >> ((LimbBits - filled) & 63)
		}
	}
	carry += levels[rows][j]
	high := carry>>LimbBits + levels[0][j]
	if bits.Len64(uint64(high^high>>63)) > 62-LimbBits {
		return false
	}
	carry = high<<LimbBits + carry&limbMask
	fits := 64*word+int(filled)+bits.Len64(uint64(carry^carry>>63)) <= 64*len(z)-3
	pending |= uint64(carry) << (filled & 63)
	for carry = carry >> 1 >> ((63 - filled) & 63); word < len(z); word++ {
		if word >= 0 {
			z[word] = pending
		}
		pending, carry = uint64(carry), carry>>63
	}
	return fits
}

// Get sets z to the number whose parts are in a column of a row and of the next.
func (p *Product) Get(a *Arith, z *Ball, row, column int) {
	rad := floorError * (ldexpUp(p.err, p.Exponent()+a.point) + 1)
	if !p.read(z.words[:a.n], row, column, -a.point) || !p.read(z.words[a.n:], row+1, column, -a.point) {
		rad = math.Inf(1)
	}
	a.finish(z, rad, 0)
}
