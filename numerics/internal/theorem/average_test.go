package theorem

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
)

// Both bounds must be the formulas of the manual, with the mean rounded outward
// to a multiple of one over the number of half-cells.
func TestBoundsAreTheFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	roundDown := func(x *big.Rat) int64 { return new(big.Int).Div(x.Num(), x.Denom()).Int64() }
	for range 2000 {
		s := &Stretch{First: 7, End: 8 + random.Int64N(5), Counts: make([]Count, 2)}
		n, base := 2*(s.End-s.First), random.Int64N(1e15)
		var changes, left, right int64
		for i := range s.Counts {
			c := Count{Changes: random.Int32N(4), Left: random.Int64N(n), Right: random.Int64N(3 * n)}
			s.Counts[i], changes, left, right = c, changes+int64(c.Changes), left+c.Left, right+c.Right
		}
		rest := ball.Real{Mid: 6*random.Float64() - 3, Rad: random.Float64()}
		high, low := int64(math.Ceil(float64(n)*(rest.Mid+rest.Rad))), int64(math.Floor(float64(n)*(rest.Mid-rest.Rad)))
		most, least := base+roundDown(big.NewRat(high-(n*changes-right), n)), base-roundDown(big.NewRat(-low-left, n))
		if a := newAverage(s, base, rest); a.most(0, 1) != most || a.least(0, 1) != least {
			t.Fatalf("%+v, %v: bounds %d and %d, want %d and %d", s, rest, a.most(0, 1), a.least(0, 1), most, least)
		}
	}
}

func TestNoBoundWhereIntegersCouldOverflow(t *testing.T) {
	for _, c := range []struct {
		cells  int64
		rest   ball.Real
		bounds bool
	}{
		{1 << 29, ball.Exact(1 << 20), true}, {1<<29 + 1, ball.Exact(1), false},
		{1, ball.Exact(1<<20 + 0.5), false}, {1, ball.Unknown(), false}, {1, ball.Real{Mid: math.NaN()}, false},
	} {
		a := newAverage(&Stretch{End: c.cells, Counts: []Count{{}}}, 100, c.rest)
		if (a.most(0, 0) != math.MaxInt64) != c.bounds || (a.least(0, 0) != 0) != c.bounds {
			t.Errorf("%+v: bounds %d and %d", c, a.most(0, 0), a.least(0, 0))
		}
	}
}

func TestMeanOfNIsTwiceThatOfACharacter(t *testing.T) {
	s := &Stretch{Frame: Frame{Modulus: 5, Step: step}, First: 800, End: 960}
	for parity := range 2 {
		a := s.average(parity)
		whole, rest := s.mean(parity)
		for bound, want := range map[int64]float64{a.low: rest.Lower(), a.high: rest.Upper()} {
			if got := float64(a.base) + float64(bound)/320; math.Abs(got-2*(float64(whole)+want)) > 1.0/320 {
				t.Errorf("parity %d: %v, where one character has %d + %v", parity, got, whole, rest)
			}
		}
	}
}

// The ordinates of 5.2 and 5.3 between 50 and 60, from PARI. Below 50, they have 43.
var known = []float64{50.664, 51.090, 51.977, 53.442, 53.757, 54.485, 55.533, 56.184, 57.298, 57.976, 58.894, 59.652}

func TestBoundsHoldOnKnownZeros(t *testing.T) {
	w, exact := &world{frame: Frame{5, 0.125, span(0, 60)}, zeros: [3][]float64{1: known}}, 0
	for t0 := 50.125; t0 < 60; t0 += 0.125 {
		for t1 := t0 + 0.125; t1 <= 60; t1 += 0.125 {
			a, below, above := w.scan(t0, t1).average(1), 43+w.between(1, 0, t0), 43+w.between(1, 0, t1)
			most, least := a.most(1, 2), a.least(1, 2)
			if most < below || least > above {
				t.Fatalf("[%v, %v]: N is %d and %d at the ends, bounded by %d and %d", t0, t1, below, above, most, least)
			}
			if most == below && least == above {
				exact++
			}
		}
	}
	if exact < 100 {
		t.Errorf("only %d stretches gave sharp bounds", exact)
	}
}

// The integer that is kept apart from a mean may outgrow the 53 bits of a double.
func TestTheWholePartIsExactAtEverySize(t *testing.T) {
	random := rand.New(rand.NewPCG(23, 24))
	s, rest := crowded(0, 4, 2, 1), ball.Real{Mid: 2.1, Rad: 0.2}
	small := newAverage(s, 0, rest)
	for bits := range 62 {
		whole := 1<<bits + random.Int64N(1<<bits)
		if got := onlyCount(whole, rest); got != whole+2 {
			t.Errorf("%d + %v: %d", whole, rest, got)
		}
		if a := newAverage(s, whole, rest); a.least(0, 0) != whole+small.least(0, 0) || a.most(0, 0) != whole+small.most(0, 0) {
			t.Errorf("%d + %v: at least %d, at most %d", whole, rest, a.least(0, 0), a.most(0, 0))
		}
	}
}
