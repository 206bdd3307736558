package runtime

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// referenceRows reads testdata/reference/name.tsv.
func referenceRows(t *testing.T, name string) []map[string]string {
	t.Helper()
	data, err := os.ReadFile("testdata/reference/" + name + ".tsv")
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(strings.NewReader(string(data)))
	reader.Comma, reader.Comment = '\t', '#'
	lines, err := reader.ReadAll()
	if err != nil || len(lines) < 2 {
		t.Fatalf("%d lines, error %v", len(lines), err)
	}
	var rows []map[string]string
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, field := range lines[0] {
			row[field] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// groupRows collects the rows that agree in the fields.
func groupRows(rows []map[string]string, fields ...string) map[string][]map[string]string {
	groups := map[string][]map[string]string{}
	for _, row := range rows {
		var key []string
		for _, field := range fields {
			key = append(key, row[field])
		}
		groups[strings.Join(key, ",")] = append(groups[strings.Join(key, ",")], row)
	}
	return groups
}

// freshRows runs a command without a state and decodes its rows.
func freshRows(t *testing.T, args ...string) []map[string]string {
	t.Helper()
	return jsonRows(t, mustGrh(t, t.TempDir(), append(args, "--no-state", "--format", "json")...))
}

func exactly(t *testing.T, decimal string) *big.Rat {
	t.Helper()
	x, ok := new(big.Rat).SetString(decimal)
	if !ok {
		t.Fatalf("%q is not a number", decimal)
	}
	return x
}

// checkBounds demands that [lower, upper] is at most width wide, and comes
// within the reference's own error of it.
func checkBounds(t *testing.T, lower, upper, reference, referenceError, width string) {
	t.Helper()
	lo, hi, x, e := exactly(t, lower), exactly(t, upper), exactly(t, reference), exactly(t, referenceError)
	if lo.Cmp(new(big.Rat).Add(x, e)) > 0 || hi.Cmp(new(big.Rat).Sub(x, e)) < 0 || new(big.Rat).Sub(hi, lo).Cmp(exactly(t, width)) > 0 {
		t.Errorf("[%s, %s] does not enclose %s to %s", lower, upper, reference, width)
	}
}

func TestVerifyMatchesReferenceCounts(t *testing.T) {
	for name, group := range groupRows(referenceRows(t, "counts"), "from", "height") {
		t.Run(name, func(t *testing.T) {
			args := []string{"verify", "--from", group[0]["from"], "--height", group[0]["height"]}
			for _, want := range group {
				args = append(args, want["modulus"])
			}
			dir := t.TempDir()
			rows := jsonRows(t, mustGrh(t, dir, append(args, "--format", "json")...))
			weighted := map[string]int{}
			for _, row := range jsonRows(t, mustGrh(t, dir, append(args, "--format", "json", "--per-character")...)) {
				modulus, label, _ := strings.Cut(row["label"], ".")
				n, _ := strconv.Atoi(label)
				zeros, _ := strconv.Atoi(row["zeros"])
				weighted[modulus] += n * zeros
			}
			if len(rows) != len(group) {
				t.Fatalf("%d rows for %d moduli", len(rows), len(group))
			}
			for i, want := range group {
				got := rows[i]
				got["weighted"], want["status"] = strconv.Itoa(weighted[got["modulus"]]), "verified"
				for field := range want {
					if got[field] != want[field] {
						t.Errorf("%s differs: got %v, want %v", field, got, want)
					}
				}
			}
		})
	}
}

func TestZerosMatchReference(t *testing.T) {
	precise := []string{"1.1", "59.9", "7.3"} // the traps among the cheap ones
	for name, group := range groupRows(referenceRows(t, "zeros"), "label", "from", "height") {
		label := group[0]["label"]
		for _, digits := range []string{"8", "28"} {
			if digits != "8" && !slices.Contains(precise, label) {
				continue
			}
			t.Run(name+","+digits, func(t *testing.T) {
				rows := freshRows(t, "zeros", label, "--from", group[0]["from"], "--height", group[0]["height"], "--digits", digits)
				if len(rows) != len(group) {
					t.Fatalf("%d zeros, want %d", len(rows), len(group))
				}
				below := 0
				if from := group[0]["from"]; from != "0" {
					below = len(freshRows(t, "zeros", label, "--height", from))
				}
				for i, row := range rows {
					if row["label"] != label || row["index"] != strconv.Itoa(below+i+1) {
						t.Errorf("row %d is %v, after %d zeros", i, row, below)
					}
					checkBounds(t, row["lower"], row["upper"], group[i]["ordinate"], "1e-30", "1e-"+digits)
				}
			})
		}
	}
}

// With little memory there are many blocks, and the first modulus fills a file.
func TestZerosComeByTargetLabelAndIndex(t *testing.T) {
	args := []string{"13", "5.3", "6", "4", "7", "--height", "4000", "--workers", "3", "--memory", "100MiB"}
	zeros := freshRows(t, append([]string{"zeros"}, args...)...)
	for _, character := range freshRows(t, append([]string{"verify", "--per-character"}, args...)...) {
		count, _ := strconv.Atoi(character["zeros"])
		if count == 0 || len(zeros) < count {
			t.Fatalf("%d zeros left for %v", len(zeros), character)
		}
		previous := 0.0
		for i, row := range zeros[:count] {
			lower, _ := strconv.ParseFloat(row["lower"], 64)
			if row["label"] != character["label"] || row["index"] != strconv.Itoa(i+1) || lower <= previous {
				t.Fatalf("zero %d of %s is %v", i+1, character["label"], row)
			}
			previous = lower
		}
		zeros = zeros[count:]
	}
	if len(zeros) > 0 {
		t.Errorf("%d zeros too many", len(zeros))
	}
}

func TestSumsMatchReferenceZeros(t *testing.T) {
	ordinates := groupRows(referenceRows(t, "zeros"), "label")
	rows := freshRows(t, "sums", "5", "3.2", "--height", "60")
	if len(rows) != 4 {
		t.Fatalf("rows %v", rows)
	}
	for _, row := range rows {
		zeros, want := ordinates[row["label"]], map[string]float64{}
		for _, zero := range zeros {
			gamma, _ := strconv.ParseFloat(zero["ordinate"], 64)
			want["inv_gamma"] += 1 / gamma
			want["inv_rho"] += 1 / math.Hypot(0.5, gamma)
			want["inv_rho2"] += 1 / (0.25 + gamma*gamma)
		}
		if row["zeros"] != strconv.Itoa(len(zeros)) {
			t.Fatalf("%v, want %d zeros", row, len(zeros))
		}
		checkBounds(t, row["lowest_lower"], row["lowest_upper"], zeros[0]["ordinate"], "1e-30", "1e-6")
		for name, sum := range want {
			checkBounds(t, row[name+"_lower"], row[name+"_upper"], fmt.Sprint(sum), "1e-14", "1e-6")
		}
	}
}

func TestValuesMatchReference(t *testing.T) {
	for _, want := range referenceRows(t, "values") {
		row := freshRows(t, "value", want["label"], "--t="+want["t"], "--digits", "20")[0]
		if row["label"] != want["label"] || row["t"] != want["t"] {
			t.Errorf("got %v for %v", row, want)
		}
		z := want["abs"]
		if strings.HasPrefix(row["z_upper"], "-") {
			z = "-" + z
		}
		for name, value := range map[string]string{"re": want["re"], "im": want["im"], "z": z} {
			checkBounds(t, row[name+"_lower"], row[name+"_upper"], value, "1e-33", "1e-20")
		}
	}
}

func TestCentralMatchesReference(t *testing.T) {
	reference, args := referenceRows(t, "central"), []string{"central"}
	for _, want := range reference {
		args = append(args, want["modulus"])
	}
	rows := freshRows(t, args...)
	if len(rows) != len(reference) {
		t.Fatalf("%d rows for %d moduli", len(rows), len(reference))
	}
	for i, want := range reference {
		row := rows[i]
		if row["modulus"] != want["modulus"] || row["characters"] != want["characters"] || row["smallest_label"] != want["smallest"] || row["status"] != "nonzero" {
			t.Errorf("got %v, want %v", row, want)
		}
		checkBounds(t, row["smallest_lower"], row["smallest_upper"], want["abs"], "1e-15", "1e-6")
	}
}
