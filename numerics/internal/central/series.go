package central

import (
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/dirichlet"
)

// A pair holds one number for S and one for θ.
type pair struct{ sum, theta float64 }

// A series holds the terms of S(χ) and θ(χ), for every χ of a modulus above 1.
type series struct {
	characters
	modulus uint64
	limit   int
	units   []uint32
	weights [][2]pair    // by unit and parity
	buffer  []complex128 // a character's value at each unit

	// For either parity, norm bounds the sum of the weights' sizes, and err the
	// sum of their errors.
	norm, err pair
}

// newSeries takes the terms up to cut·√q, for cut ≤ directCut.
func newSeries(group *dirichlet.Group, cut float64) *series {
	s := &series{modulus: group.Modulus(), limit: termLimit(group.Modulus(), cut)}
	units, logs := group.LogTable(s.limit)
	s.units, s.characters = units, newCharacters(group.Components(), logs)
	s.buffer = make([]complex128, len(units))
	s.weigh(pieces())
	return s
}

func termLimit(q uint64, cut float64) int { return int(cut * math.Sqrt(float64(q))) }

func (s *series) weigh(table []piece) {
	step := 1 / math.Sqrt(float64(s.modulus))
	scale := math.Sqrt(step)
	s.weights = make([][2]pair, len(s.units))
	var even, odd pair
	var roots, errF, errG float64
	for j, n := range s.units {
		t := float64(float64(n) * step)
		p := &table[int(t*piecesPerUnit)]
		f0, f1, g0, g1 := p.smoothing(t)
		root := 1 / math.Sqrt(float64(n))
		w := [2]pair{{root - scale*f0, g0}, {root - scale*f1, g1}}
		s.weights[j] = w
		even = pair{even.sum + math.Abs(w[0].sum), even.theta + math.Abs(g0)}
		odd = pair{odd.sum + math.Abs(w[1].sum), odd.theta + math.Abs(g1)}
		roots, errF, errG = roots+root, errF+p.errF, errG+p.errG
	}
	// slack covers the rounding of these sums, of scale and of root.
	slack := ball.AddUp(1, ball.RoundingError(len(s.units)+8))
	s.norm = pair{ball.MulUp(max(even.sum, odd.sum), slack), ball.MulUp(max(even.theta, odd.theta), slack)}
	subtraction := ball.MulUp(roots, ball.RoundingError(7))
	s.err = pair{ball.MulUp(ball.AddUp(ball.MulUp(scale, errF), subtraction), slack), ball.MulUp(errG, slack)}
}

// tail bounds the terms beyond limit.
func (s *series) tail(limit int) pair {
	q, n := ball.Int(int64(s.modulus)), ball.Int(int64(limit))
	if uint64(limit)*uint64(limit) < s.modulus {
		return pair{math.Inf(1), math.Inf(1)}
	}
	theta := n.Sqr().Div(q).Mul(ball.Pi()).Neg().Exp().Mul(q.Sqrt()).Div(ball.Pi().Scale(2))
	return pair{theta.Div(n.Sqrt()).Upper(), theta.Upper()}
}

// errors bounds those of S and θ if they stop at limit and each term suffers
// that relative error.
func (s *series) errors(limit int, relative float64) pair {
	tail := s.tail(limit)
	return pair{
		ball.AddUp(tail.sum, s.err.sum, ball.MulUp(relative, s.norm.sum)),
		ball.AddUp(tail.theta, s.err.theta, ball.MulUp(relative, s.norm.theta)),
	}
}

// chunkLen terms are added in doubles before they join a ball.
const chunkLen = 16

// sums encloses S and θ of one character, term by term.
func (s *series) sums(exponents []uint64) (sum, theta ball.Complex) {
	parity, weights := s.parity(exponents), s.weights
	s.values(s.buffer, exponents)
	for chunk := range slices.Chunk(s.buffer, chunkLen) {
		var a, b complex128
		for j, z := range chunk {
			w := weights[j][parity]
			a += complex(w.sum*real(z), w.sum*imag(z))
			b += complex(w.theta*real(z), w.theta*imag(z))
		}
		sum, theta, weights = sum.Add(ball.ExactComplex(a)), theta.Add(ball.ExactComplex(b)), weights[len(chunk):]
	}
	err := s.errors(s.limit, ball.Compound(valueError, ball.RoundingError(chunkLen)))
	return sum.Widen(err.sum), theta.Widen(err.theta)
}

// size returns |L(1/2)| of a primitive character. It says nothing if θ may be 0.
func size(sum, theta ball.Complex) ball.Real {
	return sum.Re.Mul(theta.Re).Add(sum.Im.Mul(theta.Im)).Div(theta.Abs()).Scale(2).Abs()
}

// compoundedError returns an upper bound on (1+e)^n − 1, by ne/(1−ne).
func compoundedError(e float64, n int) float64 {
	total := ball.Exact(e).Scale(float64(n))
	if !(total.Upper() < 1) {
		return math.Inf(1)
	}
	return total.Div(total.Neg().Shift(1)).Upper()
}
