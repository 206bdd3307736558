package job

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/locate"
	"github.com/grh/grh/numerics/internal/sample"
)

func wantGap(t *testing.T, p Progress, err error, ordinate string) {
	t.Helper()
	if err != nil || len(p.Gaps) == 0 || p.Gaps[0].From.Cmp(rat(ordinate)) >= 0 || p.Gaps[0].To.Cmp(rat(ordinate)) < 0 {
		t.Errorf("want a gap around %s, got %+v, %v", ordinate, p, err)
	}
}

// This function has the functional equation of 5.2, and a zero near 0.8085 + 85.699i.
func TestDavenportHeilbronn(t *testing.T) {
	function := mapped(func(y func(int) ball.Real, _ int, _ *big.Rat) ball.Real { return y(0).Add(y(1)).Scale(0.5) })
	r := Request{Modulus: 5, Label: 2, Height: rat("60")}
	if p, _, err := runAltered(t, r, function); err != nil || p.Gaps != nil {
		t.Errorf("its zeros up to 60 are on the line, but: %+v, %v", p, err)
	}
	r.Height = rat("100")
	p, _, err := runAltered(t, r, function)
	wantGap(t, p, err, "85.699")
}

func TestZerosThatAreNotSimpleOrNotOnTheLine(t *testing.T) {
	blurred := movedPair("-1e-24")
	sharp := blurred.value
	blurred.value = func(f *family.Family) rule {
		return func(z func(int) ball.Real, row int, t *big.Rat) ball.Real { return sharp(f)(z, row, t).Widen(1e-20) }
	}
	for name, function := range map[string]altered{
		"double zero":                       movedPair("0"),
		"pair just off the line":            movedPair("1e-24"),
		"pair well off the line":            movedPair("0.01"),
		"pair hidden from every evaluation": blurred,
	} {
		t.Run(name, func(t *testing.T) {
			p, attempts, err := runAltered(t, Request{Modulus: 3, Height: rat("150")}, function)
			wantGap(t, p, err, "19.3")
			if len(p.Gaps) != 1 || p.Gaps[0].To.Cmp(rat("64")) != 0 || attempts < len(retakeMethods) {
				t.Errorf("the gap must be local, after every method: %+v after %d retakes", p.Gaps, attempts)
			}
		})
	}
}

func TestNoZerosAreListedAfterAGap(t *testing.T) {
	r := Request{Modulus: 3, Height: rat("100"), Task: Zeros, Digits: 4}
	counter, steps, err := drive(t, newJob(t, r, movedPair("0.01")))
	p := counter.Progress()
	wantGap(t, p, err, "100")
	if slices.ContainsFunc(steps, func(s Step) bool { return s.Lists != nil }) {
		t.Errorf("zeros were listed without a proved index: %+v", steps)
	}
}

func TestTheZerosOfAGapAreNotSummed(t *testing.T) {
	counter, _, err := drive(t, newJob(t, Request{Modulus: 3, Height: rat("100"), Task: Sums}, movedPair("0.01")))
	p := counter.Progress()
	wantGap(t, p, err, "19.3")
	if _, sums := counter.Sums(0); rat(sums[locate.Lowest].Lower).Cmp(p.Gaps[0].To) < 0 {
		t.Errorf("the lowest zero is %v, in spite of %+v", sums[locate.Lowest], p.Gaps)
	}
}

func TestDamagedSamplesAreNeverVerified(t *testing.T) {
	for name, damage := range map[string]func(b *sample.Block, j int){
		"flipped sample":  func(b *sample.Block, j int) { *sampletest.Value(b, 0, j) *= -1 },
		"nudged sample":   func(b *sample.Block, j int) { *sampletest.Value(b, 0, j) += 1e-3 },
		"NaN":             func(b *sample.Block, j int) { *sampletest.Value(b, 0, j) = math.NaN() },
		"infinity":        func(b *sample.Block, j int) { *sampletest.Value(b, 0, j) = math.Inf(-1) },
		"NaN radius":      func(b *sample.Block, j int) { b.Radius[j/sample.Strip] = math.NaN() },
		"infinite radius": func(b *sample.Block, j int) { b.Radius[j/sample.Strip] = math.Inf(1) },
	} {
		for _, ordinate := range []float64{0, 7.3, 31.9, 56, 99} {
			function := altered{samples: func(_ *family.Family, grid sample.Grid, b *sample.Block) {
				if j := int64(ordinate/grid.Step) - b.First; j >= 0 && j < int64(b.Len) {
					damage(b, int(j))
				}
			}}
			p, _, err := runAltered(t, Request{Modulus: 7, Label: 3, Height: rat("100")}, function)
			if !IsContradiction(err) && (err != nil || p.Gaps == nil) {
				t.Errorf("%s at %v: %+v, %v", name, ordinate, p, err)
			}
		}
	}
}

type wrongRoot struct {
	evaluate.LFunctions
	turn complex128
}

func (w wrongRoot) Evaluator(a heuristic.Algorithm, f *family.Family, grid sample.Grid) sample.Evaluator {
	wrong := *f
	wrong.Roots = slices.Clone(f.Roots)
	wrong.Roots[0] *= w.turn
	return w.LFunctions.Evaluator(a, &wrong, grid)
}

func TestWrongRootNumberIsNeverVerified(t *testing.T) {
	for _, algorithm := range []heuristic.Algorithm{heuristic.Hurwitz, heuristic.Theta, heuristic.Window} {
		for _, turn := range []complex128{1i, complex(0.6, 0.8), complex(1, 1e-4)} {
			r := Request{Modulus: 7, From: rat("500"), Height: rat("600"), Algorithm: algorithm}
			p, _, err := runAltered(t, r, wrongRoot{turn: turn})
			if !IsContradiction(err) && (err != nil || p.Gaps == nil) {
				t.Errorf("%s with ε times %v: %+v, %v", algorithm, turn, p, err)
			}
		}
	}
}

func TestTooManySignChangesStopTheProof(t *testing.T) {
	extraPair := mapped(func(y func(int) ball.Real, row int, t *big.Rat) ball.Real {
		x := ball.FromRat(t).Shift(-30)
		return y(row).Mul(x.Sqr().Shift(-1)).Scale(1e-4)
	})
	if p, _, err := runAltered(t, Request{Modulus: 3, Height: rat("100")}, extraPair); !IsContradiction(err) {
		t.Errorf("%+v, %v", p, err)
	}
}

func TestHiddenSignAtTheCentre(t *testing.T) {
	asked := 0
	vague := altered{
		samples: func(_ *family.Family, _ sample.Grid, b *sample.Block) {
			for strip := range b.Radius {
				b.Radius[strip] += 1e-5 // Z(0) is 1.3e-6
			}
		},
		value: always(func(z func(int) ball.Real, row int, t *big.Rat) ball.Real {
			if t.Sign() == 0 {
				asked++
			}
			return z(row)
		}),
	}
	p, _, err := runAltered(t, Request{Modulus: 971, Label: 870, Height: rat("1")}, vague)
	if err != nil || p.Gaps != nil || p.zeros() != 1 || asked == 0 {
		t.Errorf("%+v, %v, with %d evaluations at 0", p, err, asked)
	}
}

// Each end hides the sign at 6.0209…, the first zero of 4.3.
func TestAnUnresolvedCountIsALowerBound(t *testing.T) {
	blurred := altered{
		samples: func(*family.Family, sample.Grid, *sample.Block) {},
		value:   always(func(z func(int) ball.Real, row int, _ *big.Rat) ball.Real { return z(row).Widen(1e-15) }),
	}
	for _, r := range []Request{
		{Modulus: 4, From: rat("6.020948904697596654902512"), Height: rat("7")},
		{Modulus: 4, From: rat("5"), Height: rat("6.020948904697596654902511")},
	} {
		if p, _, err := runAltered(t, r, blurred); err != nil || p.Gaps == nil || p.zeros() != 0 {
			t.Errorf("%+v, %v; want a gap and no zero", p, err)
		}
	}
}

// 5.2 gets a pair off the line, in place of its zeros at 8.457 and 12.675.
func TestBothOfAPairGetAGap(t *testing.T) {
	function := moved(2, "10", "0.01", "8.4572291744232307216", "12.674946417011355780")
	for _, label := range []uint64{0, 2, 3} {
		p, _, err := runAltered(t, Request{Modulus: 5, Label: label, Height: rat("40")}, function)
		var got []uint64
		for _, gap := range p.Gaps {
			got = append(got, gap.Label)
		}
		if want := map[uint64][]uint64{0: {2, 3}, 2: {2}, 3: {3}}[label]; err != nil || !slices.Equal(got, want) {
			t.Errorf("5.%d: gaps for %v, want %v (%v)", label, got, want, err)
		}
	}
}

func TestAResumedGapStays(t *testing.T) {
	old := []Gap{{2, rat("1"), rat("2")}, {2, rat("9"), rat("10")}}
	r := Request{Modulus: 3, Height: rat("100"), Resume: &Progress{Height: rat("10"), Counts: []int64{1}, Gaps: old}}
	p, _, err := runAltered(t, r, movedPair("0.01"))
	if err != nil || len(p.Gaps) != 2 || p.Gaps[0] != old[0] || p.Gaps[1].From != old[1].From || p.Gaps[1].To.Cmp(rat("20")) < 0 {
		t.Errorf("%+v, %v", p, err)
	}
}

func TestNoBlockWithoutABound(t *testing.T) {
	unbounded := altered{samples: func(_ *family.Family, _ sample.Grid, b *sample.Block) { b.Spill = math.Inf(1) }}
	if _, err := newJob(t, Request{Modulus: 3, Height: rat("9")}, unbounded).Evaluate(t.Context(), 0); !IsContradiction(err) {
		t.Error(err)
	}
}
