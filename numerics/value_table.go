package numerics

import (
	"iter"
	"math"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/decimal"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/lfunction"
)

// A ValueTable holds the answer to a [ValueRequest].
type ValueTable struct {
	request ValueRequest
	labels  []uint32
	points  []Point
	rank    []int32 // the place of each label among them, for a whole modulus

	// A cell is a part of a row, in units of the last place: its lower end, shifted by cellBits, plus
	// its width. With the width isSpelled it holds a place in spelled instead.
	cells []uint64
	highs []int64 // the upper words of the cells, unless one word is expected to do

	spelled  []Interval  // one for each cell if most are expected to need it, or else appended
	spelling *sync.Mutex // guards that appending
}

const (
	cellBits  = 7
	isSpelled = 1<<cellBits - 1

	widestCell = 100 // there are two more places than digits
)

// A ValueRow is one derivative of one character at one point. Its Z is empty unless that was asked for.
type ValueRow struct {
	Label uint64
	S     Point
	Value
	Derivative int
}

// Len returns the number of rows.
func (t *ValueTable) Len() int { return len(t.cells) / t.request.parts() }

// All yields the rows by ascending label, for each label in the order of the points, and for each point by ascending derivative.
func (t *ValueTable) All() iter.Seq[ValueRow] { return t.Rows(0, t.Len()) }

// Rows yields those from one index up to another. It is safe for concurrent use.
func (t *ValueTable) Rows(first, end int) iter.Seq[ValueRow] {
	return func(yield func(ValueRow) bool) {
		orders, parts := t.request.orders(), t.request.parts()
		for i := max(first, 0); i < min(end, t.Len()); i++ {
			at := uint32(i) / uint32(orders)
			row := ValueRow{uint64(t.labels[at/uint32(len(t.points))]), t.points[at%uint32(len(t.points))], t.spell(i * parts), t.request.Derivative + i - int(at)*orders}
			if !yield(row) {
				return
			}
		}
	}
}

// spell writes the cells of a row into one string.
func (t *ValueTable) spell(first int) Value {
	var buffer [224]byte
	var ends [7]int
	text, places, cells := buffer[:0], t.request.places(), t.cells[first:first+t.request.parts()]
	for i, cell := range cells {
		ends[2*i+1] = len(text)
		if width := int64(cell & isSpelled); width != isSpelled {
			high := int64(cell) >> 63
			if t.highs != nil {
				high = t.highs[first+i]
			}
			lower := decimal.Wide{High: high >> cellBits, Low: uint64(high)<<(64-cellBits) | cell>>cellBits}
			text = lower.Append(text, places)
			ends[2*i+1] = len(text)
			text = lower.Plus(width).Append(text, places)
		}
		ends[2*i+2] = len(text)
	}
	var parts [3]Interval
	all := string(text)
	for i, cell := range cells {
		if parts[i] = (Interval{all[ends[2*i]:ends[2*i+1]], all[ends[2*i+1]:ends[2*i+2]]}); cell&isSpelled == isSpelled {
			parts[i] = t.spelled[cell>>cellBits]
		}
	}
	return Value{parts[0], parts[1], parts[2]}
}

// cellWords returns the words in a cell, or 0 if most will be spelled out. size is the logarithm of the greatest value.
func (r ValueRequest) cellWords(size float64) int {
	switch digits := float64(r.places()) + max(size, 0)/math.Ln10; {
	case digits < 16:
		return 1
	case digits < decimal.WidePlaces:
		return 2
	}
	return 0
}

// tableBytes estimates the memory of a table, and of printing it.
func (r ValueRequest) tableBytes(characters int, points, size float64) int64 {
	const perPoint, perLabel, perSpelled, perResidue = 96, 4, 96, 20
	part := 8 * float64(r.cellWords(size))
	if part == 0 {
		part = perSpelled + 2*(float64(r.places())+max(size, 0)/math.Ln10)
	}
	bytes := points*perPoint + float64(characters)*(perLabel+points*part*float64(r.parts()*r.orders()))
	if r.Label == 0 {
		bytes += perLabel * float64(r.Modulus)
	}
	if r.Label == 0 && r.Root { // for a CharacterGroup
		bytes += perResidue * float64(r.Modulus)
	}
	return int64(bytes)
}

func newValueTable(r ValueRequest, characters, points int, size float64) *ValueTable {
	t := &ValueTable{request: r, points: make([]Point, points), labels: []uint32{uint32(r.Label)}}
	rest := t.points // a root number has the point 0
	for _, p := range r.Points {
		for k, at := 0, p.speller(); k < p.Count; k++ {
			rest[k] = at(k)
		}
		rest = rest[p.Count:]
	}
	if r.Label == 0 {
		t.labels, t.rank = r.labels(), kernel.Make[int32](int(r.Modulus)+1)
		for i, label := range t.labels {
			t.rank[label] = int32(i)
		}
	}
	t.cells, t.spelling = kernel.Make[uint64](characters*points*r.orders()*r.parts()), new(sync.Mutex)
	switch r.cellWords(size) {
	case 0:
		t.spelled, t.spelling = make([]Interval, len(t.cells)), nil
	case 2:
		t.highs = kernel.Make[int64](len(t.cells))
	}
	return t
}

// labels returns those of a whole modulus.
func (r ValueRequest) labels() []uint32 {
	if !r.Imprimitive {
		return Labels(r.Modulus)
	}
	return dirichlet.Units(r.Modulus)
}

// A valueWriter fills a table, from package lfunction.
type valueWriter struct {
	table *ValueTable
	scale vecball.Vector // 10^places, in lanes
}

func newValueWriter(t *ValueTable) valueWriter {
	return valueWriter{t, vecball.New(0).Real(bigball.Int(10, 128).PowInt(min(t.request.places(), decimal.WidePlaces)))}
}

func (w valueWriter) Put(rows []lfunction.Row, more int, values, z vecball.Vector) (wide []int) {
	t, parts := w.table, w.table.request.parts()
	sources, scaled := [3]vecball.Vector{values, values, z}, [3]vecball.Vector{}
	for part := 0; part < parts && t.request.places() <= decimal.WidePlaces; part += 2 {
		scaled[part] = w.scale.Format().Convert(sources[part]).Mul(w.scale)
	}
	scaled[1] = scaled[0]
	for i, row := range rows {
		first := int(row.Point)
		if t.rank != nil {
			first += int(t.rank[row.Label]) * len(t.points)
		}
		first = (first*t.request.orders() + more) * parts
		if t.request.Root && row.Real { // W = 1, by Gauss
			t.putText(first, bigball.Int(1, 0))
			t.putText(first+1, bigball.Real{})
			continue
		}
		for part := range parts {
			exact := row.Zero || row.Real && part == 1
			if !t.pack(first+part, &scaled[part], i, part, exact) && !t.spellOut(first+part, &sources[part], i, part, exact) {
				wide = append(wide, i)
				break
			}
		}
	}
	return wide
}

// pack stores a part of a scaled element, or an exact 0, if a cell can hold it.
func (t *ValueTable) pack(cell int, scaled *vecball.Vector, i, part int, zero bool) bool {
	if scaled.Len() == 0 {
		return false
	}
	lower, width, ok := decimal.Wide{}, int64(0), true
	if !zero {
		pair, im, rad := scaled.Pairs(i)
		if part == 1 {
			pair = im
		}
		lower, width, ok = decimal.OfPair(pair[0], pair[1], rad)
	}
	high, low := lower.High<<cellBits|int64(lower.Low>>(64-cellBits)), lower.Low<<cellBits|uint64(width)
	if !ok || width > widestCell || t.highs == nil && high != int64(low)>>63 {
		return false
	}
	if t.cells[cell] = low; t.highs != nil {
		t.highs[cell] = high
	}
	return true
}

// spellOut stores it as text, if it is narrow enough.
func (t *ValueTable) spellOut(cell int, values *vecball.Vector, i, part int, zero bool) bool {
	var x bigball.Real
	if !zero {
		value := values.Big(i)
		if x = value.Re; part == 1 {
			x = value.Im
		}
	}
	if !x.Within(int(t.request.bits())) {
		return false
	}
	t.putText(cell, x)
	return true
}

func (t *ValueTable) putText(cell int, x bigball.Real) {
	text := Interval(decimal.OfBall(x, t.request.places()))
	if t.spelling == nil {
		t.cells[cell], t.spelled[cell] = uint64(cell)<<cellBits|isSpelled, text
		return
	}
	t.spelling.Lock()
	defer t.spelling.Unlock()
	t.cells[cell], t.spelled = uint64(len(t.spelled))<<cellBits|isSpelled, append(t.spelled, text)
}
