package decimal

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func exact(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text)
	return x
}

func TestDoublesAreWrittenOutward(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		whole, fraction := float64(random.Int64N(1<<random.IntN(47))), random.Float64()/float64(1+random.IntN(1<<random.IntN(30)))
		want := new(big.Rat).SetFloat64(fraction)
		want.Add(want, new(big.Rat).SetFloat64(whole))
		x := OfParts([2]float64{whole, fraction}, [2]float64{whole, fraction})
		for _, got := range []Interval{x, x.Round(1 + random.IntN(20))} {
			if !got.IsPlain() || exact(got.Lower).Cmp(want) > 0 || exact(got.Upper).Cmp(want) < 0 {
				t.Fatalf("%v + %v is not in %v", whole, fraction, got)
			}
		}
	}
}

func TestPlainArithmetic(t *testing.T) {
	a, b := Interval{"9.995", "9.9951"}, Interval{"0.005", "10"}
	for _, c := range [][2]Interval{
		{a.Round(2), {"9.99", "10.00"}}, {b.Round(3), {"0.005", "10.000"}}, {a.Add(b), {"10.000", "19.9951"}},
		{a.Min(b), {"0.005", "9.9951"}}, {a.Max(b), {"9.995", "10"}}, {a.Hull(b), b},
	} {
		if c[0] != c[1] {
			t.Errorf("got %v, want %v", c[0], c[1])
		}
	}
	if !a.Overlaps(Interval{"9.99510", "11"}) || a.Overlaps(Interval{"9.99511", "11"}) {
		t.Error("an overlap is misjudged")
	}
	for _, x := range []Interval{{"2", "1"}, {"01", "2"}, {"-1", "2"}, {"1.", "2"}, {".5", "2"}, {"1", "2e3"}, {"1", "2.3.4"}, {}} {
		if x.IsPlain() {
			t.Errorf("%v counts as plain", x)
		}
	}
}

func TestEachEndIsWrittenBesideItself(t *testing.T) {
	for _, got := range []Interval{OfDoubles(0.25, 0.5), OfParts([2]float64{0, 0.25}, [2]float64{0, 0.5})} {
		if !strings.HasPrefix(got.Lower, "0.249999999") || !strings.HasPrefix(got.Upper, "0.500000000") {
			t.Errorf("1/4 to 1/2 is written as %v", got)
		}
	}
}
