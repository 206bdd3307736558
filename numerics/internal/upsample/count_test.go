package upsample

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/theorem"
)

// start is the first cell of the made-up rows below.
const start = 832

// A crowd describes made-up rows. Two blocks hold them, which meet Margin cells into the span.
type crowd struct {
	rows, cells int
	single      [2]bool
	radius      float64
	y           func(row int, x float64) float64 // at cell number start + x
}

// eachLoad has the ways in which samples reach the lanes.
var eachLoad = [][2]bool{{true, true}, {false, false}, {true, false}, {false, true}}

func (c crowd) block(first, length int, single bool) *sample.Block {
	b := &sample.Block{
		First: int64(start + first), Len: length, Rows: c.rows, Single: single, ByStrip: single,
		Values: kernel.Alloc(c.rows * length), Radius: make([]float64, length/sample.Strip),
	}
	if single {
		b.Values = b.Values[:len(b.Values)/2]
	}
	for row := range c.rows {
		for j := range length {
			if y := c.y(row, float64(first+j)); single {
				b.Singles(row, j)[0][j%sample.Strip] = float32(y)
			} else {
				b.Values[row*length+j] = y
			}
			b.Radius[j/sample.Strip] = c.radius
		}
	}
	return b
}

func (c crowd) scanner() *Scanner {
	return NewScanner(Options{
		Filter: widthFour(), Grid: sample.Grid{Envelope: envelope.New(1000003, 1000), Step: 0.125}, From: Endpoint{Cell: -1}, Upto: Endpoint{Cell: math.MaxInt64},
		Oracle: func(int, *big.Rat) (ball.Real, error) { return ball.Exact(-1).Widen(2), nil },
	}, c.block(-Margin, 2*Margin, c.single[0]), c.block(Margin, c.cells, c.single[1]))
}

// count takes the first half of the rows as even. It starts from counts that are not zero.
func (c crowd) count(s *Scanner, span *Span) (counts []theorem.Count, row int, err error) {
	counts = make([]theorem.Count, c.rows)
	for row := range counts {
		counts[row].Changes = 99
	}
	for first := 0; first < c.rows && err == nil; first += CountRows {
		row, err = s.Count(span, Rows{first, c.rows / 2, counts[first:min(first+CountRows, c.rows)]})
	}
	return counts, row, err
}

func (c crowd) span(s *Scanner) *Span { return mustSpan(s, start, start+int64(c.cells)) }

func (c crowd) mustCount(t *testing.T) []theorem.Count {
	t.Helper()
	s := c.scanner()
	counts, _, err := c.count(s, c.span(s))
	if err != nil {
		t.Fatal(err)
	}
	return counts
}

// A product of two waves has known zeros, some of them very close. Each must be counted on its
// side of the endpoints, and the sums of the ends must hold that of the zeros, closely.
func TestCountFindsKnownZeros(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for trial := range 60 {
		c := crowd{rows: []int{1, 3, 16, 37}[trial%4], cells: sample.Strip * (1 + random.IntN(50)), single: eachLoad[trial/4%4], radius: 1e-12}
		waves := make([][2]struct{ rate, phase float64 }, c.rows)
		for i := range 2 * c.rows {
			waves[i/2][i%2].rate, waves[i/2][i%2].phase = 0.05+random.Float64()/8, random.Float64()
		}
		c.y = func(row int, x float64) float64 {
			w := waves[row]
			return math.Sin(math.Pi*(w[0].rate*x+w[0].phase)) * math.Sin(math.Pi*(w[1].rate*x+w[1].phase))
		}
		s := c.scanner()
		from, upto := float64(c.cells)*(random.Float64()-0.3), float64(c.cells)*(random.Float64()+0.3)
		from, upto = min(from, upto), max(from, upto)
		s.From, s.Upto = NewEndpoint(s.Grid, new(big.Rat).SetFloat64((start+from)/8)), NewEndpoint(s.Grid, new(big.Rat).SetFloat64((start+upto)/8))
		counts, _, err := c.count(s, c.span(s))
		if err != nil {
			t.Fatal(err)
		}
		for row, got := range counts {
			want, sum, closest := theorem.Count{Left: got.Left, Right: got.Right}, 0.0, 1.0
			for i, w := range waves[row] {
				for n := math.Ceil(w.phase); (n-w.phase)/w.rate < float64(c.cells); n++ {
					zero, other := (n-w.phase)/w.rate, waves[row][1-i]
					closest = min(closest, math.Abs(math.Remainder(other.rate*zero+other.phase, 1)))
					want.Changes, sum = want.Changes+1, sum+2*zero
					side{zero <= from, zero > from && zero <= upto}.addChanges(&want, 1)
				}
			}
			if closest < 1e-3 { // the rounding of the samples may hide that pair
				continue
			}
			if got != want || !(float64(got.Left) <= sum && sum <= float64(got.Right)) || got.Right-got.Left > int64(got.Changes)+4 {
				t.Fatalf("trial %d, row %d: %+v; want %+v, around %v", trial, row, got, want, sum)
			}
		}
	}
}

// One pair of zeros lies in one cell, so the sums of the ends are those of a subdivision or a walk.
func TestCountPlacesAPair(t *testing.T) {
	for _, gap := range []float64{0.01, 0.15, 0.3} {
		centre := func(row int) float64 { return 150 + float64(row)/64 }
		c := crowd{rows: 64, cells: 256, radius: 1e-12, y: func(row int, x float64) float64 {
			return math.Cos(gap/2/30) - math.Cos((x-centre(row))/30)
		}}
		for row, got := range c.mustCount(t) {
			if sum := 4 * centre(row); got.Changes != 2 || !(float64(got.Left) < sum && sum < float64(got.Right)) || got.Right-got.Left > 2 {
				t.Errorf("a gap of %v around %v: %+v", gap, centre(row), got)
			}
		}
	}
}

// The samples dip below 0 every eighth cell, but by less than their radius. So
// the function may be positive throughout, wherever in a cell the dips lie.
func TestCountHasNoChangeWithinTheRadius(t *testing.T) {
	for _, single := range eachLoad {
		for _, radius := range []float64{noise, 1e-4} {
			c := crowd{rows: 128, cells: laneRunCells + segmentCells, single: single, radius: radius, y: func(row int, x float64) float64 {
				return 1 - math.Cos((x-float64(row)/16)*math.Pi/4) - 0.9*radius
			}}
			for row, count := range c.mustCount(t) {
				if count.Changes != 0 || count.Open != (row == 0) {
					t.Errorf("single %v, dips at %v: %+v", single, float64(row)/16, count)
				}
			}
		}
	}
}

// One row rises through 0 at one place, within the radius. At an end that leaves
// the count open; elsewhere the change may lie on either side.
func TestCountWithAHiddenSign(t *testing.T) {
	const cells = 4 * laneRunCells
	for _, rows := range []int{2, 5, 21} {
		for _, zero := range []float64{0, 1, 70.5, laneRunCells, cells - 1, cells} {
			c := crowd{rows: rows, cells: cells, radius: noise, y: func(row int, x float64) float64 {
				if row != rows-1 {
					return 1
				}
				return math.Sin((x-zero)/200) + 0.9*noise
			}}
			want := theorem.Count{Changes: 1, Counted: 1, Left: int64(2*zero) - 1, Right: int64(2*zero) + 1}
			if zero == 0 || zero == cells {
				want = theorem.Count{Open: true}
			}
			if counts := c.mustCount(t); counts[rows-1] != want || counts[0] != (theorem.Count{}) {
				t.Errorf("%d rows, a zero at %v: %+v", rows, zero, counts[rows-1])
			}
		}
	}
}

// byParity counts rows of very different sizes. The radii of the odd ones are 6e-5 of their largest sample.
func byParity(t *testing.T, c crowd, endpoint float64) (even, odd []theorem.Count) {
	t.Helper()
	y := c.y
	c.y = func(row int, x float64) float64 { return math.Ldexp(y(row, x), 3*row) }
	s := c.scanner()
	s.Upto = NewEndpoint(s.Grid, new(big.Rat).SetFloat64((start+endpoint)/8))
	span := c.span(s)
	r := &span.radii[1]
	for _, r := range []*radius{&r.sample, &r.value, &r.midpoint, &r.interior} {
		r.slope += 6e-5
	}
	span.parts = s.cut(span)
	counts, _, err := c.count(s, span)
	if err != nil {
		t.Fatal(err)
	}
	return counts[:c.rows/2], counts[c.rows/2:]
}

// The rows dip below 0: at a sample, a midpoint, a quarter, an eighth or in between. Only
// the radius of an odd row hides that, and only with the row's own largest sample.
func TestCountTakesThePeakAndTheParity(t *testing.T) {
	for _, single := range eachLoad[:2] {
		for _, c := range []struct {
			rows, cells, period, apart int
			endpoint                   float64
			changes                    int32
		}{
			{16, laneRunCells, 16, 5, 999, 16},
			{16, laneRunCells, 16, 5, 41, 16},
			{2, laneRunCells, 16, 5, 999, 16}, // too few for a lanewise scan
			{16, sample.Strip, 64, 0, 999, 1}, // only at the first sample
		} {
			for _, part := range []float64{0, 0.5, 0.25, 0.125, 0.0625}[:1+min(c.apart, 4)] {
				even, odd := byParity(t, crowd{rows: c.rows, cells: c.cells, single: single, y: func(row int, x float64) float64 {
					dip := part + float64(c.apart/2+row*c.apart%11)
					return 100*(1-math.Cos((x-dip)*2*math.Pi/float64(c.period))) - 4e-3
				}}, c.endpoint)
				for i := range even {
					if even[i].Changes != c.changes || odd[i].Changes != 0 {
						t.Errorf("single %v, %+v, dips at %v: %+v if even, %+v if odd", single, c, part, even[i], odd[i])
					}
				}
			}
		}
	}
}

func TestAnEndpointTakesThePeakAndTheParity(t *testing.T) {
	const endpoint = 50.25
	even, odd := byParity(t, crowd{rows: 16, cells: laneRunCells, y: func(_ int, x float64) float64 { return 100*math.Sin((x-endpoint)/50) + 2e-3 }}, endpoint)
	for i := range even {
		if even[i].Open || even[i].Counted != 1 || !odd[i].Open {
			t.Errorf("%+v if even, %+v if odd", even[i], odd[i])
		}
	}
}

// The peak of a run covers every sample within reach, at both ends.
func TestThePeakOfALaneRun(t *testing.T) {
	for _, single := range eachLoad {
		c := crowd{rows: 16, cells: laneRunCells, single: single, y: func(row int, x float64) float64 { return 1000 + float64(row-8)*x }}
		s := c.scanner()
		if _, _, err := c.count(s, c.span(s)); err != nil {
			t.Fatal(err)
		}
		for row, peak := range s.lanewise.peaks {
			if want := max(math.Abs(c.y(row, -Margin)), math.Abs(c.y(row, laneRunCells+Margin-1))); peak != want {
				t.Errorf("single %v, row %d: the peak is %v, not %v", single, row, peak, want)
			}
		}
	}
}

// No row dips at a sample, and the dips are within the radius of every other look.
func TestCountBetweenSamples(t *testing.T) {
	c := crowd{rows: 16, cells: laneRunCells, y: func(row int, x float64) float64 { return 1 - math.Cos((x-60-float64(row%15+1)/16)/40) - 1e-7 }}
	s := c.scanner()
	span := c.span(s)
	for i := range span.radii {
		r := &span.radii[i]
		r.sample, r.value, r.midpoint, r.interior = radius{}, radius{base: 2e-7}, radius{base: 1e-4}, radius{base: 1e-5}
	}
	counts, _, err := c.count(s, span)
	for row, count := range counts {
		if err != nil || count.Changes != 0 {
			t.Errorf("row %d: %+v, %v", row, count, err)
		}
	}
}

// Each row has one zero near the endpoint, or a pair around it that no curvature betrays to the kernel.
func TestCountSplitsAtAnEndpoint(t *testing.T) {
	for _, at := range []float64{48, 50.25, 50.5, 50.75, 63.99} {
		for _, single := range eachLoad[:2] {
			offsets := []float64{-3, -0.6, -0.3, -0.01, -1e-3, -1e-6, 1e-6, 1e-3, 0.01, 0.3, 0.6, 3}
			c := crowd{rows: len(offsets), cells: laneRunCells, single: single, radius: noise, y: func(row int, x float64) float64 {
				return math.Sin((x - at - offsets[row]) / 50)
			}}
			for _, isFrom := range []bool{false, true} {
				s := c.scanner()
				endpoint := NewEndpoint(s.Grid, new(big.Rat).SetFloat64((start+at)/8))
				if isFrom {
					s.From = endpoint
				} else {
					s.Upto = endpoint
				}
				counts, _, err := c.count(s, c.span(s))
				for row, got := range counts {
					below := offsets[row] < 0
					if open := math.Abs(offsets[row]) < 1e-5; err != nil || got.Open != open || got.Changes != 1 ||
						!open && ((got.Before == 1) != (isFrom && below) || (got.Counted == 1) != (isFrom != below)) {
						t.Errorf("a zero %v from the endpoint %v, from %t: %+v, %v", offsets[row], at, isFrom, got, err)
					}
				}
			}
		}
	}
}

// A pair of zeros straddles the midpoint of the endpoint's cell.
func TestCountSplitsAPairAtAnEndpoint(t *testing.T) {
	c := crowd{rows: 4, cells: sample.Strip, y: func(_ int, x float64) float64 { return (x - 5.2) * (x - 5.8) }}
	for tenths, want := range map[int64]int32{51: 0, 53: 1, 55: 1, 57: 1, 59: 2} {
		s := c.scanner()
		s.Upto = NewEndpoint(s.Grid, big.NewRat(10*start+tenths, 80))
		if counts, _, err := c.count(s, c.span(s)); err != nil || counts[0].Changes != 2 || counts[0].Counted != want || s.lanewise.failed&1 != 0 {
			t.Errorf("up to %d tenths: %+v, %v", tenths, counts[0], err)
		}
	}
}

func TestCountWithTwoEndpointsInAStrip(t *testing.T) {
	c := crowd{rows: 8, cells: laneRunCells, y: func(_ int, x float64) float64 { return math.Cos(x * math.Pi / 4.4) }}
	s := c.scanner()
	s.From, s.Upto = NewEndpoint(s.Grid, big.NewRat(start+20, 8)), NewEndpoint(s.Grid, big.NewRat(start+30, 8))
	if counts, _, err := c.count(s, c.span(s)); err != nil || counts[0].Before != 5 || counts[0].Counted != 2 {
		t.Errorf("%+v, %v", counts[0], err)
	}
}

// The weights at the endpoint are turned, so that its sign alone shows a pair. Only a scan may count that.
func TestAnEndpointBetweenEqualSignsIsScanned(t *testing.T) {
	c := crowd{rows: 4, cells: sample.Strip, y: func(int, float64) float64 { return 1 }}
	s := c.scanner()
	s.Upto = NewEndpoint(s.Grid, big.NewRat(8*start+10, 64))
	span := c.span(s)
	for k := range span.parts[0].endpointFilter.weights {
		span.parts[0].endpointFilter.weights[k][0] *= -1
	}
	if counts, _, err := c.count(s, span); err != nil || counts[0] != (theorem.Count{}) {
		t.Errorf("%+v, %v", counts[0], err)
	}
}

func TestCountHasTheGuard(t *testing.T) {
	for _, single := range eachLoad {
		for _, bad := range []float64{1e-4, math.NaN(), math.Inf(1)} {
			for moved := 0.0; moved <= 2*laneRunCells; moved += 8 {
				c := crowd{rows: 19, cells: 2 * laneRunCells, single: single}
				want := int(moved) % c.rows
				c.y = func(row int, x float64) float64 {
					if row == want && x == moved {
						return math.Cos(x/3) + bad
					}
					return math.Cos(x / 3)
				}
				s := c.scanner()
				if _, row, err := c.count(s, c.span(s)); !errors.Is(err, ErrNotSmooth) || row != want {
					t.Fatalf("single %v, sample %v of row %d moved by %v: row %d, %v", single, moved, want, bad, row, err)
				}
			}
		}
	}
}

func TestCountRefusesTooManyRows(t *testing.T) {
	c := crowd{rows: CountRows + 1, cells: segmentCells, y: func(int, float64) float64 { return 1 }}
	s := c.scanner()
	if _, err := s.Count(c.span(s), Rows{Counts: make([]theorem.Count, c.rows)}); err == nil {
		t.Error("they were counted")
	}
}

func TestCountWithAHopelessRadius(t *testing.T) {
	for row, count := range (crowd{rows: 16, cells: laneRunCells, radius: 0.01, y: func(int, float64) float64 { return 1 }}).mustCount(t) {
		if !count.Open {
			t.Errorf("row %d: %+v", row, count)
		}
	}
}
