package central

import (
	"cmp"
	"slices"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/nufft"
)

const (
	// A term is spread over the grid as g(x) = exp(−x²/spread).
	spread   = 6
	gaussian = nufft.Gaussian(spread)

	// Frequencies up to 1/bandDivisor of the grid's length are used, either way.
	bandDivisor = 3
)

// gridLengths are multiples of tileLen that dft.NewOrdered takes.
var gridLengths = [...]int{16, 32, 64, 96, 128, 192, 256, 512, 768, 1024, 1536, 2048, 2560, 3072, 3584, 4096, 6144, 8192, 12288}

// A grid is a transform of a fast length, with what undoes the spreading.
type grid struct {
	length  int
	plan    dft.Ordered
	outputs []output    // in the order of memory
	gains   []ball.Real // 1/ĝ(k/length) by |k|
}

type output struct {
	at, frequency int32
	gainSquare    float64 // a lower bound
}

var grids = func() (all [len(gridLengths)]func() *grid) {
	for i, length := range gridLengths {
		all[i] = sync.OnceValue(func() *grid { return newGrid(length) })
	}
	return all
}()

// frequenciesPerBlock returns the number of frequencies that a grid of that length serves.
func frequenciesPerBlock(length int) int { return length/bandDivisor*2 + 1 }

func newGrid(length int) *grid {
	g := &grid{length: length, plan: dft.NewOrdered(length)}
	for k := range length/bandDivisor + 1 {
		gain := gaussian.Gain(ball.Ratio(int64(k), int64(length)))
		g.gains = append(g.gains, gain)
		g.outputs = append(g.outputs, output{g.plan.Out()[0][k], int32(k), gain.Sqr().Lower()})
		if k > 0 {
			g.outputs = append(g.outputs, output{g.plan.Out()[0][length-k], int32(-k), gain.Sqr().Lower()})
		}
	}
	slices.SortFunc(g.outputs, func(a, b output) int { return cmp.Compare(a.at, b.at) })
	return g
}

func (g *grid) gain(o output) ball.Real { return g.gains[max(o.frequency, -o.frequency)] }

// aliasing bounds Σ_{j≠0} ĝ(ξ+j)/ĝ(ξ) for |ξ| ≤ 1/bandDivisor.
func aliasing() float64 { return gaussian.Aliasing(ball.Ratio(1, bandDivisor)) }

// truncation bounds the sum of g over the points that a term does not reach.
func truncation() float64 {
	const near, far = (footprintLen - tileLen + 1) / 2.0, (footprintLen + 1) / 2.0
	ratio := ball.Ratio(-2*near, spread).Exp()
	return gaussian.At(ball.Exact(near)).Add(gaussian.At(ball.Exact(far))).Div(ratio.Neg().Shift(1)).Upper()
}

// relativeError bounds the error of a result times its gain, for terms whose
// sizes sum to 1 and that are spread with that relative rounding error.
func (g *grid) relativeError(rounding float64) float64 {
	mass := gaussian.Area().Shift(1).Upper() // at least the sum of g over the grid
	transform := ball.MulUp(g.plan.Peak, mass, ball.AddUp(1, rounding))
	beforeGain := ball.AddUp(truncation(), ball.MulUp(mass, rounding), transform)
	return ball.AddUp(aliasing(), ball.MulUp(g.gains[len(g.gains)-1].Upper(), beforeGain))
}
