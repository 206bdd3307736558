package upsample

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// noise is the radius of the made-up samples below, and far above every other error.
const noise = 1e-6

// madeUp returns a scanner of two segments of cells, with samples of y at cell number x.
func madeUp(y func(x float64) float64) (*Scanner, *Span) {
	f := &family.Family{Shape: family.Shape{Modulus: 1000003, Rows: 1}}
	grid := sampletest.Grid(f, 1000, 0.125, 1)
	block := sampletest.Block(f, grid, 100, 2*segmentCells+2*Margin)
	for j := range block.Values {
		block.Values[j], block.Radius[j/sample.Strip] = y(float64(block.First+int64(j))), noise
	}
	s := NewScanner(Options{
		Filter: widthFour(), Grid: grid, From: Endpoint{Cell: -1}, Upto: Endpoint{Cell: math.MaxInt64},
		Oracle: func(int, *big.Rat) (ball.Real, error) { return ball.Exact(-1).Widen(2), nil },
	}, nil, block)
	return s, mustSpan(s, block.First+Margin, block.First+Margin+2*segmentCells)
}

// The samples dip below 0 every eighth cell, but by less than their radius. So
// the function may be positive throughout, wherever in a cell the dips lie. So may its negative be negative.
func TestNoChangeWithinTheRadius(t *testing.T) {
	for dip := 0.0; dip < 4; dip += 1.0 / 16 {
		for _, effort := range []Effort{Routine, Dense, Exhaustive} {
			for _, sign := range []float64{1, -1} {
				s, span := madeUp(func(x float64) float64 { return sign * (1 - math.Cos((x-dip)*math.Pi/4) - 0.9*noise) })
				s.Effort = effort
				if count, err := s.Scan(span, 0, 0); err != nil || count.Changes != 0 || count.Open != (dip == 0) {
					t.Errorf("dips at %v, effort %d, sign %v: %+v, %v", dip, effort, sign, count, err)
				}
			}
		}
	}
}

func TestAHiddenSignAtAnEndOrAnEndpointLeavesTheCountOpen(t *testing.T) {
	for name, c := range map[string]struct{ zero, endpoint float64 }{"start": {0, 50.1}, "end": {2 * segmentCells, 50.1}, "endpoint": {50.1, 50.1}} {
		for _, isFrom := range []bool{false, true} {
			s, span := madeUp(func(x float64) float64 { return math.Sin((x-832-c.zero)/3) + 0.9*noise })
			endpoint := NewEndpoint(s.Grid, new(big.Rat).SetFloat64((832+c.endpoint)*s.Grid.Step))
			if isFrom {
				s.From = endpoint
			} else {
				s.Upto = endpoint
			}
			if count, err := s.Scan(mustSpan(s, 832, span.End), 0, 0); err != nil || !count.Open {
				t.Errorf("a zero at the %s: %+v, %v", name, count, err)
			}
		}
	}
}

func TestAHopelessRadiusLeavesTheCountOpen(t *testing.T) {
	s, span := madeUp(math.Sin)
	s.current.Radius[0] = 1
	if count, err := s.Scan(mustSpan(s, span.First, span.End), 0, 0); err != nil || !count.Open {
		t.Errorf("%+v, %v", count, err)
	}
}

// The samples are those of a sine, moved by nearly their radius. Its zeros are multiples of 3π.
func TestRootsAllowForTheRadius(t *testing.T) {
	for _, shift := range []float64{-0.9 * noise, 0.9 * noise} {
		s, span := madeUp(func(x float64) float64 { return math.Sin(x/3) + shift })
		s.Locate = true
		if _, err := s.Scan(span, 0, 0); err != nil || len(s.Roots) < 10 {
			t.Fatalf("%d roots, %v", len(s.Roots), err)
		}
		for _, root := range s.Roots {
			lo, hi := float64(root.Lo.Cell)+(root.Lo.Z+1)/2, float64(root.Hi.Cell)+(root.Hi.Z+1)/2
			if math.Sin(lo/3)*math.Sin(hi/3) >= 0 {
				t.Errorf("no zero in [%v, %v]", lo, hi)
			}
		}
	}
}

func TestAnEndpointLiesBetweenItsDoubles(t *testing.T) {
	grid := sample.Grid{Step: 0.1875}
	for n := range int64(50) {
		at := big.NewRat(1000+n, 7)
		m := NewEndpoint(grid, at)
		if Ordinate(grid, m.Cell, m.below).Cmp(at) > 0 || Ordinate(grid, m.Cell, m.above).Cmp(at) < 0 {
			t.Errorf("%v: %+v", at, m)
		}
	}
}

// split returns a scanner of two blocks that follow each other.
func split(s *Scanner) *Scanner {
	b, half := *s.current, s.current.Len/2
	previous := sample.Block{First: b.First, Len: half, Rows: 1, Values: b.Values[:half], Radius: b.Radius[:half/sample.Strip]}
	b.First, b.Len, b.Values, b.Radius = b.First+int64(half), half, b.Values[half:], b.Radius[half/sample.Strip:]
	return NewScanner(s.Options, &previous, &b)
}

func TestASpanTakesTheWorstOfItsSamples(t *testing.T) {
	for strip := range (2*segmentCells + 2*Margin) / sample.Strip {
		s, span := madeUp(math.Sin)
		s.current.Radius[strip] = 1
		s = split(s)
		[]*sample.Block{s.previous, s.current}[strip%2].Spill = 1
		if r := mustSpan(s, span.First, span.End).radii[0].sample; r.base < 1 || r.slope < 1 {
			t.Errorf("strip %d: %+v", strip, r)
		}
	}
}

// A span that is long and starts beside ζ's pole has its worst aliasing at the
// top, and its worst residue at the bottom.
func TestASpanTakesTheWorstOfItsOrdinates(t *testing.T) {
	for _, c := range []struct {
		modulus uint64
		step    float64
	}{{1, 0.25}, {3, 0.875}} {
		f := &family.Family{Shape: family.Shape{Modulus: c.modulus, Rows: 1}}
		grid := sampletest.Grid(f, 100, c.step, 1)
		s := NewScanner(Options{Filter: widthFour(), Grid: grid}, nil, sampletest.Block(f, grid, -grid.At(Margin), 512+2*Margin))
		span := mustSpan(s, 0, 512)
		for parity, radii := range span.radii {
			for _, at := range []float64{0, grid.At(512)} {
				if want := s.Filter.residual(grid, parity, at, at).value; radii.value.base < 0.9*want {
					t.Errorf("modulus %d, parity %d: the radius is %g, and %g at %v alone", c.modulus, parity, radii.value.base, want, at)
				}
			}
		}
	}
}

func TestNoSpanWithoutItsSamples(t *testing.T) {
	whole, span := madeUp(math.Sin)
	apart := split(whole)
	apart.previous.First -= sample.Strip
	noRowsBelow, noRowsAbove := split(whole), split(whole)
	noRowsBelow.previous.Rows, noRowsAbove.current.Rows = 0, 0
	for name, c := range map[string]struct {
		scanner    *Scanner
		first, end int64
	}{
		"too low":         {whole, span.First - sample.Strip, span.End},
		"too high":        {whole, span.First, span.End + sample.Strip},
		"off the strips":  {whole, span.First + 1, span.End},
		"empty":           {whole, span.First, span.First},
		"no rows below":   {noRowsBelow, span.First, span.End},
		"no rows above":   {noRowsAbove, span.First, span.End},
		"blocks not next": {apart, span.First, span.End},
	} {
		if _, err := c.scanner.Span(c.first, c.end); !errors.Is(err, ErrNoSamples) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
