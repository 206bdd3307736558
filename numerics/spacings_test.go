package numerics

import (
	"errors"
	"math"
	"testing"
)

// extremeGaps works out the least and the greatest gap, each with its γ, from a list of zeros to 14 digits.
func extremeGaps(t *testing.T, chi Character, height Decimal) (want []float64) {
	t.Helper()
	previous := 0.0
	for zero, err := range Zeros(t.Context(), chi, Decimal{}, height, 14) {
		gamma := must(ParseDecimal(zero.Lower)).Float64()
		if err != nil {
			t.Fatal(err)
		}
		if density := math.Log(float64(chi.Modulus())*previous/(2*math.Pi)) / (2 * math.Pi); density > 0 {
			gap := (gamma - previous) * density
			if want == nil {
				want = []float64{gap, previous, gap, previous}
			}
			if gap < want[0] {
				want[0], want[1] = gap, previous
			}
			if gap > want[2] {
				want[2], want[3] = gap, previous
			}
		}
		previous = gamma
	}
	return want
}

func sumsBetween(t *testing.T, r Request, from, height Decimal) Progress {
	t.Helper()
	r.From, r.Height = from, height
	counter := must(NewJob(t.Context(), r)).NewCounter()
	if err := counter.run(t.Context(), func(Step) error { return nil }); err != nil {
		t.Fatal(err)
	}
	if err := counter.Progress().CheckSums(false); err != nil {
		t.Fatal(err)
	}
	return counter.Progress()
}

func TestGapsAreThoseOfTheList(t *testing.T) {
	for _, c := range []struct {
		label, height string
		cuts          []string
	}{
		{"1.1", "7010", []string{"7005.08"}},            // between the closest pair
		{"1.1", "22", []string{"15", "20"}},             // one gap, across a range without a zero
		{"3.2", "9", []string{"1"}},                     // one zero, and no gap
		{"59.9", "30", []string{"14.65", "14.7", "29"}}, // another close pair
		{"971.870", "6", []string{"0.001", "3"}},        // the first zero is below 2π/q
		{"971.870", "1.5", []string{"0.001"}},
	} {
		chi, height := must(ParseCharacter(c.label)), must(ParseDecimal(c.height))
		want := extremeGaps(t, chi, height)
		for digits, width := range map[int]float64{0: 1e-6, 12: 1e-12} {
			r := Request{Modulus: chi.Modulus(), Label: chi.Label(), Task: TaskSums, Spacings: true, Digits: digits}
			var joined Progress
			for _, cut := range append(c.cuts, c.height) {
				joined = must(joined.Join(sumsBetween(t, r, joined.Height, must(ParseDecimal(cut)))))
			}
			resumed := r
			resumed.Resume = new(sumsBetween(t, r, Decimal{}, must(ParseDecimal(c.cuts[0]))))
			for how, p := range map[string]Progress{"whole": sumsBetween(t, r, Decimal{}, height), "joined": joined, "resumed": sumsBetween(t, resumed, Decimal{}, height)} {
				s := p.RoundSums(digits)[0]
				for i, x := range []Interval{s.MinGap, s.MinGapAt, s.MaxGap, s.MaxGapAt} {
					if want == nil || x == (Interval{}) {
						if want != nil || x != (Interval{}) {
							t.Errorf("%v, %s: field %d is %v, not that of %v", c, how, i, x, want)
						}
						continue
					}
					lower, upper := must(ParseDecimal(x.Lower)).Rat(), must(ParseDecimal(x.Upper)).Rat()
					lo, _ := lower.Float64()
					if span, _ := upper.Sub(upper, lower).Float64(); span > width || want[i] < lo-3e-12 || want[i] > lo+span+3e-12 {
						t.Errorf("%v to %d digits, %s: field %d is %v, not %.13f", c, digits, how, i, x, want[i])
					}
				}
			}
		}
	}
}

func TestSumsWithAndWithoutGapsDoNotMix(t *testing.T) {
	r, ten, twenty := Request{Modulus: 3, Task: TaskSums}, DecimalFromInt(10), DecimalFromInt(20)
	plain := sumsBetween(t, r, Decimal{}, ten)
	r.Spacings = true
	if _, err := plain.Join(sumsBetween(t, r, ten, twenty)); !errors.Is(err, ErrLimit) {
		t.Error(err)
	}
	r.Height, r.Resume = twenty, &plain
	if _, err := Estimate(r); !errors.Is(err, ErrLimit) {
		t.Error(err)
	}
}
