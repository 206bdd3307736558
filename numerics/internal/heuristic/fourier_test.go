package heuristic

import (
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/upsample"
)

func spec(modulus uint64, from, height float64) Spec {
	_, grid := upsample.Coarse.Design(modulus, height)
	cell := func(t float64) int64 { return int64(t/grid.Step) / 16 * 16 }
	return Spec{Shape: family.WholeShape(modulus), Grid: grid, First: cell(from) - upsample.Margin, End: cell(height) + upsample.Margin, Algorithm: Auto}
}

func TestFourierTakesLongRanges(t *testing.T) {
	for _, c := range []struct {
		Spec
		want Algorithm
	}{{spec(1, 0, 3e12), Fourier}, {spec(3, 0, 3e7), Fourier}, {spec(1, 1e13, 1e13+1e3), Fourier}, {spec(1, 1e13, 1e13+50), Window}, {spec(100003, 0, 1000), Hurwitz}} {
		layout, err := c.Choose()
		if err != nil {
			t.Fatal(err)
		}
		if got, _, _ := layout.Block(layout.Blocks() - 1); got != c.want {
			t.Errorf("modulus %d up to %g ends with %s, want %s", c.Grid.Modulus, c.Grid.At(c.End), got, c.want)
		}
	}
}

func TestFourierRunsJoinAndFit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 13))
	for i := range 60 {
		modulus := []uint64{1, 3, 4, 5, 29, 101}[i%6]
		height := float64(1e4 + random.Int64N(min(1e14, 1e15/int64(modulus))>>random.IntN(34)))
		s := spec(modulus, height*float64(random.IntN(3))*random.Float64()/2, height)
		s.Algorithm, s.Memory = []Algorithm{Auto, Fourier}[i/6%2], 200<<20<<random.IntN(4)
		layout, err := s.Choose()
		if err != nil {
			t.Fatal(err)
		}
		next := s.First
		for _, r := range layout.runs {
			if r.first != next || r.end <= r.first || r.length%blockUnit != 0 || (r.end < s.End && (r.end-r.first)%blockUnit != 0) {
				t.Fatalf("%+v: the runs are %+v", s, layout.runs)
			}
			next = r.end
		}
		if next != s.End || (s.Algorithm == Auto && !s.fits(layout)) {
			t.Errorf("%+v: got %+v", s, layout)
		}
	}
}
