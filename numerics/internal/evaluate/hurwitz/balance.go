package hurwitz

import (
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

// Both parities share one transform, and so one radius. Far below the height of
// the grid the even γ is up to hundreds of times the odd one, which then has few
// digits left. A balanced grid lifts the odd one, by a power of two, for a strip.

// leastShare keeps what underflow can add far below what the radius allows for.
const leastShare = 0x1p-20

// balance divides the odd γ by a share that brings their peak near that of the even ones.
func (e *Evaluator) balance(odd []complex128, evenPeak, oddPeak float64) (share float64) {
	share = 1
	for e.grid.Balanced && !e.grid.Single && share > leastShare && 2*oddPeak <= share*evenPeak {
		share /= 2
	}
	for i, z := range odd {
		odd[i] = complex(real(z)/share, imag(z)/share)
	}
	return share
}

// unbalance multiplies the odd rows of a finished strip by that share.
func (e *Evaluator) unbalance(block *sample.Block, strip int, share float64) {
	if !e.grid.Balanced {
		return
	}
	block.OddShares[strip] = share
	if rows := e.family.Rows; share < 1 {
		odd := kernel.Floats(kernel.Vecs(block.Values)[strip*rows+e.family.Evens : (strip+1)*rows])
		for i := range odd {
			odd[i] *= share
		}
	}
}
