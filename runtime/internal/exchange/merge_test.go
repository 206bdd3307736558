package exchange

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/runtime/internal/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestCompare(t *testing.T) {
	counts, value := stretch(0, 0, 10, 2, 3, 2), least(0, 4, "0.23", "0.24")
	for name, c := range map[string]struct {
		a, b messages.Record
		want string // "" if both can be true
	}{
		"other counts, same total":   {counts, stretch(0, 0, 10, 3, 2, 2), "character 5."},
		"fewer zeros lower down":     {counts, stretch(0, 0, 8, 2, 2, 1), ""},
		"more zeros lower down":      {counts, stretch(0, 0, 8, 2, 2, 3), "character 5.4 has 3 zeros in (0, 8]"},
		"more zeros in a range":      {counts, stretch(0, 2, 10, 3, 0, 0), "character 5.2"},
		"overlapping stretches":      {counts, stretch(0, 5, 20, 9, 0, 9), ""},
		"a label that agrees":        {counts, stretch(3, 0, 10, 3), ""},
		"a label that does not":      {counts, stretch(3, 0, 10, 2), "character 5.3"},
		"two labels":                 {stretch(2, 0, 10, 2), stretch(3, 0, 10, 3), ""},
		"a lower bound":              {counts, withGap(stretch(0, 0, 10, 0, 3, 2)), ""},
		"too large a lower bound":    {counts, withGap(stretch(0, 0, 10, 4, 3, 2)), "character 5.2"},
		"overlapping values":         {value, least(0, 4, "0.235", "0.25"), ""},
		"disjoint values":            {value, least(0, 4, "0.25", "0.26"), "[0.25, 0.26] at 5.4"},
		"another least character":    {value, least(0, 2, "0.23", "0.24"), "at 5.2"},
		"a label above the least":    {value, least(2, 2, "0.7", "0.8"), ""},
		"a label below the least":    {value, least(2, 2, "0.1", "0.2"), "at 5.2"},
		"the least label, elsewhere": {value, least(4, 4, "0.7", "0.8"), "at 5.4"},
	} {
		for _, err := range []error{Compare(c.a, c.b), Compare(c.b, c.a)} {
			if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func merge(t *testing.T, state *store.Store, records []messages.Record) (int, error) {
	var export strings.Builder
	for _, record := range records {
		export.WriteString(mustEncode(t, record))
	}
	path := filepath.Join(t.TempDir(), "export")
	must(t, os.WriteFile(path, []byte(export.String()), 0o600))
	inbox, err := NewInbox(t.TempDir(), 0)
	must(t, err)
	defer func() { must(t, inbox.Close()) }()
	_, err = inbox.ReadFile(t.Context(), path)
	must(t, err)
	return inbox.Merge(t.Context(), state)
}

// held lists the heights in a state, with * for a checkpoint and ? for a gap.
func held(t *testing.T, state *store.Store) string {
	snapshot, err := state.Snapshot()
	must(t, err)
	defer func() { must(t, snapshot.Close()) }()
	var names []string
	for s, err := range snapshot.Summaries() {
		must(t, err)
		names = append(names, fmt.Sprint(s.Height, map[bool]string{true: "*"}[s.Checkpoint], strings.Repeat("?", len(s.Unresolved))))
	}
	return strings.Join(names, " ")
}

func TestMergeKeepsTheBestAndIsIdempotent(t *testing.T) {
	at := func(height int64) messages.Record {
		count := map[int64]int64{10: 2, 20: 6, 30: 11}[height]
		return stretch(0, 0, height, count, count, count)
	}
	type records = []messages.Record
	for name, c := range map[string]struct {
		state, file records
		want        string
		refused     bool
	}{
		"duplicates":                   {nil, records{at(10), at(20), at(10)}, "10 20", false},
		"a result ends a checkpoint":   {records{unfinished(at(10))}, records{at(20)}, "20", false},
		"a checkpoint that was passed": {records{at(20)}, records{unfinished(at(10)), unfinished(at(20))}, "20", false},
		"the highest checkpoint":       {records{at(10)}, records{unfinished(at(30)), unfinished(at(20))}, "10 30*", false},
		"a gap is settled":             {records{withGap(at(10))}, records{at(10)}, "10", false},
		"a gap is not reopened":        {records{at(10)}, records{withGap(at(10))}, "10", false},
		"against the state":            {records{at(10)}, records{at(30), stretch(0, 0, 11, 1, 2, 2)}, "10", true},
		"within the file":              {nil, records{stretch(2, 0, 10, 1), stretch(2, 5, 10, 2)}, "", true},
	} {
		t.Run(name, func(t *testing.T) {
			state, err := store.Open(t.TempDir(), slog.New(slog.DiscardHandler))
			must(t, err)
			defer func() { must(t, state.Close()) }()
			must(t, state.Put(c.state...))
			for pass := range 2 {
				added, err := merge(t, state, c.file)
				if got := held(t, state); got != c.want || (err != nil) != c.refused || c.refused && !errors.Is(err, ErrContradiction) || pass > 0 && added > 0 {
					t.Errorf("pass %d added %d and left %q: %v", pass, added, got, err)
				}
			}
		})
	}
}

func TestMergeRefusesCountsThatDoNotAddUp(t *testing.T) {
	type records = []messages.Record
	low, high, both := stretch(0, 0, 50, 21, 22, 21), stretch(0, 50, 100, 33, 31, 33), stretch(0, 0, 100, 54, 53, 54)
	for name, c := range map[string]struct {
		records records
		want    string // "" if they add up
	}{
		"true":            {records{low, high, both}, ""},
		"too few":         {records{low, stretch(0, 50, 100, 31, 30, 30), both}, "character 5.2 has 54 zeros in (0, 100] by "},
		"too many":        {records{low, stretch(0, 50, 100, 33, 31, 34), both}, " plus 34 zeros in (50, 100] by "},
		"the same total":  {records{low, stretch(0, 50, 100, 33, 32, 32), both}, "character 5.3"},
		"a label":         {records{low, stretch(3, 50, 100, 30), both}, "character 5.3"},
		"a true label":    {records{low, stretch(3, 50, 100, 31), both}, ""},
		"two chains":      {records{low, high, stretch(0, 0, 30, 11, 11, 11), stretch(0, 30, 100, 43, 42, 42)}, "character 5.4"},
		"parts of a span": {records{low, stretch(0, 51, 100, 34, 31, 33), both}, "character 5.2"},
		"a cover":         {records{low, stretch(0, 49, 100, 32, 31, 33), both}, "character 5.2"},
		"a true cover":    {records{low, stretch(0, 49, 100, 34, 32, 33), both}, ""},
		"a lower bound":   {records{low, withGap(stretch(0, 50, 100, 20, 31, 33)), both}, ""},
		"a false bound":   {records{low, withGap(stretch(0, 50, 100, 34, 31, 33)), both}, "character 5.2"},
	} {
		// However the records are divided between the state and the file.
		for stored := range c.records {
			state, err := store.Open(t.TempDir(), slog.New(slog.DiscardHandler))
			must(t, err)
			must(t, state.Put(c.records[:stored]...))
			before := held(t, state)
			_, err = merge(t, state, c.records[stored:])
			if (err == nil) != (c.want == "") || err != nil && (!errors.Is(err, ErrContradiction) || !strings.Contains(err.Error(), c.want) || held(t, state) != before) {
				t.Errorf("%s, with %d stored: %v", name, stored, err)
			}
			must(t, state.Close())
		}
	}
}
