package central

import (
	"sync"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
)

const (
	// directCut is the t = n/√q at which direct sums stop, and so does the table.
	directCut = 3.25

	piecesPerUnit = 32
	coefficients  = 10

	// halfWidth has room for a t that rounding put in the next piece.
	halfWidth = (0.5 + 0x1p-30) / piecesPerUnit
)

// A piece holds Taylor polynomials about its centre. For the parity a and
// s = 1/4 + a/2, column a is F_a(t) = t^(−1/2)·γ(s, πt²)/Γ(s), and column 2+a is
// G_a(t) = t^a·exp(−πt²).
type piece struct {
	centre float64
	coef   [coefficients][4]float64
	errF   float64 // of either F, for a t that is within u₃·t
	errG   float64
}

var pieces = sync.OnceValue(func() []piece { return newPieces(coefficients, gammaScales()) })

// gammaScales returns π^s/Γ(s) for each parity.
func gammaScales() (scales [2]ball.Real) {
	for a := range scales {
		s := bigball.FromFloat(0.25+float64(a)/2, 64)
		scales[a] = bigball.Pi(64).Log().Mul(s).Sub(bigball.LogGamma(bigball.Complex{Re: s}).Re).Exp().Ball()
	}
	return scales
}

// newPieces keeps count coefficients of each polynomial.
func newPieces(count int, scales [2]ball.Real) []piece {
	table := make([]piece, directCut*piecesPerUnit+1)
	for i := range table {
		table[i] = newPiece((float64(i)+0.5)/piecesPerUnit, count, scales)
	}
	return table
}

// smoothing returns F_0, F_1, G_0 and G_1 at t.
func (p *piece) smoothing(t float64) (f0, f1, g0, g1 float64) {
	d := t - p.centre
	for k := coefficients - 1; k >= 0; k-- {
		c := &p.coef[k]
		f0, f1, g0, g1 = f0*d+c[0], f1*d+c[1], g0*d+c[2], g1*d+c[3]
	}
	return f0, f1, g0, g1
}

func newPiece(centre float64, count int, scales [2]ball.Real) piece {
	p := piece{centre: centre}
	// On the circle of radius 1, |exp(−πz²)| ≤ e^π.
	circle := ball.Pi().Exp()
	for a, g := range gaussianTaylor(centre, count) {
		size := circle.Mul(ball.Exact(centre + 1).PowInt(a))
		f := incompleteTaylor(centre, a, scales[a], g)
		p.errF = max(p.errF, p.store(a, f, size.Mul(scales[a]).Mul(ball.Ratio(4, int64(2*a+1)))))
		p.errG = max(p.errG, p.store(2+a, g, size))
	}
	return p
}

// gaussianTaylor expands G_0 by G_0′ = −2πt·G_0, and G_1 = t·G_0.
func gaussianTaylor(centre float64, count int) (g [2][]ball.Real) {
	before, now := ball.Real{}, ball.Pi().Scale(-centre*centre).Exp() // the square is exact
	for k := range count {
		odd := now.Scale(centre).Add(before)
		g[0], g[1] = append(g[0], now), append(g[1], odd)
		before, now = now, odd.Mul(ball.Pi()).Mul(ball.Ratio(-2, int64(k+1)))
	}
	return g
}

// incompleteTaylor expands F_a by t·F′ + F/2 = 2·scale·G_a.
func incompleteTaylor(centre float64, a int, scale ball.Real, g []ball.Real) []ball.Real {
	// F_a = scale·G_a·Σ x^k/(s(s+1)…(s+k)). From k = 2x on, the terms at least halve.
	x, s := ball.Pi().Scale(centre*centre), 0.25+float64(a)/2
	last := 2*int(x.Upper()) + 40
	sum := ball.Hull(1, 2)
	for k := last; k > 0; k-- {
		sum = sum.Mul(x).Div(ball.Exact(s + float64(k))).Shift(1)
	}
	f := []ball.Real{sum.Div(ball.Exact(s)).Mul(scale).Mul(g[0])}
	for k := range len(g) - 1 {
		next := g[k].Mul(scale).Scale(2).Sub(f[k].Scale(float64(k) + 0.5))
		f = append(f, next.Div(ball.Exact(centre).Scale(float64(k+1))))
	}
	return f
}

// store fills a column and returns its error. circle bounds the function at
// distance 1 from the centre.
func (p *piece) store(column int, taylor []ball.Real, circle ball.Real) float64 {
	h := ball.Exact(halfWidth)
	var radii, rounding, slope ball.Real
	for k, c := range taylor {
		p.coef[k][column] = c.Mid
		size := ball.Exact(c.Mid).Abs()
		radii = radii.Add(h.PowInt(k).Scale(c.Rad))
		rounding = rounding.Add(h.PowInt(k).Mul(size).Scale(ball.RoundingError(2*k + 1)))
		slope = slope.Add(h.PowInt(k - 1).Mul(size).Scale(float64(k)))
	}
	remainder := circle.Mul(h.PowInt(len(taylor))).Div(h.Neg().Shift(1))
	argument := slope.Mul(h.Shift(p.centre)).Scale(ball.RoundingError(4))
	return ball.AddUp(remainder.Mag(), radii.Mag(), rounding.Mag(), argument.Mag())
}
