package numerics

import (
	"errors"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"
)

func referenceRows(t *testing.T, name string) (rows [][]string) {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Fields(line))
	}
	return rows[2:]
}

func number(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text)
	return x
}

// holdsNear reports whether an interval comes within slack of a number, and returns its width.
func holdsNear(x Interval, want string, slack *big.Rat) (width *big.Rat, ok bool) {
	lower, upper := number(x.Lower), number(x.Upper)
	width = new(big.Rat).Sub(upper, lower)
	return width, lower.Sub(lower, slack).Cmp(number(want)) <= 0 && upper.Add(upper, slack).Cmp(number(want)) >= 0
}

func wholeDecimal(text string) Decimal { return decimalFromRat(number(text)) }

// The digits reach each tier: doubles, many zeros at once and, for a range with one zero, single values.
func TestDerivativesOfTheReference(t *testing.T) {
	t.Parallel()
	for i, row := range referenceRows(t, "derivatives.tsv") {
		chi, err := ParseCharacter(row[0])
		if err != nil {
			t.Fatal(err)
		}
		near, _ := strconv.ParseFloat(row[2], 64)
		for _, digits := range []int{4, []int{8, 20, 40}[i%3]} {
			from, height, found := DecimalFromInt(int64(near)-int64(min(near, float64(i%2*9)))), DecimalFromInt(int64(near)+1), false
			for zero, err := range ZeroDerivatives(t.Context(), chi, from, height, digits) {
				if err != nil {
					t.Fatal(err)
				}
				if strconv.FormatInt(zero.Index, 10) != row[1] {
					continue
				}
				found = true
				for k, x := range []Interval{zero.Interval, zero.Re, zero.Im} {
					if width, ok := holdsNear(x, row[2+k], number("1e-42")); !ok || width.Cmp(number("1e-"+strconv.Itoa(digits))) > 0 {
						t.Errorf("zero %s of %s to %d digits: %v, not %s", row[1], row[0], digits, x, row[2+k])
					}
				}
			}
			if !found {
				t.Errorf("zero %s of %s is not listed", row[1], row[0])
			}
		}
	}
}

func TestDerivativesAgreeAcrossTiers(t *testing.T) {
	t.Parallel()
	for label, from := range map[string]int64{"1.1": 1e7, "5.2": 100, "7.2": 3000, "8.3": 50} {
		chi, _ := ParseCharacter(label)
		list := func(digits int) (all []ZeroDerivative) {
			for zero, err := range ZeroDerivatives(t.Context(), chi, DecimalFromInt(from), DecimalFromInt(from+40), digits) {
				if all = append(all, zero); err != nil {
					t.Fatal(err)
				}
			}
			return all
		}
		want := list(25)
		for _, digits := range []int{6, 7, 8, 9} {
			got := list(digits)
			for i, zero := range want {
				_, re := holdsNear(got[i].Re, zero.Re.Lower, number("1e-25"))
				_, im := holdsNear(got[i].Im, zero.Im.Lower, number("1e-25"))
				if !re || !im || got[i].Index != zero.Index || len(got) != len(want) {
					t.Fatalf("%s to %d digits: %v, not %v", label, digits, got[i], zero)
				}
			}
		}
	}
}

func TestResiduesOfTheReference(t *testing.T) {
	t.Parallel()
	for _, row := range referenceRows(t, "residues.tsv") {
		chi, _ := ParseCharacter(row[0])
		for _, digits := range []int{0, 14} {
			sums, err := SumZeros(t.Context(), Request{Modulus: chi.Modulus(), Label: chi.Label(), Height: wholeDecimal(row[1]), Derivative: true, Digits: digits})
			if err != nil || strconv.FormatInt(sums[0].Zeros, 10) != row[2] {
				t.Fatalf("%s: %+v, %v", row[0], sums, err)
			}
			for k, field := range sums[0].Fields()[len(SumFields(false, false)):] {
				share := func(part string) *big.Rat { return new(big.Rat).Mul(number(row[3+k]), number(part)) }
				most := number("1e-14")
				if digits == 0 {
					most = share("1e-7")
				}
				if width, ok := holdsNear(*field, row[3+k], share("1e-11")); !ok || width.Cmp(most) > 0 {
					t.Errorf("%s to %d digits: field %d is %v, not %s", row[0], digits, k, *field, row[3+k])
				}
			}
		}
	}
}

// Chirre and Helfgott (arXiv:2511.14736) give this sum, which Platt computed.
func TestThePublishedSum(t *testing.T) {
	t.Parallel()
	sums, err := SumZeros(t.Context(), Request{Modulus: 1, Height: DecimalFromInt(1e6 + 1), Derivative: true})
	if err != nil {
		t.Fatal(err)
	}
	if width, ok := holdsNear(sums[0].CothDeriv, "2.66161277991", number("1e-11")); !ok || width.Cmp(number("1e-8")) > 0 {
		t.Error(sums[0].CothDeriv)
	}
}

func progressOfSums(t *testing.T, r Request) Progress {
	t.Helper()
	r.Task = TaskSums
	job, err := NewJob(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	counter := job.NewCounter()
	if err := counter.run(t.Context(), func(Step) error { return nil }); err != nil {
		t.Fatal(err)
	}
	p := counter.Progress()
	if err := p.CheckSums(r.Derivative); err != nil {
		t.Fatal(err)
	}
	return p
}

func mustJoin(t *testing.T, p, next Progress) Progress {
	t.Helper()
	both, err := p.Join(next)
	if err != nil {
		t.Fatal(err)
	}
	return both
}

func TestSumsOfDifferentTermsDoNotMix(t *testing.T) {
	t.Parallel()
	half, top := DecimalFromInt(50), DecimalFromInt(100)
	upper := Request{Modulus: 1, From: half, Height: top, Derivative: true}
	next := progressOfSums(t, upper)
	for name, r := range map[string]Request{
		"nothing":    {Modulus: 1, Derivative: true, CothHeight: top},
		"T":          {Modulus: 1, Derivative: true},
		"digits":     {Modulus: 1, Derivative: true, CothHeight: top, Digits: 3},
		"residues":   {Modulus: 1},
		"characters": {Modulus: 5, Derivative: true, CothHeight: top},
	} {
		r.Height = half
		lower := progressOfSums(t, r)
		joined, errJoin := lower.Join(next)
		resumed, errResume := SumZeros(t.Context(), Request{Modulus: 1, Height: top, Derivative: true, Resume: &lower})
		if name != "nothing" {
			if !errors.Is(errJoin, ErrLimit) || !errors.Is(errResume, ErrLimit) {
				t.Errorf("differing in %s: %v; %v", name, errJoin, errResume)
			}
			continue
		}
		if err := errors.Join(errJoin, errResume); err != nil {
			t.Fatal(err)
		}
		want := Sums{Label: 1, Zeros: 29, CothDeriv: Interval{"0.317469", "0.317471"}}
		if !joined.Sums[0].Overlaps(want) || !resumed[0].Overlaps(want) || joined.CothHeight != top {
			t.Errorf("joined %+v, resumed %+v", joined, resumed)
		}
	}
}

// The first and the third part hold no zero of some characters.
func TestSumsJoinAndResume(t *testing.T) {
	t.Parallel()
	for _, r := range []Request{{}, {Derivative: true}, {Derivative: true, Digits: 20}} {
		r.Modulus, r.Height = 5, DecimalFromInt(60)
		whole := progressOfSums(t, r)
		r.CothHeight = r.Height
		var joined Progress
		for _, height := range []string{"5", "33.3", "33.31", "60"} {
			part, resumed := r, r
			part.From, part.Height, resumed.Height = joined.Height, wholeDecimal(height), wholeDecimal(height)
			if earlier := joined; earlier.Sums != nil {
				resumed.Resume = &earlier
			}
			joined = mustJoin(t, joined, progressOfSums(t, part))
			for i, s := range progressOfSums(t, resumed).Sums {
				if !s.Overlaps(joined.Sums[i]) {
					t.Errorf("resumed to %s: %+v, not %+v", height, s, joined.Sums[i])
				}
			}
		}
		for i, s := range joined.RoundSums(r.Digits) {
			width, _ := holdsNear(s.InvGamma, "0", new(big.Rat))
			if !s.Overlaps(whole.Sums[i]) || s.Overlaps(whole.Sums[(i+1)%3]) || width.Cmp(number("1e-"+strconv.Itoa(max(r.Digits, 8)))) > 0 {
				t.Errorf("joined: %+v, not %+v", s, whole.Sums[i])
			}
		}
	}
}

func TestJoinKeepsBothOrdinatesOfATie(t *testing.T) {
	part := func(value Interval, at string) Progress {
		one, place := Interval{"1", "1"}, Interval{at, at}
		return Progress{Counts: []int64{1}, Sums: []Sums{{
			Label: 1, Zeros: 1, Lowest: place, InvGamma: one, InvRho: one, InvRho2: one, InvDeriv: one, InvRhoDeriv: one, CothDeriv: one,
			MinDeriv: value, MinDerivAt: place, MaxDeriv: value, MaxDerivAt: place,
		}}}
	}
	s := mustJoin(t, part(Interval{"1", "3"}, "10"), part(Interval{"2", "4"}, "20")).Sums[0]
	if both := (Interval{"10", "20"}); s.MinDerivAt != both || s.MaxDerivAt != both || s.MinDeriv != (Interval{"1", "3"}) || s.MaxDeriv != (Interval{"2", "4"}) {
		t.Errorf("%+v", s)
	}
}

func TestNoSumsForACharacterWithAGap(t *testing.T) {
	p := Progress{Sums: []Sums{{Label: 2}, {Label: 3}}, Unresolved: []Gap{{Label: 2}}}
	if sums := p.RoundSums(0); len(sums) != 1 || sums[0].Label != 3 {
		t.Errorf("%+v", sums)
	}
}

func TestSumsRefuseWhatCannotBeResumed(t *testing.T) {
	plain := progressOfSums(t, Request{Modulus: 3, Height: DecimalFromInt(20)})
	for name, r := range map[string]Request{
		"no residues": {Derivative: true, Resume: &plain},
		"no sums":     {Resume: &Progress{Height: plain.Height, Counts: plain.Counts}},
		"a low T":     {Derivative: true, CothHeight: DecimalFromInt(29)},
	} {
		r.Modulus, r.Height = 3, DecimalFromInt(30)
		if _, err := SumZeros(t.Context(), r); !errors.Is(err, ErrLimit) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
