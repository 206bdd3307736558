package theorem

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
)

func numbered(t *testing.T, w *world, from *Constants) *Ledger {
	t.Helper()
	l := w.ledger(t)
	check(t, l.Number(from))
	return l
}

func bottomConstants(t *testing.T, cuts ...float64) *Constants {
	t.Helper()
	w := newWorld(0, cuts[len(cuts)-1])
	l := numbered(t, w, nil)
	w.prove(t, l, cuts...)
	return l.Constants()
}

func TestIndices(t *testing.T) {
	constants := bottomConstants(t, 0, 100, 200)
	for _, c := range []struct {
		from      float64
		constants *Constants
		cuts      []float64
	}{{30.1, nil, []float64{0, 100, 110, 200}}, {423.7, constants, []float64{400, 500, 504, 600}}} {
		w := newWorld(c.from, 600)
		for i, v := range w.prove(t, numbered(t, w, c.constants), c.cuts...) {
			for row, below := range v.Below {
				if want := w.between(row, 0, max(c.from, c.cuts[i])); below != want || v.Withheld[row] {
					t.Errorf("row %d has %d zeros up to %v, not %d", row, want, v.From, below)
				}
			}
		}
	}
}

// A constant is the number of zeros, less the mean of θ/π + S, plus what the
// zeros of the stretch add to the mean. The tightest is kept.
func TestConstants(t *testing.T) {
	w, got := newWorld(0, 304), bottomConstants(t, 0, 100, 104, 300, 304)
	s := w.scan(104, 300)
	for row, c := range s.Counts {
		whole, rest := s.mean(five.parity(row))
		mid := float64(w.between(row, 0, 300)-whole) - rest.Mid - float64(c.Left+c.Right)/2/1568
		rad := rest.Rad + float64(c.Right-c.Left)/2/1568
		if x := got.values[row]; math.Abs(x.Mid-mid) > 1e-9 || math.Abs(x.Rad-rad) > 1e-9 || !x.Overlaps(ball.Exact([]float64{0, 0.3, -0.3}[row])) {
			t.Errorf("row %d: %v, want %v ± %v", row, x, mid, rad)
		}
	}
}

func TestRowsWithoutAnIndexAreWithheld(t *testing.T) {
	constants, far, gapped := bottomConstants(t, 0, 100, 200), newWorld(400, 600), newWorld(0, 600)
	gapped.hide(0, 220)
	gapped.hide(1, 220)
	low := newWorld(0, 600)
	low.hide(0, 20)
	low.hide(1, 20)
	for name, verdicts := range map[string][]Verdict{
		"zeros off the line at first":     low.prove(t, numbered(t, low, nil), 0, 100, 200),
		"no constants":                    far.prove(t, numbered(t, far, nil), 400, 500, 600),
		"constants of a short stretch":    far.prove(t, numbered(t, far, bottomConstants(t, 0, 100, 101)), 400, 500, 600),
		"too short a stretch at first":    far.prove(t, numbered(t, far, constants), 400, 401, 600),
		"zeros off the line further down": gapped.prove(t, numbered(t, gapped, nil), 0, 100, 200, 300, 400, 500)[2:],
	} {
		for _, v := range verdicts {
			if len(v.Withheld) != 3 {
				t.Errorf("%s: %+v", name, v)
			}
		}
	}
}

func TestOneOfAPairMayLackAnIndex(t *testing.T) {
	constants, w := bottomConstants(t, 0, 100, 200), newWorld(400, 600)
	constants.values[2] = ball.Unknown()
	l := numbered(t, w, constants)
	if v := w.prove(t, l, 400, 500)[0]; len(v.Withheld) != 1 || !v.Withheld[2] || len(l.Claim().Gaps) != 1 || l.Claim().Gaps[0].Row != 2 {
		t.Errorf("%+v, %+v", v, l.Claim())
	}
}

func TestConstantsOfOtherCharactersAreRefused(t *testing.T) {
	for _, c := range []*Constants{{7, five.Labels, nil}, {3, five.Labels, nil}, {5, []uint32{4, 3, 2}, nil}} {
		wantRefused(t, "constants", newWorld(0, 1).ledger(t).Number(c))
	}
}

func TestNumberingCannotBeginLate(t *testing.T) {
	w := newWorld(0, 200)
	l := w.ledger(t)
	w.prove(t, l, 0, 100)
	wantRefused(t, "numbering", l.Number(nil))
}

// Whatever a commit added to the claim, even nothing, it passed zeros that a new numbering would miss.
func TestNumberingCannotBeginAfterAnyCommit(t *testing.T) {
	constants := bottomConstants(t, 0, 100, 200)
	for _, start := range []float64{0, 200} {
		for _, ends := range [][2]float64{{0, 50}, {0, 300}, {50, 300}, {100, 300}, {150, 300}} {
			for variant := range 8 {
				w := newWorld(start+ends[0], start+ends[1])
				l := w.ledger(t)
				if variant&1 != 0 {
					w.hide(0, start+20)
					w.hide(1, start+20)
				}
				if variant&2 != 0 {
					check(t, l.Number(constants))
				}
				if w.prove(t, l, start, start+100); variant&4 != 0 {
					check(t, l.Examine(w.evidence(start+100, start+200)))
				}
				for _, from := range []*Constants{nil, constants} {
					wantRefused(t, fmt.Sprintf("start %v, range %v above it, variant %d", start, ends, variant), l.Number(from))
				}
			}
		}
	}
}

func TestOnlyCount(t *testing.T) {
	for x, want := range map[ball.Real]int64{
		{Mid: 2.1, Rad: 0.2}: 12, {Mid: 2.1, Rad: 0.85}: 12, {Mid: -10, Rad: 0.1}: 0, {Mid: 1 << 30}: 10 + 1<<30,
		{Mid: 2.3, Rad: 0.2}: unknown, {Mid: 2.25, Rad: 0.75}: unknown, {Mid: -13, Rad: 0.1}: unknown, {Mid: 1<<30 + 1}: unknown, ball.Unknown(): unknown,
	} {
		if got := onlyCount(10, x); got != want {
			t.Errorf("10 + %v: %d, want %d", x, got, want)
		}
	}
}

func TestOnlyCountNeverChoosesBetweenTwo(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 3))
	for range 2000 {
		// Each end lies just to one side of an integer.
		end := func(n int) float64 { return float64(n) + math.Ldexp(float64(2*random.IntN(2)-1), -2-random.IntN(35)) }
		lo, hi := end(3), end(3+random.IntN(3))
		if hi < lo {
			continue
		}
		var inside []int64
		for n := range int64(8) {
			if lo <= float64(n) && float64(n) <= hi {
				inside = append(inside, 10+n)
			}
		}
		want := int64(unknown)
		if len(inside) == 1 {
			want = inside[0]
		}
		if got := onlyCount(10, ball.Real{Mid: (lo + hi) / 2, Rad: (hi - lo) / 2}); got != want {
			t.Fatalf("10 + [%v, %v]: %d, want %d", lo, hi, got, want)
		}
	}
}

// tallWorld has the made-up zeros near a range of length 200, and returns how
// many of each row lie below those. Up to height 2^38 a double places them well enough.
func tallWorld(from float64) (w *world, below [3]int64) {
	w = &world{frame: Frame{5, 1.0 / 32, span(from, from+200)}}
	for row, constant := range []float64{0, 0.3, -0.3} {
		number := func(t float64) int64 {
			return int64(math.Round(t/(2*math.Pi)*math.Log(5*t/(2*math.Pi*math.E)) + float64(2*five.parity(row)-1)/8 + constant))
		}
		below[row] = number(from - 60)
		for t := from - 60 + 1.0/256; t < from+250; t += 1.0 / 128 {
			if number(t) > below[row]+int64(len(w.zeros[row])) {
				w.zeros[row] = append(w.zeros[row], t)
			}
		}
	}
	return w, below
}

func TestBoundsAndIndicesOutgrow32Bits(t *testing.T) {
	random, constants := rand.New(rand.NewPCG(21, 22)), bottomConstants(t, 0, 100, 300)
	for bits := 22; bits < 38; bits++ {
		from := float64(1<<bits + random.Int64N(1<<bits))
		w, below := tallWorld(from)
		number := func(row int, height float64) int64 { return below[row] + w.between(row, 0, height) }
		l := numbered(t, w, constants)
		cuts := []float64{from - 10, from + 100, from + 200}
		for i, v := range w.prove(t, l, cuts...) {
			for row := range 3 {
				if want := number(row, max(from, cuts[i])); v.Withheld[row] || v.Below[row] != want {
					t.Fatalf("row %d has %d zeros up to %v: %+v", row, want, v.From, v)
				}
			}
		}
		for row, conjugate := range five.Conjugates {
			if want := number(row, from+200) + number(int(conjugate), from+200); l.Least(row) != want {
				t.Errorf("row %d above %v: N is at least %d, want %d", row, from, l.Least(row), want)
			}
			if got := l.Constants().values[row]; !got.Overlaps(ball.Exact([]float64{0, 0.3, -0.3}[row])) {
				t.Errorf("row %d above %v: the constant is %v", row, from, got)
			}
		}
	}
}
