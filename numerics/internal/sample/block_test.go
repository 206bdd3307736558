package sample

import "testing"

func TestABlockStatesItsErrors(t *testing.T) {
	b := Block{Radius: []float64{3, 5}}
	if b.RadiusOf(1, 0) != 5 || b.RadiusOf(1, 1) != 5 || b.Rounding() != 0 {
		t.Errorf("%+v has %v, %v and %v", b, b.RadiusOf(1, 0), b.RadiusOf(1, 1), b.Rounding())
	}
	b.OddShares, b.Single = []float64{0.5, 0.25}, true
	if b.RadiusOf(1, 0) != 5 || b.RadiusOf(1, 1) != 1.25 || b.Rounding() != 0x1p-24 {
		t.Errorf("%+v has %v, %v and %v", b, b.RadiusOf(1, 0), b.RadiusOf(1, 1), b.Rounding())
	}
}

func TestAWholeBlockHasEverySample(t *testing.T) {
	for _, c := range []struct {
		values                 int
		single, byStrip, whole bool
	}{
		{48, false, false, true}, {48, false, true, true}, {24, true, true, true},
		{24, false, true, false}, {49, false, true, false}, {24, true, false, false}, {48, true, true, false}, {23, true, true, false},
	} {
		if b := (Block{Rows: 3, Len: Strip, Values: make([]float64, c.values), Single: c.single, ByStrip: c.byStrip}); b.IsWhole() != c.whole {
			t.Errorf("%+v", c)
		}
	}
}
