package central

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// Nothing in this file is part of a proof, except that cuts·blocks·frequenciesPerBlock is
// at least the length of a row. Costs are in nanoseconds, fitted to BenchmarkLeast.

// together is the number of lines in a batch: each takes a lane for S and one for θ.
const together = kernel.Lanes / 2

// A layout cuts each row into lines, and each line into blocks of one transform.
type layout struct {
	grid         int // in gridLengths
	cuts, blocks int
	nanos        float64
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// pointNanos is what a point of the grid costs to fill, transform and sieve.
func pointNanos(length int) float64 {
	switch {
	case length <= 2048:
		return 9
	case length <= 4096:
		return 11
	}
	return 13.5
}

func chooseLayout(r *rows, terms int) layout {
	best := layout{nanos: math.Inf(1)}
	for grid, length := range gridLengths {
		block := (9+float64(terms)/2500)*float64(terms) + pointNanos(length)*float64(length)
		for cuts := 1; cuts <= together; cuts *= 2 {
			blocks := ceilDiv(r.length, cuts*frequenciesPerBlock(length))
			batch := float64(terms*together)*(2.5+0.7*float64(len(r.step))) + float64(blocks)*block
			if nanos := float64(ceilDiv(r.count()*cuts, together)) * batch; nanos < best.nanos {
				best = layout{grid, cuts, blocks, nanos}
			}
		}
	}
	return best
}
