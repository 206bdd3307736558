package ball_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/ball/balltest"
	"github.com/grh/grh/numerics/internal/arith/bigball"
)

// bigball's own tests compare it with PARI.
const prec = 160

// meets reports whether x overlaps a far narrower reference.
func meets(x ball.Real, reference bigball.Real) bool {
	return x == ball.Unknown() || x.IsFinite() && reference.Shift(-x.Mid).Overlaps(bigball.Real{}.Widen(x.Rad))
}

// Each function has a range over which its radius stays below some roundings of
// the greater of its value and floor.
var functions = map[string]struct {
	of               func(ball.Real) ball.Real
	reference        func(bigball.Real) bigball.Real
	from, upto       float64
	roundings, floor float64
}{
	"Exp":  {ball.Real.Exp, bigball.Real.Exp, -600, 709, 5.1, 0},
	"Log":  {ball.Real.Log, bigball.Real.Log, 0.5, 2, 7.1, 0},
	"Atan": {ball.Real.Atan, bigball.Real.Atan, -3, 3, 10, 0},
	"Sin": {
		func(x ball.Real) ball.Real { sin, _ := x.SinCos(); return sin },
		func(x bigball.Real) bigball.Real { sin, _ := x.SinCos(); return sin }, -1 << 45, 1 << 45, 3.7, 1,
	},
	"Cos": {
		func(x ball.Real) ball.Real { _, cos := x.SinCos(); return cos },
		func(x bigball.Real) bigball.Real { _, cos := x.SinCos(); return cos }, -4, 4, 3.7, 1,
	},
	"TurnRe": {
		func(x ball.Real) ball.Real { return ball.Turn(x).Re },
		func(x bigball.Real) bigball.Real { return bigball.Turn(x).Re }, -1, 1, 2.9, 1,
	},
	"TurnIm": {
		func(x ball.Real) ball.Real { return ball.Turn(x).Im },
		func(x bigball.Real) bigball.Real { return bigball.Turn(x).Im }, -1000, 1000, 2.9, 1,
	},
}

func TestFunctionsHoldTheirImages(t *testing.T) {
	for name, f := range functions {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			for _, x := range []ball.Real{anyBall(t), about(t, f.from+balltest.Share(t)*(f.upto-f.from))} {
				for _, a := range points(x) {
					if y := f.of(x); !meets(y, f.reference(bigball.FromRat(a, prec))) {
						t.Fatalf("%v gives %v", x, y)
					}
				}
			}
		}))
	}
}

// At exact arguments only the roundings inside a function count.
func TestFunctionsAtPoints(t *testing.T) {
	count := 4000
	if testing.Short() {
		count = 200
	}
	for name, f := range functions {
		random := rand.New(rand.NewPCG(1, 2))
		for range count {
			x := f.from + random.Float64()*(f.upto-f.from)
			x += random.Float64() * 0x1p-50 // fills the mantissa of a small x
			y := f.of(ball.Exact(x))
			if !meets(y, f.reference(bigball.FromFloat(x, prec))) || !(y.Rad <= f.roundings*u*max(math.Abs(y.Mid), f.floor)) {
				t.Fatalf("%s(%v) = %v", name, x, y)
			}
		}
	}
}

// Without a reduction, only the series count.
func TestSineAndCosineSeries(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, r := range []float64{0.8 * balltest.Share(t), 0.5 + 0.1*balltest.Share(t), 0.8 - 0.01*balltest.Share(t)} {
			sin, cos := ball.SinCosNear(0, ball.Exact(r))
			if wantSin, wantCos := bigball.FromFloat(r, prec).SinCos(); !meets(sin, wantSin) || !meets(cos, wantCos) {
				t.Fatalf("%v gives %v and %v", r, sin, cos)
			}
		}
	})
}

// These doubles are so near multiples of π that the reduction is the main error.
func TestSineNearItsZeros(t *testing.T) {
	for _, x := range []float64{math.Pi, 355, 104348, 411557987, 21053343141, 1783366216531, 8958937768937} {
		sin, _ := ball.Exact(x).SinCos()
		if want, _ := bigball.FromFloat(x, prec).SinCos(); !meets(sin, want) || sin.Sign() == 0 {
			t.Errorf("sin(%v) = %v", x, sin)
		}
	}
}

func TestFunctionsAtTheEdges(t *testing.T) {
	for _, x := range []float64{-746, -708.1, -708, 709.78, 709.79, 0} {
		if y := ball.Exact(x).Exp(); !meets(y, bigball.FromFloat(x, prec).Exp()) || y.IsFinite() != (x < 709.79) {
			t.Errorf("exp(%v) = %v", x, y)
		}
	}
	for _, x := range []ball.Real{{}, {Mid: -1}, {Mid: 1, Rad: 1}} {
		if x.Log().IsFinite() || x.Pow(ball.Exact(2)).IsFinite() {
			t.Errorf("%v has a logarithm", x)
		}
	}
	if root := ball.Exact(2).Pow(ball.Exact(0.5)); !holdsRoot(root, big.NewRat(2, 1)) || root.Rad > 1e-14 {
		t.Errorf("2^0.5 = %v", root)
	}
	if !meets(ball.Pi(), bigball.Pi(prec)) {
		t.Error("π is missed")
	}
}
