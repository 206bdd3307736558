package ball_test

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/ball/balltest"
)

const u = 0x1p-53

var (
	rat                = balltest.Rat
	add, sub, mul, div = balltest.Exact["Add"], balltest.Exact["Sub"], balltest.Exact["Mul"], balltest.Exact["Div"]
)

func TestMain(m *testing.M) { balltest.Main(m, 600) }

// about draws a ball that is exact, narrow, wide, or of an unrelated radius.
func about(t *rapid.T, mid float64) ball.Real {
	share := balltest.Share(t)
	narrow := math.Ldexp(math.Abs(mid)*share, -int(60*balltest.Share(t)))
	return ball.Real{Mid: mid, Rad: [...]float64{0, narrow, math.Abs(mid) * share, math.Abs(balltest.Float(t))}[int(4*balltest.Share(t))]}
}

func anyBall(t *rapid.T) ball.Real { return about(t, balltest.Float(t)) }

func ends(x ball.Real) (lo, hi *big.Rat) {
	return sub(rat(x.Mid), rat(x.Rad)), add(rat(x.Mid), rat(x.Rad))
}

func points(x ball.Real) []*big.Rat { return balltest.Between(ends(x)) }

// holds reports whether v is in x. Only an unknown ball holds the undefined nil.
func holds(x ball.Real, v *big.Rat) bool {
	if x == ball.Unknown() {
		return true
	}
	if v == nil || !x.IsFinite() {
		return false
	}
	lo, hi := ends(x)
	return lo.Cmp(v) <= 0 && v.Cmp(hi) <= 0
}

var binary = map[string]func(x, y ball.Real) ball.Real{
	"Add": ball.Real.Add, "Sub": ball.Real.Sub, "Mul": ball.Real.Mul, "Div": ball.Real.Div,
}

func TestArithmeticHoldsExactResults(t *testing.T) {
	for name, op := range binary {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			x, y := anyBall(t), anyBall(t)
			for _, a := range points(x) {
				for _, b := range points(y) {
					if z := op(x, y); !holds(z, balltest.Exact[name](a, b)) {
						t.Fatalf("%v and %v give %v", x, y, z)
					}
				}
			}
		}))
	}
}

func TestArithmeticIsTight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y := ball.Exact(0.5+balltest.Share(t)), ball.Exact(2+balltest.Share(t))
		for name, op := range binary {
			if z := op(x, y); !(z.Rad <= 1.01*u*math.Abs(z.Mid)) {
				t.Fatalf("%s of %v and %v is %v", name, x, y, z)
			}
		}
	})
}

func TestUnaryOperationsHoldExactResults(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, f := anyBall(t), balltest.Float(t)
		for _, a := range points(x) {
			for name, ok := range map[string]bool{
				"Shift":  holds(x.Shift(f), add(a, rat(f))),
				"Scale":  holds(x.Scale(f), mul(a, rat(f))),
				"Widen":  holds(x.Widen(math.Abs(f)), add(a, rat(f))),
				"Sqr":    holds(x.Sqr(), mul(a, a)),
				"Inv":    holds(x.Inv(), div(rat(1), a)),
				"Abs":    holds(x.Abs(), new(big.Rat).Abs(a)),
				"cube":   holds(x.PowInt(3), mul(a, mul(a, a))),
				"1/x²":   holds(x.PowInt(-2), div(rat(1), mul(a, a))),
				"Sqrt":   a.Sign() < 0 || holdsRoot(x.Sqrt(), a),
				"Sign":   x.Sign() == 0 || x.Sign() == a.Sign(),
				"bounds": atMost(a, x.Upper()) && atMost(new(big.Rat).Neg(a), -x.Lower()),
				"sizes":  atMost(new(big.Rat).Abs(a), x.Mag()) && rat(x.Mig()).Cmp(new(big.Rat).Abs(a)) <= 0,
			} {
				if !ok {
					t.Fatalf("%s fails for %v and %v", name, x, f)
				}
			}
		}
	})
}

func holdsRoot(x ball.Real, square *big.Rat) bool {
	if x == ball.Unknown() {
		return true
	}
	lo, hi := ends(x)
	return balltest.HoldsRoot(lo, hi, square)
}

func atMost(v *big.Rat, bound float64) bool {
	return math.IsInf(bound, 1) || v.Cmp(rat(bound)) <= 0
}

func TestConstructorsHoldTheirNumbers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b, n, d := balltest.Float(t), balltest.Float(t), rapid.Int64().Draw(t, "n"), rapid.Int64Min(1).Draw(t, "d")
		fraction := mul(big.NewRat(n, d), rat(a))
		if hull := ball.Hull(a, b); !holds(hull, rat(a)) || !holds(hull, rat(b)) || !hull.Overlaps(ball.Exact(a)) {
			t.Fatalf("the hull of %v and %v is %v", a, b, hull)
		}
		if !holds(ball.Int(n), big.NewRat(n, 1)) || !holds(ball.Ratio(n, d), big.NewRat(n, d)) || !holds(ball.FromRat(fraction), fraction) {
			t.Fatalf("%d/%d times %v is missed", n, d, a)
		}
	})
}

func TestUpwardHelpersBoundExactResults(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b, c := math.Abs(balltest.Float(t)), math.Abs(balltest.Float(t)), math.Abs(balltest.Float(t))
		if !atMost(add(rat(a), add(rat(b), rat(c))), ball.AddUp(a, b, c)) || !atMost(mul(rat(a), mul(rat(b), rat(c))), ball.MulUp(a, b, c)) {
			t.Fatalf("a bound is too low for %v, %v and %v", a, b, c)
		}
		n := rapid.IntRange(0, 1<<53).Draw(t, "n")
		if nu := rat(float64(n) * u); !atMost(div(nu, sub(rat(1), nu)), ball.RoundingError(n)) {
			t.Fatalf("RoundingError(%d) is too low", n)
		}
	})
}

func TestNothingComesOfTheUnknown(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, x := range []ball.Real{ball.Unknown(), {Mid: nan}, {Mid: 1, Rad: nan}, {Mid: inf}, {Mid: -inf, Rad: inf}} {
		sin, cos := x.SinCos()
		results := []ball.Real{
			x.Abs(), x.Sqr(), x.Sqrt(), x.Inv(), x.Exp(), x.Log(), x.Atan(), x.PowInt(0), x.Scale(0), x.Shift(1), x.Widen(0),
			sin, cos, ball.Turn(x).Re, ball.LogGamma(ball.Complex{Re: x}).Re, ball.LogGamma(ball.Complex{Im: x}).Im,
		}
		for _, op := range binary {
			results = append(results, op(x, ball.Real{}), op(ball.Real{}, x), op(x, ball.Exact(1)))
		}
		for i, z := range results {
			if z != ball.Unknown() {
				t.Errorf("result %d of %v is %v", i, x, z)
			}
		}
		if x.Sign() != 0 || x.Mig() != 0 || x.Upper() != inf || x.Lower() != -inf || !x.Overlaps(ball.Exact(7)) || (ball.Complex{Im: x}).Radius() != inf {
			t.Errorf("%v says something", x)
		}
	}
	for i, bound := range []float64{ball.AddUp(1, nan), ball.AddUp(1, -1), ball.MulUp(0, inf), ball.MulUp(nan), ball.MulUp(-1, -1), ball.RoundingError(-1), ball.Exact(1).Widen(-1).Rad} {
		if bound != inf {
			t.Errorf("bound %d is %v", i, bound)
		}
	}
}

func TestDisjointBallsDoNotOverlap(t *testing.T) {
	if x := (ball.Real{Mid: 1, Rad: 0.5}); !x.Overlaps(ball.Real{Mid: 2, Rad: 0.5}) || x.Overlaps(ball.Real{Mid: 2, Rad: 0.49}) {
		t.Error("Overlaps is wrong at the ends")
	}
}

// The series of x/(e^x − 1) times that of (e^x − 1)/x is 1.
func TestBernoulliRatiosObeyTheirRecurrence(t *testing.T) {
	ratios := append([]*big.Rat{rat(1)}, ball.ExactBernoulliRatios(ball.MaxBernoulli)...)
	factorial := func(n int) *big.Rat { return new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(n))) }
	for k := 1; k <= ball.MaxBernoulli; k++ {
		sum := div(rat(-0.5), factorial(2*k))
		for j, ratio := range ratios[:k+1] {
			sum = add(sum, div(ratio, factorial(2*(k-j)+1)))
		}
		if sum.Sign() != 0 || !holds(ball.BernoulliRatio(k), ratios[k]) {
			t.Fatalf("ratio %d is wrong", k)
		}
	}
	if ball.BernoulliRatio(0).IsFinite() || ball.BernoulliRatio(ball.MaxBernoulli+1).IsFinite() {
		t.Error("an index out of range has a value")
	}
}
