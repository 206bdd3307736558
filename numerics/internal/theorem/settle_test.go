package theorem

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// Raising a sum of upper ends by the number of half-cells adds 1 to Turing's bound.
func TestRoomForOneZeroButNotForTwo(t *testing.T) {
	w := newWorld(0, 100)
	for room := int64(-1); room <= 2; room++ {
		e, l := w.evidence(0, 100), w.ledger(t)
		e.Above.Counts[2].Right += room * e.Above.halfCells()
		err := l.Examine(e)
		if room < 0 {
			if !errors.Is(err, ErrContradiction) || !strings.Contains(err.Error(), "5.2 near height 100.0: 108 zeros were found where Turing's method allows 107") {
				t.Errorf("with more sign changes than zeros: %v", err)
			}
			continue
		}
		check(t, err)
		wantSettled(t, "room", l, true, room < 2, room < 2)
	}
}

// Raising a sum of upper ends by the number of half-cells adds 1 to Turing's bound.
func TestRoomForTwoZerosSettlesNoKindOfRow(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 20))
	for variant := range 16 {
		start, between, again, indexed := float64(200*(variant&1)), variant&2 != 0, variant&4 != 0, variant&8 != 0
		for row := range 3 {
			for room := range int64(6) {
				end := start + float64(60+random.IntN(200))
				w := newWorld(start+float64(random.IntN(2)*30), end)
				evidence := func(rows ...int) Evidence {
					e := w.evidence(start, end, rows...)
					if between {
						e.Between, e.Above = e.Above, w.scan(end+40, end+80, rows...)
					}
					e.Above.Counts[row].Right += room * e.Above.halfCells()
					return e
				}
				l := w.ledger(t)
				if indexed {
					check(t, l.Number(nil))
				}
				if check(t, l.Examine(evidence())); again {
					check(t, l.Reexamine(evidence(0, 1, 2)))
				}
				name := fmt.Sprintf("variant %d, room for %d in row %d", variant, room, row)
				// A real row is its own conjugate, so its sum counts twice.
				if row == 0 {
					wantSettled(t, name, l, room == 0, true, true)
				} else {
					wantSettled(t, name, l, true, room < 2, room < 2)
				}
			}
		}
	}
}

func TestAnOpenCountSettlesAndCountsNothing(t *testing.T) {
	w := newWorld(0, 100)
	for row := range 3 {
		e, l := w.evidence(0, 100), w.ledger(t)
		e.Body.Counts[row].Open = true
		check(t, l.Examine(e))
		wantSettled(t, "body", l, row != 0, row == 0, row == 0)
		if commit(t, l); l.Claim().Counts[row] != 0 {
			t.Errorf("%+v", l.Claim())
		}

		e, l = Evidence{Body: w.scan(0, 100), Between: w.scan(100, 120), Above: w.scan(120, 160)}, w.ledger(t)
		check(t, l.Examine(e))
		wantSettled(t, "closed", l, true, true, true)
		for _, open := range []*Stretch{e.Body, e.Between} {
			open.Counts[row].Open = true
			check(t, l.Examine(e))
			wantSettled(t, "with a stretch between", l, row != 0, row == 0, row == 0)
			open.Counts[row].Open = false
		}
	}
}

func TestNothingIsSettledWithoutBothBounds(t *testing.T) {
	w := newWorld(200, 300)
	e, l := w.evidence(200, 300), w.ledger(t)
	e.Below = nil
	check(t, l.Examine(e))
	wantSettled(t, "no stretch below", l, false, false, false)

	w = newWorld(0, 40)
	l = w.ledger(t)
	check(t, l.Examine(w.evidence(0, 40)))
	wantSettled(t, "below the height where the bound on S holds", l, false, false, false)
}

func TestLowerBoundIsCarriedUp(t *testing.T) {
	w := newWorld(200, 500)
	l := w.ledger(t)
	w.prove(t, l, 200, 303)
	e := w.evidence(303, 400)
	e.Below = nil
	check(t, l.Examine(e))
	wantSettled(t, "carried", l, true, true, true)
	for row, conjugate := range five.Conjugates {
		if want := w.between(row, 0, 303) + w.between(int(conjugate), 0, 303); l.Least(row) != want {
			t.Errorf("row %d: at least %d, want %d", row, l.Least(row), want)
		}
	}
}

// Turing's method leaves room for one zero, so a body may be settled above a
// zero that nobody has seen, however close to 0 the body starts.
func TestOnlyHeightZeroHasNoZeroBelowIt(t *testing.T) {
	random, constants := rand.New(rand.NewPCG(11, 12)), bottomConstants(t, 0, 100, 200)
	for halvings := range 21 {
		length := math.Ldexp(1, -halvings)
		for _, first := range []int64{1, 2, 1 + random.Int64N(2<<halvings)} {
			start, row := float64(first)*length, 1+random.IntN(2)
			w := newWorld(start, 100)
			w.frame.Step, w.zeros[row] = length, slices.Clone(w.zeros[row])
			w.zeros[row][0] = start / 2
			for _, from := range []*Constants{nil, constants} {
				l := numbered(t, w, from)
				check(t, l.Examine(Evidence{Body: w.scan(start, 100), Above: w.scan(100, 140)}))
				wantSettled(t, "above one zero", l, true, true, true)
				if v := commit(t, l); !v.Withheld[row] && v.Below[row] != 1 {
					t.Fatalf("row %d has 1 zero below cell %d of length %v, not %d", row, first, length, v.Below[row])
				}
			}
		}
	}
}

// What one call adds to the lower bound stays for all later ones, where an
// excess of 2 would hide zeros off the line.
func TestNoCallsRaiseTheLowerBoundAboveN(t *testing.T) {
	random, sharp := rand.New(rand.NewPCG(23, 24)), 0
	for trial := range 100 {
		lo := float64(200 * (trial % 2))
		w := newWorld(lo+150*random.Float64(), 600)
		for range random.IntN(3) {
			w.hide(random.IntN(3), lo+350*random.Float64())
		}
		l := w.ledger(t)
		evidence := func(hi float64, rows ...int) Evidence {
			e := w.evidence(lo, hi, rows...)
			if random.IntN(2) == 0 {
				e.Below = nil
			}
			if top := hi + float64(random.IntN(3)*20); top > hi {
				e.Between, e.Above = w.scan(hi, top, rows...), w.scan(top, top+40, rows...)
			}
			if s := []*Stretch{e.Below, e.Body, e.Between, e.Above, nil}[random.IntN(5)]; s != nil {
				s.Counts[random.IntN(len(s.Counts))].Open = true
			}
			return e
		}
		after := func(call string, err error) {
			t.Helper()
			check(t, err)
			for row, conjugate := range five.Conjugates {
				n := w.between(row, 0, lo) + w.between(int(conjugate), 0, lo)
				if l.Least(row) > n {
					t.Fatalf("trial %d, row %d, after %s: N(%v) is %d, not at least %d", trial, row, call, lo, n, l.Least(row))
				}
				if n > 0 && l.Least(row) == n {
					sharp++
				}
			}
		}
		for range 3 {
			var hi float64
			for range 1 + random.IntN(2) {
				hi = lo + float64(60+random.IntN(60))
				after("Examine", l.Examine(evidence(hi)))
				for range random.IntN(3) {
					rows := [][]int{{0}, {1, 2}, {2, 1}, {2, 0, 1}}[random.IntN(4)]
					after("Reexamine", l.Reexamine(evidence(hi, rows...)))
				}
			}
			_, err := l.Commit()
			lo = hi
			after("Commit", err)
		}
	}
	if sharp < 1500 {
		t.Errorf("only %d bounds are sharp", sharp)
	}
}

func TestEachParityAlone(t *testing.T) {
	w := newWorld(200, 300)
	for first, family := range []Family{{1, []uint32{4}, []int32{0}}, {0, []uint32{2, 3}, []int32{1, 0}}} {
		l, err := NewLedger(w.frame, family)
		check(t, err)
		e := w.evidence(200, 300)
		for _, s := range []*Stretch{e.Below, e.Body, e.Above} {
			s.Counts = s.Counts[first:][:len(family.Labels)]
		}
		if check(t, l.Examine(e)); !l.Settled(0) {
			t.Errorf("%v is not settled", family.Labels)
		}
	}
}

func TestALoneOddRowHasItsOwnBounds(t *testing.T) {
	w := newWorld(200, 300)
	l, err := NewLedger(w.frame, Family{1, []uint32{4, 4}, []int32{0, 1}})
	check(t, err)
	e := w.evidence(200, 300)
	for _, s := range []*Stretch{e.Below, e.Body, e.Above} {
		s.Counts = []Count{s.Counts[0], {}}
	}
	if check(t, l.Examine(e)); l.Least(1) == 0 {
		t.Error("the last row has no lower bound")
	}
}

func TestReexamine(t *testing.T) {
	full, blind := newWorld(0, 100), newWorld(0, 100)
	blind.hide(0, 70)
	blind.hide(2, 70)
	l := full.ledger(t)
	check(t, l.Examine(blind.evidence(0, 100)))
	check(t, l.Reexamine(full.evidence(0, 100, 2, 1)))
	wantSettled(t, "retaken", l, false, true, true)
	check(t, l.Reexamine(blind.evidence(0, 100, 1, 2)))
	wantSettled(t, "replaced by worse", l, false, false, false)

	e := full.evidence(0, 100, 1, 2)
	e.Between, e.Above = &Stretch{Frame: full.frame, First: 400, End: 401, Rows: []int{0}, Counts: []Count{{}}}, full.scan(100.25, 140, 1, 2)
	check(t, l.Reexamine(e))
	wantSettled(t, "a stretch that lacks the pair", l, false, false, false)

	check(t, l.Reexamine(full.evidence(0, 100, 1, 2)))
	check(t, l.Reexamine(Evidence{Body: full.scan(0, 100, 0), Above: full.scan(100, 140)}))
	want := []int64{full.between(0, 0, 100), full.between(1, 0, 100), full.between(2, 0, 100)}
	if commit(t, l); l.Claim().Gaps != nil || !slices.Equal(l.Claim().Counts, want) {
		t.Errorf("%+v, want %v", l.Claim(), want)
	}
}

func TestAContradictionLeavesItsRowsUnsettled(t *testing.T) {
	w := newWorld(0, 100)
	for _, rows := range [][]int{nil, {1, 2}} {
		l, e := w.ledger(t), w.evidence(0, 100, rows...)
		check(t, l.Examine(w.evidence(0, 100)))
		e.Body.Counts[1].Changes += 2
		e.Above = w.scan(100, 140)
		examine := l.Reexamine
		if rows == nil {
			examine = l.Examine
		}
		if err := examine(e); !errors.Is(err, ErrContradiction) {
			t.Error(err)
		}
		wantSettled(t, "contradiction", l, true, false, false)
	}
}
