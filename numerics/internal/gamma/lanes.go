package gamma

import (
	"math"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// On a piece much shorter than √t, γ is a wave times a factor that hardly
// moves. That factor is interpolated between a few values of Table.
const (
	nodes = 8

	shortestPiece = 32
	longestPiece  = 1024
)

// LanesSpare is the number of spare vectors that [Factor.Lanes] needs.
const LanesSpare = longestPiece

// A piece interpolates at 0, 1, …, length−1.
type piece struct {
	length  int
	at      [nodes]int
	weights []float64 // Lagrange's, for each point

	gain, err float64 // the most that the moduli of a point's weights sum to, and their radii
	product   float64 // the most that Π |point − node| is
}

var pieces = func() map[int]func() *piece {
	all := map[int]func() *piece{}
	for length := shortestPiece; length <= longestPiece; length *= 2 {
		all[length] = sync.OnceValue(func() *piece { return newPiece(length) })
	}
	return all
}()

// carriers[j] is exp(2πi·j·rate), as a wave in the rate.
var carriers = sync.OnceValue(func() []kernel.Wave {
	waves := make([]kernel.Wave, longestPiece)
	for j := range waves {
		waves[j] = kernel.Wave{Hi: float64(-j), Amp: 1, Index: int64(j)}
	}
	return waves
})

func newPiece(length int) *piece {
	p := &piece{length: length}
	for d, share := range [nodes]float64{0, 0.076, 0.217, 0.4, 0.6, 0.783, 0.924, 1} { // Chebyshev's, stretched to the ends
		p.at[d] = int(share*float64(length-1) + 0.5)
	}
	for j := range length {
		gain, err, product := 0.0, 0.0, 1.0
		for _, node := range p.at {
			weight := ball.Exact(1)
			for _, other := range p.at {
				if other != node {
					weight = weight.Mul(ball.Ratio(int64(j-other), int64(node-other)))
				}
			}
			p.weights = append(p.weights, weight.Mid)
			gain, err = ball.AddUp(gain, math.Abs(weight.Mid)), ball.AddUp(err, weight.Rad)
			product = ball.MulUp(product, math.Abs(float64(j-node)))
		}
		p.gain, p.err, p.product = max(p.gain, gain), max(p.err, err), max(p.product, product)
	}
	return p
}

// pieceLength returns the longest piece on which interpolation loses less than
// rounding, or 0. It only steers.
func pieceLength(t, step float64) int {
	for length := longestPiece; length >= shortestPiece; length /= 2 {
		if float64(length)*step <= 0.06*math.Sqrt(t) {
			return length
		}
	}
	return 0
}

// LanesShare estimates the values of Table that [Factor.Lanes] takes for each
// of its own, from height t on.
func LanesShare(t, step float64) float64 {
	if length := pieceLength(t, step); length > 0 {
		return nodes / float64(length)
	}
	return 1
}

// Lanes is [Factor.Table] on the vector kernels. It sets lane l of dst[k] to
// γ((first + l·apart + k·stride)·unit), and also bounds the moduli in dst.
func (f Factor) Lanes(dst, spare []kernel.Vec, unit float64, first, apart, stride int64) (relErr, peak float64) {
	length := pieceLength(float64(first)*unit, float64(stride)*unit)
	if length == 0 {
		return f.gather(dst, unit, first, apart, func(k int) int64 { return int64(k) * stride })
	}
	for start := 0; start < len(dst); start += length {
		err, size := f.interpolate(pieces[length](), dst[start:min(start+length, len(dst))], spare, unit, first+int64(start)*stride, apart, stride)
		relErr, peak = max(relErr, err), max(peak, size)
	}
	return relErr, peak
}

// gather sets each lane of each vector from Table.
func (f Factor) gather(dst []kernel.Vec, unit float64, first, apart int64, offset func(k int) int64) (relErr, peak float64) {
	var values [kernel.Lanes]complex128
	square := 0.0
	for k := range dst {
		relErr = max(relErr, f.Table(values[:], unit, first+offset(k), apart))
		for l, z := range values {
			dst[k].Re[l], dst[k].Im[l] = real(z), imag(z)
			square = max(square, real(z)*real(z)+imag(z)*imag(z))
		}
	}
	return relErr, ball.Exact(square).Widen(ball.AddUp(ball.MulUp(square, ball.RoundingError(2)), 0x1p-900)).Sqrt().Upper()
}

// interpolate serves one piece. docs/proof/gamma.md derives its bound.
func (f Factor) interpolate(p *piece, dst, spare []kernel.Vec, unit float64, first, apart, stride int64) (relErr, peak float64) {
	var (
		rates            [kernel.Lanes]float64 // of the wave, in turns a step
		remainder, drift float64
	)
	step := ball.Int(stride).Scale(unit)
	for l := range rates {
		lo := ball.Int(first + int64(l)*apart).Scale(unit)
		span, turn := step.Scale(float64(p.length)), ball.Pi().Scale(2)
		if !(lo.Lower() >= 16 && step.Sign() > 0 && step.Upper() < 0x1p30) {
			return math.Inf(1), math.Inf(1)
		}
		speed := ball.Hull(lo.Lower(), lo.Add(span).Upper()).Mul(ball.Int(int64(f.Modulus))).Div(turn).Log().Scale(0.5)
		rates[l] = speed.Mid * step.Mid / turn.Mid
		// slope bounds the logarithmic derivative of γ over the wave.
		slope := speed.Sub(turn.Scale(rates[l]).Div(step)).Abs().Add(lo.Inv().Scale(2))
		radius := lo.Sqrt().Scale(2)
		remainder = max(remainder, slope.Mul(radius).Shift(4).Exp().Mul(step.Div(radius).PowInt(nodes)).Scale(p.product).Upper())
		drift = max(drift, slope.Mul(span).Exp().Upper())
	}
	waves := spare[:p.length]
	clear(waves)
	kernel.AddWaves(waves, carriers()[:p.length], &rates)

	var slow [nodes]kernel.Vec
	tableErr, nodePeak := f.gather(slow[:], unit, first, apart, func(d int) int64 { return int64(p.at[d]) * stride })
	for d, j := range p.at {
		for l := range kernel.Lanes {
			z := kernel.Product(complex(slow[d].Re[l], slow[d].Im[l]), complex(waves[j].Re[l], -waves[j].Im[l]))
			slow[d].Re[l], slow[d].Im[l] = real(z), imag(z)
		}
	}
	kernel.MatMul(kernel.Floats(dst), 2*kernel.Lanes, p.weights, nodes, 1, slow[:], len(dst))
	kernel.Mul(dst, dst, waves)

	const turning = kernel.WaveError + kernel.MulError
	rounding := ball.AddUp(ball.MulUp(p.gain, compound(tableErr, turning, ball.RoundingError(nodes))), p.err)
	relErr = compound(ball.MulUp(drift, ball.AddUp(remainder, rounding)), turning)
	return relErr, ball.MulUp(nodePeak, ball.AddUp(1, tableErr), drift, ball.AddUp(1, relErr))
}
