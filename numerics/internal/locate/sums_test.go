package locate

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
	"unsafe"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/gamma"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/upsample"
)

const prec = 200

func high(x float64) bigball.Real { return bigball.FromFloat(x, prec) }

// terms follows the definitions, with coth from complex exponentials.
func terms(ordinate, size bigball.Real, height *big.Rat) [sumKinds]bigball.Real {
	rho, delta := bigball.Complex{Re: high(0.5), Im: ordinate}, bigball.Pi(prec).Div(bigball.FromRat(height, prec)).Ldexp(-1)
	e := rho.Scale(delta.Scale(-2)).Exp()
	coth, invRho := e.Shift(1).Div(e.Shift(-1)).Abs(), rho.Abs().Inv()
	return [...]bigball.Real{ordinate.Inv(), invRho, invRho.Sqr(), size.Inv(), invRho.Div(size), coth.Mul(delta).Div(size)}
}

func (t total) holds(x bigball.Real) bool {
	return bigball.FromBall(t.rest, prec).Shift(t.head).Overlaps(x)
}

// Each error is made the greatest in turn, and the truth is put at each end of it.
func TestABatchHoldsItsWorstCase(t *testing.T) {
	for name, c := range map[string]struct {
		height string
		x      estimate
	}{
		"rounding":       {"1000.1", estimate{whole: 333, offset: 0.3, size: 3}},
		"a great height": {"100000000000000.1", estimate{whole: 1e14 - 3, offset: 0.3, err: 0x1p-51, size: 3}},
		"the middle":     {"1000", estimate{whole: 500, size: 3}},
		"a tiny height":  {"0.001", estimate{offset: 0.0007, size: 3}},
		"the derivative": {"1000", estimate{whole: 700, size: 3, sizeErr: 1.0 / 129}},
		"a low ordinate": {"1000", estimate{offset: 0.01, err: 3e-5, size: 3}},
		"near 1/2":       {"1", estimate{offset: 0.5, err: 1e-3, size: 3}},
		"the top":        {"1000", estimate{whole: 999, offset: 0.5, err: 1e-4, size: 3}},
	} {
		height, _ := new(big.Rat).SetString(c.height)
		weight := NewWeight(height)
		var s Sums
		s.addBatch([]estimate{c.x}, weight)
		for _, side := range []float64{-1, 1} {
			ordinate, size := high(c.x.whole).Shift(c.x.offset).Shift(side*c.x.err), high(side*c.x.sizeErr).Shift(1).Scale(c.x.size)
			want := terms(ordinate, size, height)
			for i, total := range s.totals() {
				if !total.holds(want[i]) || total.rest.Rad > total.head/100 {
					t.Errorf("%s: sum %d is %+v, without %v", name, i, total, want[i].Ball())
				}
			}
			if got := weight.precise(ordinate, 60).Div(size); !got.Overlaps(want[CothDeriv-InvGamma]) || !got.Within(60) {
				t.Errorf("%s: the precise weight gives %v", name, got.Ball())
			}
		}
	}
}

// Y′ and the ordinate are each at an end of their enclosures.
func TestAnEstimateHoldsItsWorstCase(t *testing.T) {
	grid := sample.Grid{Step: 0.375}
	grid.Modulus, grid.Scale = 3, [2]float64{4, 0.5}
	l := Locator{Options: &upsample.Options{Grid: grid}, Functions: &evaluate.Functions{Family: &family.Family{}}}
	for name, root := range map[string]upsample.Root{
		"rounding":       {Lo: upsample.Place{Cell: 1 << 47, Z: 0.1}, Hi: upsample.Place{Cell: 1 << 47, Z: 0.1}, Derivative: ball.Real{Mid: -0.7}},
		"the derivative": {Lo: upsample.Place{Cell: 99, Z: 0.3}, Hi: upsample.Place{Cell: 99, Z: 0.3}, Derivative: ball.Real{Mid: 0.7, Rad: 1e-3}},
		"the ordinate":   {Lo: upsample.Place{Cell: 9, Z: 0.99}, Hi: upsample.Place{Cell: 10, Z: -0.99}, Derivative: ball.Real{Mid: 0.7}},
	} {
		x := (&Finder{Goal: Goal{Derivative: true}}).estimate(l, []upsample.Root{root})[0]
		lo, hi := x.sizeBounds()
		for side, end := range map[float64]upsample.Place{-1: root.Lo, 1: root.Hi} {
			ordinate := bigball.FromRat(upsample.Ordinate(grid, end.Cell, end.Z), prec)
			factor := gamma.Factor{Modulus: 3, Parity: 1}.Log(ordinate).Re.Exp().Scale(0.5 * 0.375 / 2)
			size := high(root.Derivative.Mid).Shift(side * root.Derivative.Rad).Abs().Div(factor)
			if size.Shift(-lo).Sign() < 0 || size.Shift(-hi).Sign() > 0 || ordinate.Shift(-x.whole).Shift(-x.offset).Mig() > x.err {
				t.Errorf("%s: %+v lacks %v or %v", name, x, ordinate.Ball(), size.Ball())
			}
		}
	}
}

// Doubles alone would lose 1e-10 here, and 3e10 zeros would cost 30 times that.
func TestManyAdditionsLoseNothing(t *testing.T) {
	const parts = 1_000_000
	var all, one Sums
	one.plain[0].add(ball.Exact(0.1))
	for range parts {
		all.Add(&one)
	}
	if sum := all.plain[0]; !sum.holds(high(0.1).Scale(parts)) || sum.rest.Rad > 1e-20*sum.head {
		t.Errorf("%+v", sum)
	}
	if size := unsafe.Sizeof(all); size > SumsBytes || unsafe.Sizeof(residues{}) > ResidueBytes {
		t.Errorf("sums take %d bytes", size)
	}
}

func TestATieKeepsBothOrdinates(t *testing.T) {
	estimates := []estimate{
		{whole: 10, size: 2, sizeErr: 1e-3}, {whole: 20, size: 1, sizeErr: 1e-3}, {whole: 30, size: 5, sizeErr: 1e-3},
		{whole: 40, size: 1.001, sizeErr: 1e-3}, {whole: 50, size: 3, sizeErr: 1e-3},
	}
	weight := NewWeight(big.NewRat(100, 1))
	ways, random := make([]Sums, 10), rand.New(rand.NewPCG(1, 2))
	ways[0].addBatch(estimates, weight)
	for way := 1; way < len(ways); way++ { // either of the two may come first
		for _, i := range random.Perm(len(estimates)) {
			ways[way].addBatch(estimates[i:i+1], weight)
		}
	}
	for _, s := range ways {
		if r := s.more; r.least.at != (ordinateInterval{point{20}, point{40}}) || r.least.lo > 0.999 || r.least.hi < 1.001 || r.greatest.at != (ordinateInterval{point{30}, point{30}}) || s.lowest.hi != (point{10}) {
			t.Errorf("%+v", s)
		}
	}
	a, b := preciseExtreme{high(1).Widen(0.1), high(20)}, preciseExtreme{high(0.95).Widen(0.1), high(40)}
	if both := a.lesser(b); !both.at.Overlaps(a.at) || !both.at.Overlaps(b.at) || !both.value.Overlaps(high(0.85)) {
		t.Errorf("%v at %v", both.value.Ball(), both.at.Ball())
	}
}

func TestTiesDoNotWidenAnExtreme(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		var least preciseExtreme
		lower, upper, widest := math.Inf(1), math.Inf(1), 0.0
		for i := range 1 + random.IntN(6) {
			mid, radius := float64(random.IntN(4))/64, float64(random.IntN(9))/32
			next := preciseExtreme{high(mid).Widen(radius), high(1)}
			if lower, upper, widest = min(lower, mid-radius), min(upper, mid+radius), max(widest, radius); i > 0 {
				next = least.lesser(next)
			}
			least = next
		}
		if got := least.value.Ball(); got.Lower() > lower || got.Upper() < upper || got.Rad > widest+1e-12 {
			t.Errorf("%v for [%v, %v], from radii up to %v", got, lower, upper, widest)
		}
	}
}
