package theorem

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

// misfits are ways for evidence on (200, 300] not to belong together.
func misfits(w *world, rows ...int) map[string]Evidence {
	all := make(map[string]Evidence)
	with := func(name string, change func(*Evidence)) {
		e := w.evidence(200, 300, rows...)
		change(&e)
		all[name] = e
	}
	for name, change := range map[string]func(*Frame){
		"modulus":      func(f *Frame) { f.Modulus = 7 },
		"less modulus": func(f *Frame) { f.Modulus = 3 },
		"longer step":  func(f *Frame) { f.Step *= 1.0001 },
		"higher from":  func(f *Frame) { f.Range.From = span(201, 0).From },
		"lower to":     func(f *Frame) { f.Range.To = span(0, 299).To },
		"step":         func(f *Frame) { f.Step /= 2 },
		"from":         func(f *Frame) { f.Range.From = span(1, 0).From },
		"to":           func(f *Frame) { f.Range.To = span(0, 999).To },
	} {
		with(name+" of one", func(e *Evidence) { change(&e.Above.Frame) })
		with(name+" of all", func(e *Evidence) { change(&e.Below.Frame); change(&e.Body.Frame); change(&e.Above.Frame) })
	}
	with("a hole below", func(e *Evidence) { e.Below.End-- })
	with("an overlap above", func(e *Evidence) { e.Above.First-- })
	with("a hole above", func(e *Evidence) { e.Above.First++ })
	with("a stray stretch between", func(e *Evidence) { e.Between = e.Above })
	with("an empty stretch", func(e *Evidence) { e.Above.End = e.Above.First })
	with("a body that runs backwards", func(e *Evidence) { e.Body.End, e.Above.First = 400, 400 })
	with("a late start", func(e *Evidence) { e.Below.End++; e.Body.First++ })
	return all
}

func wantRefused(t *testing.T, name string, err error) {
	t.Helper()
	if !errors.Is(err, ErrContradiction) || strings.Contains(err.Error(), "Turing") {
		t.Errorf("%s: %v", name, err)
	}
}

func TestExamineTrustsNoSchedule(t *testing.T) {
	w := newWorld(200, 300)
	all := misfits(w)
	all["some rows"], all["rows out of order"], all["a start below 0"] = w.evidence(200, 300, 0), w.evidence(200, 300, 0, 2, 1), w.evidence(-step, 100)
	all["a row too few"] = w.evidence(200, 300)
	all["a row too few"].Body.Counts = make([]Count, 2)
	all["a row too many"] = w.evidence(200, 300)
	all["a row too many"].Body.Counts = make([]Count, 4)
	for name, e := range all {
		l := w.ledger(t)
		wantRefused(t, name, l.Examine(e))
		_, err := l.Commit()
		wantRefused(t, "a commit after "+name, err)
	}

	l := w.ledger(t)
	check(t, l.Examine(w.evidence(199, 240)))
	wantRefused(t, "a lower start", l.Examine(w.evidence(198, 240)))
	wantRefused(t, "a higher start", l.Examine(w.evidence(200, 240)))
	commit(t, l)
	_, err := l.Commit()
	wantRefused(t, "a second commit", err)
	for _, start := range []float64{200, 240 - step, 240 + step} {
		wantRefused(t, "a stretch that does not follow", l.Examine(w.evidence(start, 300)))
	}
}

func TestReexamineTrustsNoSchedule(t *testing.T) {
	w := newWorld(200, 300)
	l := w.ledger(t)
	wantRefused(t, "before an examination", l.Reexamine(w.evidence(200, 300, 0)))
	check(t, l.Examine(w.evidence(200, 300)))
	all := misfits(w, 1, 2)
	all["an early start"], all["an early end"], all["a late end"] = w.evidence(199, 300, 1, 2), w.evidence(200, 299, 1, 2), w.evidence(200, 301, 1, 2)
	all["half a pair"] = Evidence{Body: w.scan(200, 300, 0, 1), Above: w.scan(300, 340, 0, 1, 2)}
	all["half a pair, and none above"] = Evidence{Body: w.scan(200, 300, 1), Above: w.scan(300, 340)}
	for name, e := range all {
		wantRefused(t, name, l.Reexamine(e))
	}
}

func TestEveryStretchOfTheEvidenceMustFit(t *testing.T) {
	w := newWorld(200, 300)
	for name, change := range map[string]func(*Stretch){
		"modulus":       func(s *Stretch) { s.Modulus = 7 },
		"step":          func(s *Stretch) { s.Step = math.Nextafter(s.Step, 1) },
		"from":          func(s *Stretch) { s.Range.From = span(201, 0).From },
		"to":            func(s *Stretch) { s.Range.To = span(0, 299).To },
		"a cell higher": func(s *Stretch) { s.First++; s.End++ },
		"a cell lower":  func(s *Stretch) { s.First--; s.End-- },
	} {
		for place := range 4 {
			for _, rows := range [][]int{nil, {1, 2}} {
				l := w.ledger(t)
				check(t, l.Examine(w.evidence(200, 300)))
				examine := l.Reexamine
				if rows == nil {
					examine = l.Examine
				}
				e := w.evidence(200, 300, rows...)
				e.Between, e.Above = e.Above, w.scan(340, 380, rows...)
				check(t, examine(e))
				change([]*Stretch{e.Below, e.Body, e.Between, e.Above}[place])
				wantRefused(t, fmt.Sprintf("stretch %d of rows %v, %s", place, rows, name), examine(e))
			}
		}
	}
}

func TestNewLedgerChecksItsFamilyAndFrame(t *testing.T) {
	frame := Frame{5, step, span(0, 1)}
	for name, family := range map[string]Family{
		"a complex character taken for real":  {1, five.Labels, []int32{0, 1, 2}},
		"a pair of two parities":              {2, five.Labels, five.Conjugates},
		"two rows with one conjugate":         {0, []uint32{2, 3, 3}, []int32{1, 0, 0}},
		"two rows with one, later, conjugate": {0, []uint32{3, 3, 2}, []int32{2, 2, 1}},
		"a label that is no unit":             {1, []uint32{0}, []int32{0}},
	} {
		_, err := NewLedger(frame, family)
		wantRefused(t, name, err)
	}
	for _, frame := range []Frame{{5, 0, span(0, 1)}, {5, step, span(-1, 1)}} {
		_, err := NewLedger(frame, five)
		wantRefused(t, "frame", err)
	}
	_, err := NewLedger(Frame{1, step, span(0, 1)}, Family{1, []uint32{1}, []int32{0}})
	check(t, err)
}

// Labels that are inverse only after their product has overflowed are no pair.
func TestLabelsAreInverseAtEverySizeOfModulus(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for trial := range 620 {
		half := int64(2) << (trial % 31)
		modulus := big.NewInt((half + random.Int64N(half)) | 1)
		label := big.NewInt(1 + random.Int64N(modulus.Int64()-1))
		for _, wrap := range []int64{modulus.Int64(), 1 << 16, 1 << 31, 1 << 32} {
			other := new(big.Int).ModInverse(label, big.NewInt(wrap))
			if other == nil || other.Cmp(modulus) >= 0 {
				continue
			}
			family := Family{0, []uint32{uint32(label.Uint64()), uint32(other.Uint64())}, []int32{1, 0}}
			_, err := NewLedger(Frame{modulus.Uint64(), step, span(0, 1)}, family)
			product := new(big.Int).Mul(label, other)
			if inverse := product.Mod(product, modulus).Int64() == 1; inverse != (err == nil) {
				t.Fatalf("labels %v of modulus %v: inverse is %v, but the error is %v", family.Labels, modulus, inverse, err)
			}
		}
	}
}

// A caller may go on after a refusal. Rows that were settled on the old counts
// must not then be committed with the refused ones, nor with their cells or bounds.
func TestARefusalLeavesTheLedgerAsItWas(t *testing.T) {
	random, w, constants := rand.New(rand.NewPCG(19, 20)), newWorld(200, 300), bottomConstants(t, 0, 100, 200)
	for trial := range 24 {
		seen := newWorld(200, 300)
		seen.hide(random.IntN(3), 200+90*random.Float64())
		stage, bounded := trial%3, random.IntN(2) == 0
		prepare := func() *Ledger {
			l, e := numbered(t, w, constants), seen.evidence(200, 300)
			if !bounded {
				e.Below = nil
			}
			if stage > 0 {
				check(t, l.Examine(e))
			}
			if stage > 1 {
				commit(t, l)
			}
			return l
		}
		l, want := prepare(), prepare()
		refused := func(name string, err error) {
			t.Helper()
			wantRefused(t, name, err)
			if !reflect.DeepEqual(l, want) {
				t.Fatalf("trial %d, %s: the ledger is %+v, want %+v", trial, name, l, want)
			}
		}

		whole, part := misfits(w), misfits(w, 2, 0, 1)
		whole["some rows"], whole["rows out of order"] = w.evidence(200, 300, 0), w.evidence(200, 300, 0, 2, 1)
		part["an early end"], part["a late end"] = w.evidence(200, 290, 0, 1, 2), w.evidence(200, 310, 0, 1, 2)
		if stage > 0 {
			whole["another start"] = w.evidence(190, 300)
		}
		for _, rows := range [][]int{{1}, {2}, {0, 1}, {0, 2}, {1, 0}, {2, 0}} {
			part[fmt.Sprint("half a pair in ", rows)] = w.evidence(200, 300, rows...)
		}
		for name, e := range whole {
			refused("examined with "+name, l.Examine(e))
		}
		for name, e := range part {
			refused("examined again with "+name, l.Reexamine(e))
		}
		refused("other constants", l.Number(&Constants{7, five.Labels, nil}))
		if stage > 1 {
			refused("late numbering", l.Number(nil))
		}
		if stage != 1 {
			refused("no body to examine again", l.Reexamine(w.evidence(200, 300, 0, 1, 2)))
			_, err := l.Commit()
			refused("no body to commit", err)
		}
	}
}

func TestARefusalLeavesTheStretchAsItWas(t *testing.T) {
	w, other := newWorld(110, 160), newWorld(120, 160)
	for name, call := range map[string]func(*Stretch) error{
		"joined over a hole":        func(s *Stretch) error { return s.Extend(w.scan(171, 190)) },
		"joined to another range":   func(s *Stretch) error { return s.Extend(other.scan(170, 190)) },
		"joined to other rows":      func(s *Stretch) error { return s.Extend(w.scan(170, 190, 0, 2, 1)) },
		"counts with another start": func(s *Stretch) error { return s.Adopt(w.scan(90, 170, 1, 2)) },
		"counts with another end":   func(s *Stretch) error { return s.Adopt(w.scan(100, 190, 1, 2)) },
		"counts of another range":   func(s *Stretch) error { return s.Adopt(other.scan(100, 170, 1, 2)) },
		"an end off the grid":       func(s *Stretch) error { return s.Coarsen(4) },
	} {
		s, want := w.scan(100, 170), w.scan(100, 170)
		if wantRefused(t, name, call(s)); !reflect.DeepEqual(s, want) {
			t.Errorf("%s: %+v, want %+v", name, s, want)
		}
	}
}
