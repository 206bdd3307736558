package smooth

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/turing"
)

func table(t *testing.T, name string) [][]string {
	t.Helper()
	file, err := os.OpenInRoot("../../testdata", name)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma, reader.Comment = '\t', '#'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%s: %d rows, %v", name, len(rows), err)
	}
	return rows[1:]
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func TestReferenceTotalsAreAllowed(t *testing.T) {
	for _, row := range table(t, "counts.tsv") {
		q, from, to := uint64(number(t, row[0])), ball.Exact(number(t, row[1])), ball.Exact(number(t, row[2]))
		characters, zeros := number(t, row[3]), number(t, row[4])
		for _, b := range []Bounds{Single(q, from, to), {Pair(q, from, to).Least / 2, Pair(q, from, to).Most / 2}} {
			if zeros < characters*b.Least || zeros > characters*b.Most {
				t.Errorf("%v: each of %v", row, b)
			}
		}
	}
}

// A count is furthest from the formula when the ends of its range are beside zeros.
func TestEveryRangeBetweenKnownZerosIsAllowed(t *testing.T) {
	ends := map[[3]string][]float64{}
	for _, row := range table(t, "zeros.tsv") {
		key, ordinate := [3]string(row), number(t, row[3])
		if ends[key] == nil {
			ends[key] = []float64{number(t, row[1])}
		}
		ends[key] = append(ends[key], ordinate*(1-1e-13), ordinate*(1+1e-13))
	}
	for key, ends := range ends {
		modulus, label, _ := strings.Cut(key[0], ".")
		chi, err := dirichlet.NewCharacter(uint64(number(t, modulus)), uint64(number(t, label)))
		if err != nil || !slices.IsSorted(ends) {
			t.Fatal(key, err)
		}
		for i, from := range ends {
			for j := i + 1; j < len(ends); j++ {
				count, from, to := int64(j/2-i/2), ball.Exact(from), ball.Exact(ends[j])
				if !Single(chi.Modulus(), from, to).Holds(count) || chi.IsReal() && !Pair(chi.Modulus(), from, to).Holds(2*count) {
					t.Fatalf("%v has %d zeros from %v to %v", key[0], count, from.Mid, to.Mid)
				}
			}
		}
	}
}

// True counts are too near the formula to show a missing term, so the bounds are
// compared with the theorems as they are printed.
func TestPairIsThePublishedBound(t *testing.T) {
	for _, q := range []uint64{1, 3, 5, 101, 1e9} {
		for height := 0.01; height < 1e6; height *= 1.07 {
			l := math.Log(float64(q) * (height + 2) / (2 * math.Pi))
			main, radius, holds := height/math.Pi*math.Log(float64(q)*height/(2*math.Pi*math.E)), 0.22737*l+2*math.Log(1+l)-0.25, height >= 0.75 && l > 1.567
			if q == 1 {
				radius, holds = 2*(0.11*math.Log(height)+0.25*math.Log(math.Log(height))+9), height >= 3
			}
			got := Pair(q, ball.Real{}, ball.Exact(height))
			if holds && got != (Bounds{max(math.Ceil(main-radius), 0), math.Floor(main + radius)}) || !holds && (got.Least != 0 || got.Most < 1 || got.Most > 25) {
				t.Fatalf("modulus %d up to %v: got %v, want %v ± %v", q, height, got, main, radius)
			}
		}
	}
}

func TestRangesFollowThePage(t *testing.T) {
	mean := func(q uint64, first float64) ball.Real {
		whole, rest := turing.Mean(q, 0, 1, int64(first), int64(first)+2)
		return rest.Shift(float64(whole))
	}
	for _, q := range []uint64{1, 5, 1e9} {
		upTo := func(t float64) Bounds { return Pair(q, ball.Real{}, ball.Exact(t)) }
		pair := func(a, b float64) Bounds {
			return Bounds{max(upTo(b).Least-upTo(a).Most, 0), upTo(b).Most - upTo(a).Least}
		}
		cut := turing.Floor(q) + 3
		for _, a := range []float64{10, cut - 2.5, cut - 0.5, cut + 0.5, cut + 100.25} {
			for b := a + 0.3; b < a+1000; b += (b - a) / 3 {
				want := Bounds{0, pair(a, b).Most}
				if start := max(a, cut); b >= start {
					most := math.Floor(mean(q, math.Ceil(b)).Sub(mean(q, math.Floor(start)-2)).Upper())
					if a < cut {
						most += pair(a, cut).Most
					}
					want = Bounds{max(math.Ceil(mean(q, math.Floor(b)-2).Sub(mean(q, math.Ceil(start))).Lower()), 0), min(most, want.Most)}
				}
				if got, gotPair := Single(q, ball.Exact(a), ball.Exact(b)), Pair(q, ball.Exact(a), ball.Exact(b)); got != want || gotPair != pair(a, b) {
					t.Fatalf("modulus %d from %v to %v: got %v and %v, want %v and %v", q, a, b, got, gotPair, want, pair(a, b))
				}
			}
		}
	}
}

func TestBounds(t *testing.T) {
	if b := (Bounds{5, 9}); b.Holds(4) || !b.Holds(5) || !b.Holds(9) || b.Holds(10) || b.Half() != (Bounds{3, 4}) {
		t.Error(b.Half())
	}
}

// At these heights the formulas have values, but the theorems do not hold.
func TestNoBoundBelowTheTheorems(t *testing.T) {
	if upTo(1, 2.5).IsFinite() || upTo(1e9, 0.5).IsFinite() {
		t.Error("there is a bound")
	}
}

func TestAVagueStartCountsFromItsTop(t *testing.T) {
	if vague, top := Single(5, ball.Hull(40, 90), ball.Exact(200)), Single(5, ball.Exact(90), ball.Exact(200)); vague.Least > top.Least {
		t.Errorf("from 40 to 90 on there are %v, and from 90 on %v", vague, top)
	}
}
