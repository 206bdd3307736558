package central

import (
	"math"
	"math/bits"

	"github.com/grh/grh/numerics/internal/kernel"
)

// Nothing in this file is part of a proof, except that cuts·blocks·blockLen is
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

func chooseLayout(r *rows, terms int) layout {
	best := layout{nanos: math.Inf(1)}
	for grid, length := range gridLengths {
		block := 9*float64(terms) + float64(length)*(4+0.6*float64(bits.Len(uint(length-1))))
		for cuts := 1; cuts <= together; cuts *= 2 {
			blocks := ceilDiv(r.length, cuts*blockLen(length))
			batch := float64(terms*together)*(2+0.5*float64(len(r.step))) + float64(blocks)*block
			if nanos := float64(ceilDiv(r.count()*cuts, together)) * batch; nanos < best.nanos {
				best = layout{grid, cuts, blocks, nanos}
			}
		}
	}
	return best
}
