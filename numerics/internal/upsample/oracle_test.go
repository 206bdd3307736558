package upsample

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
)

// oracleOf answers for one row with the exact value at cell number x, and fails for any other.
func oracleOf(s *Scanner, only int, y func(x float64) float64) {
	s.Oracle = func(row int, t *big.Rat) (ball.Real, error) {
		if row != only {
			return ball.Real{}, fmt.Errorf("row %d is asked for", row)
		}
		at, _ := t.Float64()
		return ball.Exact(y(at / s.Grid.Step)), nil
	}
}

// The dip between the two zeros is far within the radius, so only the oracle can show it, and only if asked at the right places.
func TestTheOracleSeparatesAPair(t *testing.T) {
	for centre := 900.03; centre < 901; centre += 0.19 {
		const gap = 0.004
		y := func(x float64) float64 { return math.Cos(gap/2/30) - math.Cos((x-centre)/30) }
		s, span := madeUp(y)
		s.Effort, s.Locate = Exhaustive, true
		oracleOf(s, 0, y)
		if count, err := s.Scan(span, 0, 0); err != nil || count.Changes != 2 || count.Open {
			t.Fatalf("around %v: %+v, %v", centre, count, err)
		}
		for _, root := range s.Roots {
			if lo, hi := cellNumber(root.Lo), cellNumber(root.Hi); y(lo)*y(hi) >= 0 {
				t.Errorf("around %v: no change from %v to %v", centre, lo, hi)
			}
		}
	}
}

// The last row has a zero just beside an end of the span or of the range, on either side.
func TestTheOracleDecidesAtTheEnds(t *testing.T) {
	const cells, from, upto = laneRunCells, 20.3, 70.6
	for _, place := range []float64{0, from, upto, cells} {
		for _, offset := range []float64{-1e-9, 1e-9} {
			zero := place + offset
			c := crowd{rows: 5, cells: cells, radius: noise, y: func(row int, x float64) float64 {
				if row < 4 {
					return 1
				}
				return math.Sin((x - zero) / 50)
			}}
			s := c.scanner()
			s.From, s.Upto = NewEndpoint(s.Grid, big.NewRat(10*start+10*from, 80)), NewEndpoint(s.Grid, big.NewRat(10*start+10*upto, 80))
			oracleOf(s, 4, func(x float64) float64 { return x - start - zero })
			counts, _, err := c.count(s, c.span(s))
			got := counts[4]
			if err != nil || got.Open || (got.Changes == 1) != (0 < zero && zero < cells) || (got.Before == 1) != (0 < zero && zero < from) ||
				(got.Counted == 1) != (from < zero && zero < upto) || got.Changes == 1 && (float64(got.Left) > 2*zero || float64(got.Right) < 2*zero) {
				t.Errorf("a zero at %v: %+v, %v", zero, got, err)
			}
		}
	}
}

func TestAFailureOfTheOracleIsReported(t *testing.T) {
	c := crowd{rows: 5, cells: laneRunCells, radius: noise, y: func(_ int, x float64) float64 { return math.Sin(x / 50) }}
	s := c.scanner()
	oracleOf(s, 0, func(float64) float64 { return 1 })
	if _, row, err := c.count(s, c.span(s)); err == nil || row != 1 {
		t.Errorf("row %d, %v", row, err)
	}
}

// The sign is hidden at both ends of the span and of the range. The oracle decides all but one, and no later answer makes up for that.
func TestOneUndecidedSignLeavesTheCountOpen(t *testing.T) {
	places := []float64{0, 32, 64, laneRunCells}
	for _, undecided := range append(places, -1) {
		c := crowd{rows: 5, cells: laneRunCells, radius: noise, y: func(_ int, x float64) float64 { return math.Sin(x * math.Pi / 32) }}
		s := c.scanner()
		s.From, s.Upto = NewEndpoint(s.Grid, big.NewRat(start+32, 8)), NewEndpoint(s.Grid, big.NewRat(start+64, 8))
		s.Oracle = func(_ int, t *big.Rat) (ball.Real, error) {
			if at, _ := t.Float64(); 8*at-start == undecided {
				return ball.Hull(-1, 1), nil
			}
			return ball.Exact(1), nil
		}
		counts, _, err := c.count(s, c.span(s))
		scanned, scanErr := s.Scan(c.span(s), 0, 0)
		if want := undecided >= 0; err != nil || scanErr != nil || counts[4].Open != want || scanned.Open != want {
			t.Errorf("undecided at %v: %+v and %+v (%v, %v)", undecided, counts[4], scanned, err, scanErr)
		}
	}
}
