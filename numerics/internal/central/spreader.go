package central

import (
	"sync"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

const (
	tileLen      = 8  // points of the grid that one matrix product fills
	footprintLen = 32 // points that a term reaches
	overhang     = footprintLen / tileLen / 2
)

// A spreader puts terms at arbitrary positions on a grid. Bucket b holds the
// terms with positions in [8b − 4.5, 8b + 3.5), and they reach the points from
// 8b − 16 to 8b + 15. The last bucket is centred on the end of the grid.
type spreader struct {
	order  []int32   // the terms, by bucket
	starts []int32   // where each bucket begins in order, and the end
	matrix []float64 // g for each term of order, at the point's number mod footprintLen

	rounding float64 // relative, of an entry of the matrix and of the sums
}

// gaussians holds g at 0, 1, …, footprintLen/2.
var gaussians = sync.OnceValue(func() (g [footprintLen/2 + 1]ball.Real) {
	for r := range g {
		g[r] = gaussian.At(ball.Int(int64(r)))
	}
	return g
})

// newSpreader puts term j at length·phases[j]/period, for phases below period.
// It fills matrix, which has footprintLen entries a term.
func newSpreader(length int, phases []uint64, period uint64, matrix []float64) spreader {
	s := spreader{order: make([]int32, len(phases)), starts: make([]int32, length/tileLen+3), matrix: matrix}
	bucket := func(phase uint64) uint64 {
		return (2*phase*uint64(length) + (tileLen+1)*period) / (2 * tileLen * period)
	}
	for _, phase := range phases {
		s.starts[bucket(phase)+2]++
	}
	for b := 1; b < len(s.starts); b++ {
		s.starts[b] += s.starts[b-1]
	}
	g, worst := gaussians(), 0.0
	for _, factor := range g {
		worst = max(worst, factor.Rad/factor.Mid)
	}
	for j, phase := range phases {
		b := bucket(phase)
		at := s.starts[b+1]
		s.starts[b+1]++
		s.order[at] = int32(j)
		x := ball.Ratio(int64(phase*uint64(length))-int64(b*tileLen*period), int64(period))
		worst = max(worst, fillFootprint((*[footprintLen]float64)(matrix[at*footprintLen:]), uint(b*tileLen), x, &g))
	}
	s.starts = s.starts[:len(s.starts)-1]
	// An entry has at most 18 factors. Each counts twice, as 1/(1−e) ≤ (1+e)².
	factor := ball.Compound(worst, ball.RoundingError(3))
	s.rounding = ball.Compound(compoundedError(factor, 2*(footprintLen/2+2)), ball.RoundingError(len(phases)+2))
	return s
}

// fillFootprint writes g(r−x) = g(x)·exp(2x/spread)^r·g(r) for the point centre+r.
// It returns the greater relative radius of the two exponentials.
func fillFootprint(footprint *[footprintLen]float64, centre uint, x ball.Real, g *[footprintLen/2 + 1]ball.Real) float64 {
	peak, ratio := gaussian.At(x), x.Div(ball.Exact(spread/2.0)).Exp()
	up, down, inverse := peak.Mid, peak.Mid, 1/ratio.Mid
	for r := range uint(footprintLen / 2) {
		down *= inverse
		footprint[(centre+r)%footprintLen], footprint[(centre-r-1)%footprintLen] = up*g[r].Mid, down*g[r+1].Mid
		up *= ratio.Mid
	}
	return max(peak.Rad/peak.Mid, ratio.Rad/ratio.Mid)
}

// apply sets points to the sum of the spread terms, which are listed by order.
func (s *spreader) apply(points, terms []kernel.Vec) {
	tiles := len(points) / tileLen
	for tile := range tiles {
		matrix, part := s.termsReaching(tile, terms)
		kernel.MatMul(kernel.Floats(points[tile*tileLen:]), 2*kernel.Lanes, matrix, 1, footprintLen, part, tileLen)
	}
	// What falls off one end comes in at the other.
	for i := range overhang {
		for _, tile := range [2]int{-1 - i, tiles + i} {
			matrix, part := s.termsReaching(tile, terms)
			wrapped := (tile + tiles) % tiles
			kernel.MatMulAdd(kernel.Floats(points[wrapped*tileLen:]), 2*kernel.Lanes, matrix, 1, footprintLen, part, tileLen)
		}
	}
}

// termsReaching returns the terms that reach a tile, and their columns of the matrix.
func (s *spreader) termsReaching(tile int, terms []kernel.Vec) ([]float64, []kernel.Vec) {
	first, end := s.starts[max(tile-overhang+1, 0)], s.starts[min(tile+overhang+1, len(s.starts)-1)]
	if first == end {
		return nil, nil
	}
	return s.matrix[int(first)*footprintLen+tile*tileLen&(footprintLen-1):], terms[first:end]
}
