package kernel

import (
	"math/big"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
)

const testBits = 200

func exact(x float64) bigball.Real { return bigball.FromFloat(x, testBits) }

func exactComplex(z complex128) bigball.Complex {
	return bigball.Complex{Re: exact(real(z)), Im: exact(imag(z))}
}

// evaluationError bounds |computed − f(rate·x)| for |x| ≤ reach. The derivatives
// of f at 0 repeat those given, and none exceeds 2 on that range. coef[k] belongs
// to x^(first+k·step), and the coefficient of xⁿ meets n+1 roundings.
func evaluationError(coef []float64, first, step int, derivatives []float64, rate bigball.Real, reach float64) float64 {
	const terms = 40
	difference, taylor := make([]bigball.Real, terms), exact(1)
	for n := range difference {
		difference[n] = taylor.Scale(-derivatives[n%len(derivatives)])
		taylor = taylor.Mul(rate).Scale(reach).Div(exact(float64(n + 1)))
	}
	total := 2 * taylor.Mag() // Lagrange's remainder
	for k, c := range coef {
		n := first + k*step
		term := exact(reach).PowInt(n).Scale(c)
		difference[n] = difference[n].Add(term)
		total = ball.AddUp(total, ball.MulUp(ball.RoundingError(n+1), term.Mag()))
	}
	// zⁿ = 2^−n·Σ binomial(n, k)·T_|n−2k|(z), and |T| ≤ 1 on [−1, 1].
	chebyshev := make([]bigball.Real, terms)
	for n, d := range difference {
		for k := range n + 1 {
			share, degree := new(big.Int).Binomial(int64(n), int64(k)).Int64(), max(n-2*k, 2*k-n)
			chebyshev[degree] = chebyshev[degree].Add(d.Scale(float64(share)).Ldexp(-n))
		}
	}
	for _, c := range chebyshev {
		total = ball.AddUp(total, c.Mag())
	}
	return total
}

// TestPolynomialBounds is the computer's part of the proof of WaveError and
// GaussianError in docs/proof/kernels.md.
func TestPolynomialBounds(t *testing.T) {
	const reach = 0.5 + 1.0/128
	pi := bigball.Pi(testBits)
	cos := evaluationError(cosPi[:], 0, 2, []float64{1, 0, -1, 0}, pi, reach)
	sin := evaluationError(sinPi[:], 1, 2, []float64{0, 1, 0, -1}, pi, reach)
	power := evaluationError(exp2[:], 0, 1, []float64{1}, exact(2).Log(), 0.5)
	wave := exactComplex(complex(cos, sin)).Abs().Add(pi.Scale(0.75 * unit))
	gaussian := exact(WaveError).Shift(1).
		Mul(exact(power).Mul(exact(2).Sqrt()).Shift(1)).
		Mul(exact(unit).Shift(1)).
		Mul(exact(ball.RoundingError(3)).Shift(1)).Shift(-1)
	t.Logf("in units of u: cos %.2f, sin %.2f, exp2 %.2f, wave %.2f, Gaussian %.2f",
		cos/unit, sin/unit, power/unit, wave.Mag()/unit, gaussian.Mag()/unit)
	if !(wave.Mag() <= WaveError && gaussian.Mag() <= GaussianError) {
		t.Error("a constant is below its derivation")
	}
}

func TestFixedRoots(t *testing.T) {
	for i, turn := range fixedRootTurns {
		want := bigball.Turn(bigball.FromRat(big.NewRat(turn[0], turn[1]), testBits))
		miss := want.Sub(exactComplex(fixedRoots[i]))
		if !(miss.Re.Mag() <= unit*want.Re.Mig() && miss.Im.Mag() <= unit*want.Im.Mig()) {
			t.Errorf("root %d/%d is not within one rounding", turn[0], turn[1])
		}
	}
}
