package config

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/grh/grh/numerics"
)

func TestParseTargets(t *testing.T) {
	for args, want := range map[string]string{
		"101":                      "101",
		"1|1.1|2":                  "1 1.1 2",
		"3-1000":                   "3..1000",
		"3 .. 10|12 – 14":          "3..10 12..14",
		"4e5|400_001|1.5e3":        "400000..400001 1500",
		"7,5,101.2|11,|13":         "7 5 101.2 11 13",
		"101, 103":                 "101 103",
		"1009,1013":                "1009 1013",
		"5,101,7":                  "5 101 7",
		"3..10,20..300":            "3..10 20..300",
		"5..7|3..10|6|101.2,101.2": "5..7 3..4 8..10 101.2",
		"101|101.2|102":            "101 101.2 102",
		"999999937.2":              "999999937.2",
		"1..1e7|1..1e7":            "1..10000000",
	} {
		got, err := ParseTargets(strings.Split(args, "|"), numerics.MaxModulus)
		if err != nil || got.String() != want {
			t.Errorf("%s: got %q, %v; want %q", args, got, err, want)
		}
	}
}

func TestParseTargetsRefuses(t *testing.T) {
	for arg, want := range map[string][]string{
		"":             {"no targets"},
		"400,000":      {"ambiguous", "400_000", "400 000"},
		"101,103":      {"ambiguous", "101_103", "101 103"},
		"3..10,500":    {"ambiguous", "3..10_500", "3..10 500"},
		"10\u00a0500":  {"ambiguous"},
		"0":            {"the least is 1"},
		"-5":           {"positive"},
		"3..":          {"both ends"},
		"10..3":        {"empty", "3..10"},
		"3..4..5":      {"not a target"},
		"3..1e18":      {"limit of 10000000"},
		"1e400":        {"limit of 10000000"},
		"1e999999999":  {"not a target"},
		"10000001":     {"limit of 10000000", "label"},
		"15e-1":        {"not a target"},
		"five":         {`"five" is not a target`},
		"\x1b[2J":      {`\x1b`},
		"9.8":          {"imprimitive", "3.2"},
		"10.5":         {"not coprime"},
		"11.002":       {"starts with 0"},
		"5.2..5.4":     {"one by one"},
		"1000000007.2": {"1000000000"},
		"3,@more":      {"argument of its own"},
		"@missing":     {"missing", "no such file"},
	} {
		t.Run(arg, func(t *testing.T) {
			_, err := ParseTargets([]string{arg}, numerics.MaxModulus)
			wantRefusal(t, err, want...)
		})
	}
}

func TestTargetFile(t *testing.T) {
	for name, content := range savedForms(t, "# primes\n101, 103 # twins\n\n3 - 5\n\"7.3\";11\n") {
		got, err := ParseTargets([]string{"13", "@" + writeFile(t, content), "17"}, numerics.MaxModulus)
		if want := "13 101 103 3..5 7.3 11 17"; err != nil || got.String() != want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, want)
		}
	}
	for content, want := range map[string]string{
		"3\n\nx\n":   `line 3: "x"`,
		"# none\n":   "holds no targets",
		"3\n@more\n": "line 2",
	} {
		_, err := ParseTargets([]string{"5", "@" + writeFile(t, content)}, numerics.MaxModulus)
		wantRefusal(t, err, want)
	}
}

func TestRepeatsKeepTheirFirstPlace(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		var args []string
		var want []Target
		seen := map[uint64]bool{}
		for range 1 + random.IntN(8) {
			first := 1 + random.Uint64N(3*pageSize)
			last := first + random.Uint64N(1<<random.IntN(15))
			args = append(args, fmt.Sprintf("%d..%d", first, last))
			for q := first; q <= last; q++ {
				if !seen[q] {
					seen[q] = true
					want = append(want, Target{Modulus: q})
				}
			}
		}
		got, err := ParseTargets(args, numerics.MaxModulus)
		if err != nil || got.Len() != len(want) || !slices.Equal(slices.Collect(got.All()), want) {
			t.Fatalf("%v: got %v, %v", args, got, err)
		}
	}
}

func FuzzParseTargets(f *testing.F) {
	for _, seed := range []string{"3..10,5,101.2", "4e3 - 5_000", "400,000", "1.1;9.8", "3...4"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, arg string) {
		if strings.HasPrefix(arg, "@") {
			t.Skip("names a file")
		}
		const limit = 10_000
		targets, err := ParseTargets([]string{arg}, limit)
		if err != nil {
			wantRefusal(t, err)
			return
		}
		seen := map[Target]bool{}
		for target := range targets.All() {
			if seen[target] || target.Modulus < 1 || target.Label == 0 && target.Modulus > limit {
				t.Fatalf("%q yields %v", arg, target)
			}
			seen[target] = true
		}
		if again, err := ParseTargets([]string{targets.String()}, limit); err != nil || !slices.Equal(again.spans, targets.spans) {
			t.Fatalf("%q reads back as %q, %v", targets, again, err)
		}
	})
}
