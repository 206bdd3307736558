package theorem

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestClaimCountsTheRange(t *testing.T) {
	for _, c := range []struct {
		from, to float64
		cuts     []float64
	}{
		{0, 130.1, []float64{0, 60, 100, 140}},
		{70.3, 100, []float64{0, 60, 100, 140}},
		{200, 400, []float64{200, 300, 400}},
		{210.7, 215.2, []float64{200, 300}},
	} {
		w := newWorld(c.from, c.to)
		l, top := w.ledger(t), c.from
		for i := range len(c.cuts) - 1 {
			if !l.Claim().is(c.from, top) || l.Complete() != (top == c.to) {
				t.Errorf("%+v: before stretch %d the claim is %v", c, i, l.Claim())
			}
			v, next := w.prove(t, l, c.cuts[i:i+2]...)[0], max(c.from, min(c.cuts[i+1], c.to))
			if !v.is(top, next) || len(v.Withheld) != 0 || v.Below != nil {
				t.Errorf("%+v: verdict %d is %+v", c, i, v)
			}
			top = next
		}
		want := []int64{w.between(0, c.from, c.to), w.between(1, c.from, c.to), w.between(2, c.from, c.to)}
		if claim := l.Claim(); !l.Complete() || !claim.is(c.from, c.to) || claim.Gaps != nil || !slices.Equal(claim.Counts, want) {
			t.Errorf("%+v: %+v, want %v", c, claim, want)
		}
	}
}

func TestZerosOffTheLineLeaveALocalGapForThePair(t *testing.T) {
	for row, rows := range [][]int{{0}, {1, 2}, {1, 2}} {
		w := newWorld(30, 590)
		for _, height := range []float64{20, 150, 250, 470, 580} {
			w.hide(row, height)
		}
		l := w.ledger(t)
		verdicts := w.prove(t, l, 0, 100, 200, 300, 400)
		for i, v := range verdicts {
			if want := len(rows) * min(3-i, 1); len(v.Withheld) != want || v.Withheld[rows[0]] != (want > 0) {
				t.Errorf("row %d, verdict %d: %+v", row, i, v)
			}
		}
		w.prove(t, l, 400, 500, 600)
		claim := l.Claim()
		if len(claim.Gaps) != 2*len(rows) || claim.Counts[row] != w.between(row, 30, 590)-8 {
			t.Fatalf("row %d: %+v", row, claim)
		}
		for i, r := range rows {
			if low, high := claim.Gaps[i], claim.Gaps[len(rows)+i]; low.Row != r || !low.is(30, 300) || high.Row != r || !high.is(400, 590) {
				t.Errorf("row %d: %+v", row, claim.Gaps)
			}
		}
	}
}

// A real character's missed zeros come in fours, except on the real axis: there
// β and 1 − β add only 2 to N, as did the ordinate whose place they take here.
func TestTwoRealZerosLeaveAGap(t *testing.T) {
	for _, rows := range [][]int{{0}, {1, 2}} {
		w := newWorld(0, 100)
		for _, row := range rows {
			w.hidden[w.zeros[row][0]] = true
		}
		l := w.ledger(t)
		w.prove(t, l, 0, 100)
		if !slices.EqualFunc(l.Claim().Gaps, rows, func(g Gap, row int) bool { return g.Row == row && g.is(0, 100) }) {
			t.Errorf("rows %v have real zeros: %+v", rows, l.Claim())
		}
	}
}

func TestNoGapOutsideTheRange(t *testing.T) {
	w := newWorld(150, 200)
	w.hide(1, 20)
	l := w.ledger(t)
	if w.prove(t, l, 0, 100, 200); l.Claim().Gaps != nil {
		t.Errorf("%+v", l.Claim())
	}
}

func TestOnlyWhatWasExaminedIsCommitted(t *testing.T) {
	w := newWorld(0, 200)
	e, l := w.evidence(0, 100), w.ledger(t)
	check(t, l.Examine(e))
	check(t, e.Body.Extend(e.Above))
	if commit(t, l); !l.Claim().is(0, 100) || l.Claim().Counts[0] != w.between(0, 0, 100) {
		t.Errorf("%+v", l.Claim())
	}
}

// A row is settled on its newest count, so that is the one to commit, whether or not it looks better.
func TestTheNewestCountIsCommitted(t *testing.T) {
	random, w := rand.New(rand.NewPCG(17, 18)), newWorld(30, 90)
	truth := w.scan(0, 100).Counts
	evidence := func(flawed bool, rows ...int) Evidence {
		seen := newWorld(30, 90)
		if flawed && random.IntN(2) == 0 {
			seen.hide(random.IntN(3), 90*random.Float64())
		}
		e := seen.evidence(0, 100, rows...)
		for i := range e.Body.Counts {
			c := &e.Body.Counts[i]
			c.Left, c.Right = c.Left-random.Int64N(3), c.Right+random.Int64N(3)
			if flawed && random.IntN(3) == 0 {
				c.Open, c.Before, c.Counted = true, random.Int32N(50), random.Int32N(50)
			}
		}
		return e
	}
	for trial := range 200 {
		l := numbered(t, w, nil)
		check(t, l.Examine(evidence(true)))
		for remaining := random.IntN(3); remaining >= 0; remaining-- {
			e := evidence(remaining > 0, 0, 1, 2)
			check(t, l.Reexamine(e))
			for row, want := range e.Body.Counts {
				if got := l.body.Counts[row]; got != want {
					t.Fatalf("trial %d, row %d: kept %+v, want %+v", trial, row, got, want)
				}
			}
		}
		v := commit(t, l)
		for row, want := range truth {
			if got := l.Claim().Counts[row]; v.Withheld[row] || got != int64(want.Counted) || v.Below[row] != int64(want.Before) {
				t.Fatalf("trial %d, row %d: %d zeros in %+v, want %+v", trial, row, got, v, want)
			}
		}
	}
}

// No double, and no printed decimal, tells these heights from the ends of cells.
func TestHeightsAreComparedExactly(t *testing.T) {
	nudge := func(t *big.Rat, sign int64) {
		t.Add(t, new(big.Rat).SetFrac(big.NewInt(sign), new(big.Int).Lsh(big.NewInt(1), 2000)))
	}
	w := newWorld(0, 100)
	nudge(w.frame.Range.To, 1)
	wantRefused(t, "another end of the range", w.ledger(t).Examine(newWorld(0, 100).evidence(0, 100)))
	w.hide(0, 120)
	l := w.ledger(t)
	if w.prove(t, l, 0, 100); l.Complete() || !l.Claim().is(0, 100) {
		t.Errorf("up to 100 the claim is %v, complete: %v", l.Claim(), l.Complete())
	}
	if w.prove(t, l, 100, 200); !l.Complete() || len(l.Claim().Gaps) != 1 {
		t.Errorf("the last sliver needs a gap: %v", l.Claim())
	}

	w = newWorld(200, 300)
	nudge(w.frame.Range.From, -1)
	wantRefused(t, "a late start", w.ledger(t).Examine(w.evidence(200, 300)))
	wantRefused(t, "another start of the range", newWorld(200, 300).ledger(t).Examine(w.evidence(200, 300)))
}

func TestCellsEndWhereNoDoubleDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for i := range 40 {
		length, first := 0.1+random.Float64()/8, 1000+random.Int64N(1<<(10+i))
		at := func(cell int64) *big.Rat {
			return new(big.Rat).Mul(new(big.Rat).SetFloat64(length), big.NewRat(cell, 1))
		}
		examine := func(from *big.Rat) (*Ledger, error) {
			w := &world{frame: Frame{5, length, Range{from, at(2 * first)}}}
			cells := func(lo int64) *Stretch {
				return &Stretch{Frame: w.frame, First: lo, End: lo + 100, Counts: make([]Count, 3)}
			}
			l := w.ledger(t)
			return l, l.Examine(Evidence{Body: cells(first), Above: cells(first + 100)})
		}
		_, err := examine(new(big.Rat).Sub(at(first), new(big.Rat).SetFloat64(0x1p-200)))
		wantRefused(t, "a late start", err)
		l, err := examine(at(first))
		check(t, err)
		if v := commit(t, l); v.To.Cmp(at(first+100)) != 0 {
			t.Fatalf("cell %d of length %v starts at %v, not %v", first+100, length, at(first+100), v.To)
		}
	}
}

// Zeros leave the line anywhere, below the range too, and a body may first be
// examined with another end and other counts.
func TestEveryVerdictIsTrueOfItsWorld(t *testing.T) {
	random, constants, vouched := rand.New(rand.NewPCG(5, 6)), bottomConstants(t, 0, 100, 200), 0
	for trial := range 200 {
		start := float64(200 * (trial % 2))
		from := start + 250*random.Float64()
		w := newWorld(from, from+100*random.Float64())
		for range random.IntN(3) {
			w.hide(random.IntN(3), start+350*random.Float64())
		}
		l := numbered(t, w, constants)
		for lo := start; !l.Complete(); {
			hi := lo + float64(60+random.IntN(60))
			if random.IntN(2) == 0 {
				first := *w
				first.hidden = nil
				check(t, l.Examine(first.evidence(lo, lo+float64(60+random.IntN(60)))))
			}
			before := slices.Clone(l.Claim().Counts)
			v := w.prove(t, l, lo, hi)[0]
			bottom, _ := v.From.Float64()
			top, _ := v.To.Float64()
			if lo = hi; top > max(hi, from) {
				t.Fatalf("trial %d: a body that ends at %v gives %v", trial, hi, v.Range)
			}
			for row, zeros := range w.zeros {
				if v.Withheld[row] || bottom == top {
					continue
				}
				vouched++
				below, upto := w.between(row, 0, bottom), w.between(row, 0, top)
				off := slices.ContainsFunc(zeros[below:upto], func(zero float64) bool { return w.hidden[zero] })
				if count := l.Claim().Counts[row] - before[row]; off || v.Below[row] != below || count != upto-below {
					t.Fatalf("trial %d, row %d: %d zeros after %d, want %d after %d; off the line: %v", trial, row, count, v.Below[row], upto-below, below, off)
				}
			}
		}
	}
	if vouched < 400 {
		t.Errorf("only %d verdicts vouch for a row", vouched)
	}
}
