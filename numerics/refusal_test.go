package numerics

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/grh/grh/numerics/internal/central"
)

// The height is within 10^-200 of a zero, so no precision tells on which side that lies.
func TestAnUnresolvedRangeGivesNoResult(t *testing.T) {
	chi := must(NewCharacter(5, 4))
	var height Decimal
	for zero, err := range ZerosByIndex(t.Context(), chi, 1, 1, 200) {
		height = must(ParseDecimal(zero.Lower))
		if err != nil {
			t.Fatal(err)
		}
	}
	_, countErr := CountZeros(t.Context(), chi, height)
	_, sumErr := SumZeros(t.Context(), Request{Modulus: 5, Label: 4, Height: height})
	var listErr error
	for _, err := range Zeros(t.Context(), chi, Decimal{}, height, 6) {
		listErr = err
	}
	for _, err := range []error{countErr, sumErr, listErr} {
		if err == nil || !strings.Contains(err.Error(), "unresolved") {
			t.Errorf("got %v", err)
		}
	}
}

func TestAJoinKeepsTheGapsOfBothParts(t *testing.T) {
	below, above := Progress{Counts: []int64{1}, Unresolved: []Gap{{Label: 2}}}, Progress{Counts: []int64{1}, Unresolved: []Gap{{Label: 3}}}
	if both := must(below.Join(above)); len(both.Unresolved) != 2 {
		t.Errorf("the gaps are %v", both.Unresolved)
	}
}

// Each fault is in the last character.
func TestMalformedSumsAreRefused(t *testing.T) {
	sound := sumsBetween(t, Request{Modulus: 5, Task: TaskSums}, Decimal{}, must(ParseDecimal("10")))
	for name, spoil := range map[string]func(*Sums, *int64){
		"another count":        func(s *Sums, _ *int64) { s.Zeros++ },
		"sums without a zero":  func(s *Sums, count *int64) { s.Zeros, *count = 0, 0 },
		"a sum that is no sum": func(s *Sums, _ *int64) { s.InvRho.Upper = "many" },
		"a sum not asked for":  func(s *Sums, _ *int64) { s.MinGap = s.InvRho },
	} {
		p := sound
		p.Sums, p.Counts = slices.Clone(p.Sums), slices.Clone(p.Counts)
		if spoil(&p.Sums[2], &p.Counts[2]); p.CheckSums(false) == nil {
			t.Errorf("%s passes", name)
		}
	}
}

func TestInconsistentCentralValuesAreAContradiction(t *testing.T) {
	if err := classify(central.ErrInconsistent); !errors.Is(err, ErrContradiction) {
		t.Errorf("got %v", err)
	}
}

func TestALongExpressionIsRefused(t *testing.T) {
	if _, err := parseExpression(strings.Repeat("1+", maxDecimalDigits) + "1"); err == nil {
		t.Error("it is read")
	}
}
