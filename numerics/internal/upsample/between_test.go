package upsample

import (
	"math"
	"math/big"
	"testing"
)

// magnified is more than the radius of a sample, but no more than errors of
// that size can add up to between samples (TestSampleRadius).
const magnified = 1.5 * noise

func TestBetweenSamplesNoChangeWithinTheGreaterRadius(t *testing.T) {
	for dip := 1.0 / 16; dip < 1; dip += 1.0 / 16 {
		s, span := madeUp(func(x float64) float64 { return 1 - math.Cos((x-dip)*math.Pi/4) - magnified })
		for _, s.Effort = range []Effort{Routine, Dense, Exhaustive} {
			if count, err := s.Scan(span, 0, 0); err != nil || count.Changes != 0 || count.Open {
				t.Errorf("dips at %v, effort %d: %+v, %v", dip, s.Effort, count, err)
			}
		}
	}
}

func TestBetweenSamplesAnEndpointNeedsTheGreaterRadius(t *testing.T) {
	const at = 882.1
	s, span := madeUp(func(x float64) float64 { return math.Sin((x-at)/3) + magnified })
	s.Upto = NewEndpoint(s.Grid, new(big.Rat).SetFloat64(at*s.Grid.Step))
	if count, err := s.Scan(mustSpan(s, span.First, span.End), 0, 0); err != nil || !count.Open {
		t.Errorf("%+v, %v", count, err)
	}
}
