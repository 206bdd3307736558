package upsample

import (
	"math"
	"math/big"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
)

// The zeros lie a quarter into every fourth cell, the first or the last of the span among them.
func TestEndpointsAroundTheEndsOfASpan(t *testing.T) {
	for _, offset := range []float64{0.25, 3.25} {
		s, span := madeUp(func(x float64) float64 { return math.Sin((x - offset) * math.Pi / 4) })
		first, end := float64(span.First), float64(span.End)
		below := func(x float64) int32 { return int32(math.Ceil((min(max(x, first), end) - first - offset) / 4)) }
		places := []float64{first - 1, first - 0.4, first, first + 0.1, first + 0.6, first + 1, end - 1, end - 0.9, end - 0.4, end, end + 0.6, end + 1}
		for i, from := range places {
			for _, upto := range places[i+1:] {
				s.From, s.Upto = NewEndpoint(s.Grid, new(big.Rat).SetFloat64(from*s.Grid.Step)), NewEndpoint(s.Grid, new(big.Rat).SetFloat64(upto*s.Grid.Step))
				count, err := s.Scan(mustSpan(s, span.First, span.End), 0, 0)
				if err != nil || count.Open || count.Before != below(from) || count.Counted != below(upto)-below(from) {
					t.Errorf("zeros at %v, cells %v to %v: %+v, %v", offset, from, upto, count, err)
				}
			}
		}
	}
}

// Each zero lies between an endpoint and the next double, on the side of the range.
func TestARootBesideAnEndpointHoldsItsZero(t *testing.T) {
	for n := range int64(12) {
		side, cell := 1-2*(n%2), big.NewRat(880*13+1+n, 13)
		x0, _ := cell.Float64()
		s, span := madeUp(func(x float64) float64 { return math.Sin((x - x0) / 50) })
		at := cell.Mul(cell, new(big.Rat).SetFloat64(s.Grid.Step))
		zero := new(big.Rat).Add(at, new(big.Rat).SetFloat64(float64(side)*1e-40))
		if side > 0 {
			s.From = NewEndpoint(s.Grid, at)
		} else {
			s.Upto = NewEndpoint(s.Grid, at)
		}
		s.Locate, s.Oracle = true, func(_ int, t *big.Rat) (ball.Real, error) { return ball.Exact(float64(t.Cmp(zero))), nil }
		if _, err := s.Scan(mustSpan(s, span.First, span.End), 0, 0); err != nil || len(s.Roots) != 1 {
			t.Fatalf("at %v: %v, %v", at, s.Roots, err)
		}
		if r := s.Roots[0]; Ordinate(s.Grid, r.Lo.Cell, r.Lo.Z).Cmp(zero) > 0 || Ordinate(s.Grid, r.Hi.Cell, r.Hi.Z).Cmp(zero) < 0 {
			t.Errorf("the zero beside %v is not in %v", at, r)
		}
	}
}
