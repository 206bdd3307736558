package hurwitz

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/chebyshev"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

// A leaf's polynomials are evaluated far more often than they are made. So each loses as many of
// its highest powers as their measured size allows, by Chebyshev's truncation.

// A cut takes polynomials from a number of terms to fewer.
type cut struct {
	// matrix adds the powers that go to those that stay. Both run from the highest down.
	matrix []float64

	// loss bounds, for each that goes, the error on [−1, 1] for each unit of its coefficient.
	loss []float64
}

// newCuts returns the cuts from so many terms, by the number that stay. So many direct terms are added to each value.
func newCuts(terms, direct int) []cut {
	// x^n = Σ share[n][k]·T_k, and T_k = Σ table[k][j]·x^j. These and the matrices are exact:
	// each sum is a multiple of 2^−21 below 2^27.
	share, table := [maxTerms][maxTerms + 1]float64{{1}}, chebyshev.Table()
	for n := 1; n < terms; n++ {
		for k := range n {
			share[n][k+1] += share[n-1][k] / 2
			share[n][max(k-1, 1-k)] += share[n-1][k] / 2
		}
	}
	cuts := make([]cut, terms+1)
	for kept := 1; kept < terms; kept++ {
		gone := terms - kept
		c := cut{make([]float64, kept*gone), make([]float64, gone)}
		for i := range gone {
			n, size := terms-1-i, 0.0
			for j := range kept {
				entry := &c.matrix[(kept-1-j)*gone+i]
				for k := j; k < kept; k++ {
					*entry += share[n][k] * table[k][j]
				}
				size += math.Abs(*entry)
			}
			for _, s := range share[n][kept:] {
				c.loss[i] += s
			}
			c.loss[i] = ball.AddUp(c.loss[i], ball.MulUp(size, ball.RoundingError(terms+1+direct)))
		}
		cuts[kept] = c
	}
	return cuts
}

// shorten writes a leaf's two polynomials to dst, one after the other, with the fewest terms that
// lose no more than allowed. It returns that number, and a bound on the error of either in any lane.
func shorten(dst, both []kernel.Vec, cuts []cut, allowed float64) (kept int, lost float64) {
	terms := len(both) / 2
	var peaks [maxTerms]float64
	for kept = terms; kept > 1; kept-- {
		gone := terms - kept
		peaks[gone] = max(peak(both[gone:]), peak(both[terms+gone:]))
		sum := 0.0
		for i, loss := range cuts[kept-1].loss {
			sum += loss * peaks[i]
		}
		if !(sum*sample.RootTwo <= allowed) {
			break
		}
		lost = sum
	}
	for side, gone := 0, terms-kept; side < 2; side++ {
		from, to := both[side*terms:][:terms], dst[side*kept:][:kept]
		if copy(to, from[gone:]); gone > 0 {
			kernel.MatMulAdd(kernel.Floats(to), sample.Strip, cuts[kept].matrix, gone, 1, from[:gone], kept)
		}
	}
	return kept, ball.MulUp(sample.Inflate(lost, sample.Invert(ball.RoundingError(terms))), sample.RootTwo)
}

// peak returns the largest part of any lane of v[0], or NaN if one is not finite.
func peak(v []kernel.Vec) float64 {
	parts := kernel.Floats(v[:1])
	square, most := kernel.DotAndPeak(parts, parts)
	return most + 0*square
}
