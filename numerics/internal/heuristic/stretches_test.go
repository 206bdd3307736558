package heuristic

import (
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/turing"
)

func TestStretchesAndBlocksTileTheRange(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 300 {
		shape := family.WholeShape(1 + 2*random.Uint64N(1<<random.IntN(15)))
		grid := sample.Grid{Envelope: envelope.New(shape.Modulus, 1000), Step: 0.1875, Tolerance: 1e-9}
		upto := random.Int64N(1 << random.IntN(18))
		from := random.Int64N(upto+1) * random.Int64N(2)
		s := Cut(grid, shape.Rows, from, upto, Use(random.IntN(3)))
		if s.Body > from || s.Top <= upto || (s.Start == s.Body && s.Start != 0) {
			t.Fatalf("%d..%d: %+v", from, upto, s)
		}
		for cell := s.Start; cell < s.End; {
			first, end := s.Around(cell)
			lastFirst, lastEnd := s.Around(end - 1)
			if first != cell || lastFirst != first || lastEnd != end || end%sample.Strip != 0 || end > s.End ||
				(first != 0 && grid.At(first) <= turing.Floor(shape.Modulus)) || grid.At(end-first) < 4 {
				t.Fatalf("%+v: cell %d lies in %d..%d", s, cell, first, end)
			}
			cell = end
		}

		spec := Spec{Shape: shape, Grid: grid, First: s.Start - 32, End: s.End + 32, Algorithm: Auto, Memory: 1 << (20 + random.IntN(12))}
		layout, err := spec.Choose()
		if err != nil {
			t.Fatal(err)
		}
		next := spec.First
		for index := range layout.Blocks() {
			algorithm, first, length := layout.Block(index)
			_, served := spec.quote(algorithm, first, int64(length))
			if first != next || !served || length > layout.Longest || (length%blockUnit != 0 && index < layout.Blocks()-1) {
				t.Fatalf("%+v: block %d is %s, %d+%d", spec, index, algorithm, first, length)
			}
			next += int64(length)
		}
		if next != spec.End {
			t.Fatalf("%+v: the blocks end at %d", spec, next)
		}
	}
}
