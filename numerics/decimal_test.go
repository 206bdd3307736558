package numerics

import (
	"math/big"
	"strings"
	"testing"
)

func TestParseDecimal(t *testing.T) {
	for text, want := range map[string]string{
		"100": "100", "+7.50": "7.5", "-0.0": "0", "4e5": "400000", "400_000": "400000", ".5": "0.5", "010": "10", "1.25E-3": "0.00125",
		"14.1347251417346937905": "14.1347251417346937905",
	} {
		if got, err := ParseDecimal(text); err != nil || got.String() != want || got != dec(want) {
			t.Errorf("%q: %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", ".", "1/3", "0x10", "NaN", "inf", "1e", "1__0", "_1", "1,5", " 1", "1e999999999", strings.Repeat("9", 3000)} {
		if got, err := ParseDecimal(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func TestDecimalsCompareExactly(t *testing.T) {
	ascending := []string{"-1e900", "-1", "0", "1e-900", "14.1347251417346937904", "14.1347251417346937905", "1e899", "1e900"}
	for i, low := range ascending {
		for _, high := range ascending[i+1:] {
			if dec(low).Cmp(dec(high)) != -1 || dec(high).Cmp(dec(low)) != 1 {
				t.Errorf("%s is not below %s", low, high)
			}
		}
	}
}

func TestIntervalsRoundOutward(t *testing.T) {
	for want, x := range map[Interval]*big.Rat{
		{"0.33", "0.34"}:   big.NewRat(1, 3),
		{"-0.67", "-0.66"}: big.NewRat(-2, 3),
		{"-0.01", "0.00"}:  big.NewRat(-1, 1000),
		{"0.25", "0.25"}:   big.NewRat(1, 4),
	} {
		if got := outward(x, x, 2); got != want {
			t.Errorf("%v: %v, want %v", x, got, want)
		}
	}
}

func FuzzParseDecimal(f *testing.F) {
	for _, seed := range []string{"4e5", "-1_0.5e-3", ".0"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if d, err := ParseDecimal(text); err == nil {
			if again, err := ParseDecimal(d.String()); err != nil || again != d {
				t.Errorf("%q prints as %q, which reads as %v, %v", text, d, again, err)
			}
		}
	})
}
