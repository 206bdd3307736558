package numerics

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"
)

func rational(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text)
	return x
}

func pointAt(sigma, t string) Point { return NewPoint(rational(sigma), rational(t)) }

func onePoint(sigma, t string) []Progression {
	return []Progression{{First: pointAt(sigma, t), Count: 1}}
}

func valueRows(t *testing.T, r ValueRequest) []ValueRow {
	t.Helper()
	table, err := Values(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Collect(table.All())
}

func (i Interval) meets(j Interval) bool {
	return dec(i.Lower).Cmp(dec(j.Upper)) <= 0 && dec(j.Lower).Cmp(dec(i.Upper)) <= 0
}

func TestValuesEncloseTheReference(t *testing.T) {
	for _, row := range tableRows(t, "plane.tsv") {
		chi := must(ParseCharacter(row[0]))
		for _, digits := range []int{8, 40} {
			r := ValueRequest{Modulus: chi.Modulus(), Label: chi.Label(), Points: onePoint(row[1], row[2]), Derivative: int(integer(row[3])), Digits: digits}
			requests := []ValueRequest{r}
			if r.Label = 0; digits == 8 || r.Modulus < 200 && r.Modulus > 4 {
				requests = append(requests, r)
			}
			for _, r := range requests {
				rows := valueRows(t, r)
				got := rows[slices.IndexFunc(rows, func(v ValueRow) bool { return v.Label == chi.Label() })]
				for i, part := range []Interval{got.Re, got.Im} {
					width := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(digits)), nil))
					if !part.holds(rational(row[4+i]), rational("1e-43")) || part.width().Cmp(width) > 0 {
						t.Errorf("%+v: got %v, want %s", r, part, row[4+i])
					}
				}
			}
		}
	}
}

func TestValuesComeByLabelAndPoint(t *testing.T) {
	points := []Progression{{pointAt("0.5", "-0.5"), pointAt("0", "0.25"), 11}, {pointAt("0.5", "14.134725141734693790457"), Point{}, 1}}
	rows := valueRows(t, ValueRequest{Modulus: 15, Points: points, Digits: 9, Z: true})
	if len(rows) != 3*12 {
		t.Fatalf("%d rows", len(rows))
	}
	for i, row := range rows {
		s := points[i%12/11].At(i % 12 % 11)
		_, ordinate := s.Parts()
		want, err := Evaluate(t.Context(), must(NewCharacter(15, uint64(Labels(15)[i/12]))), dec(ordinate), 15)
		if err != nil || row.S != s || !row.Re.meets(want.Re) || !row.Im.meets(want.Im) || !row.Z.meets(want.Z) || row.Z.width().Cmp(rational("1e-9")) > 0 {
			t.Errorf("row %d is %v, want %v at %v; error %v", i, row, want, s, err)
		}
	}
	if rows := valueRows(t, ValueRequest{Modulus: 6, Points: points, Digits: 9}); len(rows) > 0 {
		t.Errorf("modulus 6 has the rows %v", rows)
	}
}

func TestTrivialZerosAreExact(t *testing.T) {
	for _, digits := range []int{8, 30} {
		alongTheAxis := []Progression{{pointAt("-3", "0"), pointAt("1", "0"), 4}}
		for modulus, want := range map[uint64]string{1: ".0..", 5: "0.0.0.0..0.0"} {
			var got string
			for _, row := range valueRows(t, ValueRequest{Modulus: modulus, Points: alongTheAxis, Digits: digits}) {
				got += map[bool]string{true: "0", false: "."}[strings.Trim(row.Re.Lower+row.Re.Upper+row.Im.Lower+row.Im.Upper, "0.") == ""]
			}
			if got != want {
				t.Errorf("modulus %d to %d digits: the zeros are %s, want %s", modulus, digits, got, want)
			}
		}
	}
}

// ζ(s) − 1/(s−1) tends to Euler's constant, and any other L is continuous at 1.
func TestValuesBesideThePole(t *testing.T) {
	beside := onePoint("1", "1e-60")
	zeta := valueRows(t, ValueRequest{Modulus: 1, Points: beside, Digits: 20})[0]
	if !zeta.Re.holds(rational("0.57721566490153286060651209"), rational("1e-25")) || !zeta.Im.holds(rational("-1e60"), rational("1e-25")) {
		t.Errorf("ζ(1 + 1e-60i) = %v", zeta)
	}
	for _, digits := range []int{8, 20} {
		r := ValueRequest{Modulus: 7, Points: append(onePoint("1", "0"), beside...), Derivative: 4, Digits: digits}
		for pair := range slices.Chunk(valueRows(t, r), 2) {
			if !pair[0].Re.meets(pair[1].Re) || !pair[0].Im.meets(pair[1].Im) {
				t.Errorf("got %v", pair)
			}
		}
	}
}

func TestRootNumbers(t *testing.T) {
	for _, digits := range []int{8, 25} {
		all := valueRows(t, ValueRequest{Modulus: 300, Root: true, Digits: digits})
		for _, row := range all {
			one := valueRows(t, ValueRequest{Modulus: 300, Label: row.Label, Root: true, Digits: digits})[0]
			if !one.Re.meets(row.Re) || !one.Im.meets(row.Im) {
				t.Errorf("alone %v, with its modulus %v", one, row)
			}
		}
	}
	// For 5.2, W = (sin 72° + i·sin 36°)·2/√5.
	if w := valueRows(t, ValueRequest{Modulus: 5, Root: true, Digits: 15})[0]; !w.Re.holds(rational("0.850650808352039932"), rational("1e-18")) ||
		!w.Im.holds(rational("0.525731112119133606"), rational("1e-18")) {
		t.Errorf("got %v", w)
	}
}

func TestValueRefusals(t *testing.T) {
	for want, change := range map[string]func(*ValueRequest){
		"pole": func(r *ValueRequest) {
			r.Modulus, r.Points = 1, []Progression{{pointAt("1", "-1"), pointAt("0", "0.5"), 9}}
		},
		"Re s must":          func(r *ValueRequest) { r.Points = onePoint("-1000.0000000000000000001", "0") },
		"not at 1001":        func(r *ValueRequest) { r.Points = []Progression{{Step: pointAt("1", "0"), Count: 1002}} },
		"comes before":       func(r *ValueRequest) { r.Derivative, r.LastDerivative = 2, 1 },
		"not 51":             func(r *ValueRequest) { r.LastDerivative = 51 },
		"from the first":     func(r *ValueRequest) { r.Log = true },
		"vanishes at s = -3": func(r *ValueRequest) { r.Log, r.Derivative, r.Points = true, 1, onePoint("-3", "0") },
		"principal":          func(r *ValueRequest) { r.Imprimitive, r.Deflate, r.Points = true, true, onePoint("1", "0") },
		"deflated":           func(r *ValueRequest) { r.Z, r.Deflate = true, true },
		"not a Conrey":       func(r *ValueRequest) { r.Imprimitive, r.Label = true, 5 },
		"t must":             func(r *ValueRequest) { r.Points = onePoint("0", "1e400") },
		"modulus × |t":       func(r *ValueRequest) { r.Modulus, r.Points = 9999991, onePoint("0", "1e11") },
		"one point":          func(r *ValueRequest) { r.Points[0].Count = 0 },
		"at once":            func(r *ValueRequest) { r.Points[0].Count = 1 << 40 },
		"digits":             func(r *ValueRequest) { r.Digits = 0 },
		"order":              func(r *ValueRequest) { r.Derivative = -1 },
		"L itself":           func(r *ValueRequest) { r.Z, r.Derivative = true, 1 },
		"critical":           func(r *ValueRequest) { r.Z = true },
		"root number":        func(r *ValueRequest) { r.Root = true },
		"imprimitive":        func(r *ValueRequest) { r.Label = 1 },
		"the range":          func(r *ValueRequest) { r.Modulus = MaxModulus + 1 },
	} {
		r := ValueRequest{Modulus: 5, Points: onePoint("2", "0"), Digits: 8}
		change(&r)
		if _, err := EstimateValues(r); !errors.Is(err, ErrLimit) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
	}
}

func TestParsePoint(t *testing.T) {
	for text, want := range map[string]string{
		"2": "2", "0.4+453i": "0.4+453i", "-1.5-3i": "-1.5-3i", "1/2+14i": "0.5+14i", "-2/6": "-1/3", "i": "0+1i", "-i": "0-1i", "1-i": "1-1i",
		"14i": "0+14i", "1e-3i": "0+0.001i", "1e+2-1E-2I": "100-0.01i", "0.5 + 14*I": "0.5+14i", "1/2+i*14": "0.5+14i", "1+1/3j": "1+1/3i",
		"−1−0i": "-1", "+.5+1_000i": "0.5+1000i",
		"1+2": "3", "2i+1": "1+2i", "1+-2i": "1-2i", "(0.5+14j)": "0.5+14i", "0.5 + 14 I": "0.5+14i", "0 + 99.69im": "0+99.69i", "1/2+10^6*I": "0.5+1000000i",
		"-2^2": "-4", "2^-2i": "0+0.25i", "(1+i)^2/i": "2", "1/(1+i)": "0.5-0.5i", "1.5`20*^2": "150", "0.E-38": "0", "i1/4": "0+0.25i", "5-3": "2",
		"3-5": "", "2026-12-20": "", "2^3^2": "", "0^0": "", "4^0.5": "", "(1": "", "2(3)": "", "(9^999)^999": "",
		"": "", "-": "", "1+": "", "1ii": "", "1/0": "", "1..2": "", "1 2": "", "2i3": "", "NaN": "", "1e99999": "",
	} {
		got, err := ParsePoint(text)
		if (err != nil) != (want == "") || err == nil && got.String() != want {
			t.Errorf("%q gives %v and %v, want %q", text, got, err, want)
		}
	}
}

func TestCharacterFacts(t *testing.T) {
	for label, want := range map[string]int64{"1.1": 1, "12.11": 12, "68.67": -68, "8.3": -8, "5.2": 0} {
		if got := must(ParseCharacter(label)).Discriminant(); got != want {
			t.Errorf("%s has the discriminant %d, want %d", label, got, want)
		}
	}
	for _, modulus := range []uint64{1, 8, 48, 63, 101} {
		for _, label := range Labels(modulus) {
			chi := must(NewCharacter(modulus, uint64(label)))
			for n, k := range chi.chi.Exponents(int(modulus)) {
				got, mirrored := chi.Turn(int64(n)-7*int64(modulus)), chi.Conjugate().Turn(int64(n))
				if (got == nil) != (k < 0) || k >= 0 && (got.Cmp(big.NewRat(int64(k), int64(chi.Order()))) != 0 || !mirrored.Add(mirrored, got).IsInt()) {
					t.Fatalf("%v at %d: got %v, want %d/%d", chi, n, got, k, chi.Order())
				}
			}
		}
	}
}
