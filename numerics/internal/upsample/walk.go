package upsample

import (
	"math"
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/theorem"
)

const (
	parts    = 8  // into which a suspicious interval is cut
	maxDepth = 16 // of such cuts: then the places are no longer doubles

	// oracleBudget bounds the searches of one scan, as a double zero is never settled.
	oracleBudget = 300

	noCell = math.MinInt64
)

// A walk visits places from left to right, and counts where the certain sign changes.
type walk struct {
	span      *Span
	row       int
	endpoints []Endpoint // still ahead
	side
	count theorem.Count
	asked int
	err   error

	place Place // the last one with a certain sign
	sign  int

	segment                      segment
	valueRadius                  float64
	sampleRadius, midpointRadius float32

	cell       int64 // being walked, or noCell
	offset     int   // of that cell in the chunk
	expanded   bool
	polynomial polynomial
}

func (s *Scanner) begin(span *Span, row int) {
	s.span, s.row, s.endpoints, s.side = span, row, span.endpoints, span.side
	s.count, s.asked, s.err, s.sign, s.place = theorem.Count{}, 0, nil, 0, Place{Cell: noCell}
}

// walkCell goes from the start of the current cell, already seen, to its end. It
// takes the signs that are known at the midpoint and there.
func (s *Scanner) walkCell(isSuspect bool, middle, end int) {
	if isSuspect {
		s.explore(-1, 1, 1)
	}
	if middle == 0 {
		middle = signOf(s.valueAt(0), s.valueRadius)
	}
	s.visit(0, middle)
	if isSuspect {
		s.explore(0, 1, 1)
	}
	s.visit(1, end)
}

// explore visits places inside (z, z+width), and goes deeper where suspicious.
func (s *Scanner) explore(z, width float64, depth int) {
	var (
		values [parts + 3]float64 // one more on each side, for the curvature
		signs  [parts + 3]int
	)
	step := width / parts
	s.evaluate(&values, z-step, step)
	hidden := 0
	for i := 1; i <= parts+1; i++ {
		if signs[i] = signOf(values[i], s.valueRadius); signs[i] == 0 {
			hidden++
		}
	}
	switch {
	case hidden > 0 && s.Effort == Exhaustive && s.asked < oracleBudget:
		for i := range values {
			values[i], signs[i] = s.askOracle(Ordinate(s.Grid, s.cell, z+float64(i-1)*step))
		}
		s.asked += len(values)
	case hidden > parts:
		return
	}
	bend := math.Abs(values[0] - 2*values[1] + values[2])
	for i := 1; i <= parts; i++ {
		at := z + float64(i-1)*step
		if i > 1 {
			s.visit(at, signs[i])
		}
		next := math.Abs(values[i] - 2*values[i+1] + values[i+2])
		suspect := math.Abs(values[i])+math.Abs(values[i+1]) < suspicion*(bend+next)
		if suspect && depth < maxDepth {
			s.explore(at, step, depth+1)
		}
		bend = next
	}
}

// visit passes any endpoints before z in the current cell, and then z itself.
func (s *Scanner) visit(z float64, sign int) {
	for len(s.endpoints) > 0 && s.endpoints[0].Cell == s.cell && s.endpoints[0].below < z {
		s.passEndpoint(s.endpoints[0])
	}
	if z == 1 {
		s.takeSign(Place{s.cell + 1, -1}, sign)
	} else {
		s.takeSign(Place{s.cell, z}, sign)
	}
}

// passEndpoint needs a certain sign at the endpoint, to split the count there.
func (s *Scanner) passEndpoint(m Endpoint) {
	sign := signOf(s.valueAt(m.z), s.valueRadius)
	if sign == 0 {
		_, sign = s.askOracle(m.T)
	}
	if sign == 0 {
		s.count.Open = true
	} else {
		s.takeSign(Place{m.Cell, m.above}, sign)
		s.place.Z = m.below
	}
	s.endpoints, s.side = s.endpoints[1:], s.passed()
}

// needSignAt needs a certain sign at an end of the span, to join the counts there.
func (s *Scanner) needSignAt(end Place) {
	if s.place == end {
		return
	}
	s.cell = noCell
	_, sign := s.askOracle(Ordinate(s.Grid, end.Cell, end.Z))
	s.takeSign(end, sign)
	s.count.Open = s.count.Open || sign == 0
}

func (s *Scanner) askOracle(t *big.Rat) (value float64, sign int) {
	if s.err != nil {
		return 0, 0
	}
	z, err := s.Oracle(s.row, t)
	if s.err = err; err != nil {
		return 0, 0
	}
	return z.Mid, z.Sign()
}

// takeSign takes the sign at the next place; 0 tells nothing.
func (s *Scanner) takeSign(place Place, sign int) {
	if sign == 0 {
		return
	}
	if sign == -s.sign {
		left, right := 2*(s.place.Cell-s.span.First), 2*(place.Cell-s.span.First)
		s.record(1, left+int64(math.Floor(s.place.Z))+1, right+int64(math.Ceil(place.Z))+1)
		if s.Locate && s.counting {
			s.addRoot(s.place, place, sign)
		}
	}
	s.place, s.sign = place, sign
}

func (s *Scanner) record(changes int32, left, right int64) {
	s.count.Changes += changes
	s.count.Left += left
	s.count.Right += right
	s.addChanges(&s.count, changes)
}

// expand sets the polynomial of the current cell.
func (s *Scanner) expand() {
	if !s.expanded {
		kernel.MatMul(s.polynomial[:], degree+1, s.samples[s.offset+Margin-reach+1:], 0, 1, s.Filter.coefficients[:], 1)
		s.expanded = true
	}
}
