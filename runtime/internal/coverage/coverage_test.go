package coverage

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

var number = numerics.DecimalFromInt

// stretch is a verification with one zero for each unit of height.
func stretch(q uint64, from, height int64, gaps ...numerics.Gap) messages.Summary {
	return messages.Summary{
		RecordKey: messages.RecordKey{Kind: messages.KindVerify, Modulus: q, From: number(from)},
		Height:    number(height), Characters: numerics.CountCharacters(q), Zeros: height - from, Unresolved: gaps,
	}
}

func of(summaries ...messages.Summary) *Coverage {
	c, _ := Of(func(yield func(messages.Summary, error) bool) {
		for _, s := range summaries {
			if !yield(s, nil) {
				return
			}
		}
	})
	return c
}

func TestStretchesJoin(t *testing.T) {
	gap := func(from, to int64) numerics.Gap { return numerics.Gap{Label: 2, From: number(from), To: number(to)} }
	for name, c := range map[string]struct {
		records              []messages.Summary
		height, zeros        int64
		detached, unresolved int
	}{
		"end to end":           {[]messages.Summary{stretch(5, 0, 10), stretch(5, 10, 30)}, 30, 30, 0, 0},
		"overlapping":          {[]messages.Summary{stretch(5, 0, 10), stretch(5, 5, 30)}, 30, 25, 0, 0},
		"apart":                {[]messages.Summary{stretch(5, 0, 10), stretch(5, 11, 30)}, 10, 10, 1, 0},
		"only a range above 0": {[]messages.Summary{stretch(5, 1, 30)}, 0, 0, 1, 0},
		"a gap":                {[]messages.Summary{stretch(5, 0, 30, gap(12, 13)), stretch(5, 0, 40, gap(12, 13))}, 12, 0, 0, 1},
		"a gap at 0":           {[]messages.Summary{stretch(5, 0, 30, gap(0, 1))}, 0, 0, 0, 1},
		"a settled gap":        {[]messages.Summary{stretch(5, 0, 30, gap(12, 13)), stretch(5, 0, 50)}, 50, 50, 0, 0},
		"above a gap":          {[]messages.Summary{stretch(5, 0, 30, gap(12, 13)), stretch(5, 30, 50)}, 12, 0, 1, 1},
		"another modulus":      {[]messages.Summary{stretch(5, 0, 10), stretch(7, 10, 30)}, 10, 10, 1, 0},
	} {
		got := of(c.records...)
		if got.Height(5, 0) != number(c.height) || got.Height(5, 2) != number(c.height) ||
			got.Zeros != c.zeros || got.DetachedRecords != c.detached || got.UnresolvedCount != c.unresolved {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestZerosAreExactWhereTheRecordsDetermineThem(t *testing.T) {
	empty := stretch(5, 0, 10)
	empty.Zeros = 0
	gap := numerics.Gap{Label: 2, From: number(12), To: number(13)}
	for name, c := range map[string]struct {
		records  []messages.Summary
		zeros    int64
		recounts string
	}{
		"a difference":        {[]messages.Summary{stretch(5, 0, 10), stretch(5, 5, 10), stretch(5, 5, 30)}, 30, ""},
		"an empty overlap":    {[]messages.Summary{empty, stretch(5, 5, 30)}, 25, ""},
		"two overlaps":        {[]messages.Summary{stretch(5, 0, 10), stretch(5, 9, 20), stretch(5, 19, 30)}, 21, "grh verify 5 --from 10 --height 19"},
		"a gap":               {[]messages.Summary{stretch(5, 0, 10), stretch(5, 0, 30, gap)}, 10, "grh verify 5 --from 10 --height 12"},
		"counted up to a gap": {[]messages.Summary{stretch(5, 0, 12), stretch(5, 0, 30, gap)}, 12, ""},
		"several moduli": {[]messages.Summary{stretch(5, 0, 10), stretch(5, 9, 30), stretch(7, 0, 10), stretch(7, 9, 30), stretch(8, 0, 30)},
			72, "grh verify 5..7 --from 9 --height 10"},
	} {
		got := of(c.records...)
		if got.Zeros != c.zeros || got.ZerosExact() != (c.recounts == "") || strings.Join(got.Recounts(), "; ") != c.recounts {
			t.Errorf("%s: %d zeros, %v", name, got.Zeros, got.Recounts())
		}
	}
}

func TestHeadlines(t *testing.T) {
	for want, heights := range map[string][][2]int64{
		"3..5@500 100003@1000": {{3, 500}, {4, 500}, {5, 500}, {7, 10}, {100_003, 1000}},
		"1..4@500 100003@1000": {{1, 9000}, {3, 500}, {4, 500}, {100_003, 1000}},
		"3..4@500 100003@1000": {{1, 10}, {3, 500}, {4, 500}, {100_003, 1000}},
		"3..4@500 3@1000000":   {{3, 1_000_000}, {4, 500}},
		"3..4@0 100003@1000":   {{3, 33_333_334}, {4, 25_000_000}, {100_003, 1000}},
		"5@20 100003@1000":     {{5, 20}, {100_003, 1000}},
		"3..4@500":             {{3, 500}, {4, 500}},
		"3..7@10 7@1000":       {{3, 10}, {4, 10}, {5, 10}, {7, 1000}},
	} {
		var records []messages.Summary
		for _, h := range heights {
			records = append(records, stretch(uint64(h[0]), 0, h[1]))
		}
		var got []string
		for _, span := range of(records...).Headlines() {
			got = append(got, fmt.Sprintf("%v@%v", span.Range, span.Height))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func TestALabelDoesNotProveItsModulus(t *testing.T) {
	label := stretch(5, 0, 10)
	label.Label, label.Characters = 2, 1
	c := of(label)
	if c.Height(5, 0).Sign() != 0 || c.Height(5, 3).Sign() != 0 || c.Height(5, 2) != number(10) || !strings.Contains(c.Statement(), "label 5.2") {
		t.Errorf("%+v: %s", c, c.Statement())
	}
}

func TestStrongestIsTrueAndNoLevelIsLarger(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		heights := rapid.SliceOfN(rapid.Int64Range(0, 4), 2, 30).Draw(t, "heights")
		var records []messages.Summary
		for q, height := range heights {
			if q > 0 && height > 0 {
				records = append(records, stretch(uint64(q), 0, height))
			}
		}
		// area is 0 for a false statement.
		area := func(first, last uint64, height int64) (sum int64) {
			for q := first; q <= last; q++ {
				characters := int64(numerics.CountCharacters(q))
				if characters > 0 && heights[q] < height {
					return 0
				}
				sum += characters * height
			}
			return sum
		}
		var want, got int64
		for first := 1; first < len(heights); first++ {
			for last := first; last < len(heights); last++ {
				for height := range int64(5) {
					want = max(want, area(uint64(first), uint64(last), height))
				}
			}
		}
		if span, ok := of(records...).Strongest(); ok {
			got = area(span.First, span.Last, int64(span.Height.Float64()))
		}
		if got != want {
			t.Fatalf("area %d, want %d", got, want)
		}
	})
}

func TestPaperHeightsAndHoles(t *testing.T) {
	var records []messages.Summary
	for _, q := range []uint64{3, 4, 5, 7, 8, 9, 15, 16} {
		s := stretch(q, 0, 100)
		if q < 9 {
			s.Height = numerics.PaperHeight(q)
		}
		records = append(records, s)
	}
	c := of(records...)
	if want := []Span{{Range{3, 8}, number(0), true}, {Range{9, 9}, number(100), false}, {Range{15, 16}, number(100), false}}; !slices.Equal(c.Spans(), want) {
		t.Errorf("spans %#v", c.Spans())
	}
	if got := fmt.Sprint(c.Ranges(), Holes(c.Ranges())); got != "[3..9 15..16] [11..13]" {
		t.Error(got)
	}
	if got := c.Statement(); !strings.Contains(got, "3 ≤ q ≤ 8") || !strings.Contains(got, "T(q)") {
		t.Error(got)
	}
}

func TestCentral(t *testing.T) {
	central := func(q, label uint64, upper string, gaps ...numerics.Gap) messages.Summary {
		return messages.Summary{
			RecordKey:  messages.RecordKey{Kind: messages.KindCentral, Modulus: q, Label: label},
			Characters: 1, SmallestLabel: 2, Smallest: numerics.Interval{Upper: upper}, Unresolved: gaps,
		}
	}
	c := of(central(3, 0, "0.5"), central(4, 0, "0.25"), central(5, 0, "0.1", numerics.Gap{Label: 2}), central(7, 0, "0.3"), central(11, 2, "2"))
	got := []bool{c.Central.Covers(4, 0), c.Central.Covers(5, 0), c.Central.Covers(7, 3), c.Central.Covers(11, 0), c.Central.Covers(11, 2)}
	if !slices.Equal(got, []bool{true, false, true, false, true}) || c.Central.Least[0].Modulus != 4 || c.UnresolvedCount != 1 ||
		!strings.Contains(c.Central.Statement(), "3 ≤ q ≤ 4") {
		t.Errorf("%v, %+v", got, c)
	}
	if got := of(central(3, 0, "0.5"), central(101, 0, "0.1")).Central.Statements(); len(got) != 2 || !strings.Contains(got[0], "q = 3.") {
		t.Error(got)
	}
}

func TestRecordsThatContradictEachOtherProveNothing(t *testing.T) {
	for _, label := range []uint64{0, 2} {
		c, err := Of(func(yield func(messages.Summary, error) bool) {
			for _, r := range [][3]int64{{0, 10, 1}, {0, 90, 41}, {10, 90, 39}} {
				key := messages.RecordKey{Kind: messages.KindVerify, Modulus: 3, Label: label, From: numerics.DecimalFromInt(r[0])}
				if !yield(messages.Summary{RecordKey: key, Height: numerics.DecimalFromInt(r[1]), Characters: 1, Zeros: r[2]}, nil) {
					return
				}
			}
		})
		if err != nil || c.Height(3, 2).Sign() != 0 || len(c.Statements()) != 0 || len(c.Conflicts) != 1 {
			t.Errorf("label %d: %+v, %v", label, c, err)
		}
	}
}

func TestAModulusInConflictSupportsNoLabel(t *testing.T) {
	above := stretch(7, 100, 200)
	above.Label, above.Characters = 3, 1
	for excess, want := range []int64{200, 0} {
		all := stretch(7, 0, 100)
		all.Zeros += int64(excess)
		if got := of(stretch(7, 0, 50), all, stretch(7, 50, 100), above).Height(7, 3); got != number(want) {
			t.Errorf("with %d zeros too many, 7.3 is proved to %v", excess, got)
		}
	}
}

func TestGapsOfSumsAreListedUntilTheSameSumsSettleThem(t *testing.T) {
	gap := numerics.Gap{Label: 2, From: number(40), To: number(41)}
	sums := func(digits int, from, height int64, gaps ...numerics.Gap) messages.Summary {
		s := stretch(5, from, height, gaps...)
		s.Kind, s.Digits = messages.KindSums, digits
		return s
	}
	if c := of(stretch(5, 0, 100), sums(0, 0, 100, gap), sums(9, 0, 100)); !slices.Equal(c.Unresolved, []Case{{messages.KindSums, 5, gap}}) || c.SumsCount != 2 {
		t.Errorf("%+v", c)
	}
	if c := of(sums(0, 0, 100, gap), sums(0, 30, 50)); c.UnresolvedCount != 0 {
		t.Errorf("%+v", c.Unresolved)
	}
}
