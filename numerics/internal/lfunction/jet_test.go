package lfunction

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/vecball"
)

func TestAScaleThatUnderflowsGivesNoExactZero(t *testing.T) {
	f := vecball.New(300)
	scaled := newJet(3, func(int) vecball.Vector { return f.One() }).at(0x1p-600)
	if first, second := scaled[1].Ball(0).Re, scaled[2].Ball(0).Re; first.Mid != 0x1p-600 || second.Rad < math.MaxFloat64 {
		t.Errorf("2^-600 is %v, and its square %v", first, second)
	}
}
