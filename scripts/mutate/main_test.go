package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// A run takes minutes; this tells at once when an edit outdates a row.
func TestEveryRowFindsItsCode(t *testing.T) {
	t.Chdir("../..")
	p, err := loadAll(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	all, complaints := p.mutants()
	if err := errors.Join(complaints...); err != nil {
		t.Error(err)
	}
	declared := make(map[string]bool)
	for name := range p.info.Defs {
		declared[name.Name] = true
	}
	for _, name := range slices.Concat(takeRadius, giveRadius, enlargers, sums, products) {
		if !declared[name] {
			t.Errorf("the rules name %s, which the code no longer has", name)
		}
	}
	for _, pkg := range p.packages {
		written := slices.DeleteFunc(slices.Clone(all), func(m *mutant) bool { return !m.written || m.decl.pkg != pkg })
		if len(written) == 0 {
			continue
		}
		if _, err := p.valid(pkg, written); err != nil {
			t.Error(err)
		}
	}
}

// onExample runs in a copy of a small module, and returns the mutants printed, without their places.
func onExample(t *testing.T, o options, edit func()) (keys []string, err error) {
	t.Helper()
	example, err := txtar.ParseFile("testdata/example.txtar")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	for _, f := range example.Files {
		write(t, f.Name, string(f.Data))
	}
	edit()
	var report strings.Builder
	o.tests, o.cost, o.paths = ".", 1<<62, []string{"numerics/series"}
	err = o.run(t.Context(), &report, io.Discard)
	for line := range strings.Lines(report.String()) {
		_, key, _ := strings.Cut(strings.TrimSpace(line), "\t")
		keys = append(keys, key)
	}
	return keys, err
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
		t.Fatal(err)
	}
}

func TestRulesFollowTheValues(t *testing.T) {
	got, err := onExample(t, options{list: true}, func() {})
	want := []string{
		"unit\thalf of 0.125",
		"plain\twithout term x", "plain\twithout term 3*y", "plain\thalf of 3",
		"fits\tn > 0 → true", "fits\tn < 100 → true",
		"Error\tfits(len(parts)) → true",
		"Error\tworst = max(worst, part) only in the first pass of for _, part := range parts",
		"Error\tmax without worst", "Error\tmax without part",
		"Error\tAddUp without plain(worst, last)", "Error\tAddUp without unit", "Error\tplain swaps worst and last",
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestSurvivorsNeedAReason(t *testing.T) {
	got, err := onExample(t, options{}, func() {
		write(t, "numerics/series/"+reasons, "# A reason.\nfits\tn < 100 → true\n")
		write(t, "numerics/series/"+byHand, "# It never ends.\nError\treturn math.Inf(1) → for {}\n\n"+
			"# It is slow, as on a busy machine.\nError\treturn math.Inf(1) → pause(); return math.Inf(1)\n")
	})
	want := []string{"Error\tmax without worst", "Error\treturn math.Inf(1) → pause(); return math.Inf(1)"}
	if err == nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestRowsThatAreWrongAreErrors(t *testing.T) {
	for _, c := range []struct{ table, text, complaint string }{
		{reasons, "# A reason.\nError\twithout term z\n", "no such mutant"},
		{reasons, "fits\tn < 100 → true\n", "under a comment"},
		{byHand, "# A fault.\nError\tworst → 0\n", "4 times"},
		{byHand, "# A fault.\nError\tlen(parts) → parts\n", "does not compile"},
	} {
		t.Run(c.complaint, func(t *testing.T) {
			_, err := onExample(t, options{match: "→ parts"}, func() { write(t, "numerics/series/"+c.table, c.text) })
			if err == nil || !strings.Contains(err.Error(), c.complaint) {
				t.Error(err)
			}
		})
	}
}
