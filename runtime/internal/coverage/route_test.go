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

var whole = numerics.DecimalFromInt

// madeUpPart has one zero of the first character for each unit of height.
func madeUpPart(from, height int64, gaps ...numerics.Gap) messages.Record {
	progress := numerics.Progress{Height: whole(height), Counts: []int64{height - from, 1, 2}, Unresolved: gaps}
	return messages.NewVerifyRecord(5, 0, whole(from), progress, messages.Provenance{Version: fmt.Sprint("v", from)})
}

func TestRoute(t *testing.T) {
	part := func(from, height int64, gaps ...numerics.Gap) messages.Summary {
		return madeUpPart(from, height, gaps...).Summary
	}
	unfinished := part(40, 55)
	unfinished.Checkpoint = true
	for name, c := range map[string]struct {
		records []messages.Summary
		want    string // ? marks a leg to compute
	}{
		"all slices":        {[]messages.Summary{part(70, 100), part(10, 40), part(40, 70)}, "10-40 40-70 70-100"},
		"only the middle":   {[]messages.Summary{part(40, 70)}, "10-40? 40-70 70-100?"},
		"a checkpoint":      {[]messages.Summary{part(10, 40), unfinished, part(70, 100)}, "10-40 40-70? 70-100"},
		"an unresolved one": {[]messages.Summary{part(10, 40), part(40, 70, numerics.Gap{Label: 3, From: whole(61), To: whole(62)}), part(70, 100)}, "10-40 40-70? 70-100"},
		"two slicings":      {[]messages.Summary{part(10, 40), part(10, 55), part(40, 70), part(70, 100)}, "10-40 40-70 70-100"},
		"fewest legs":       {[]messages.Summary{part(10, 20), part(20, 55), part(10, 55), part(55, 100)}, "10-55 55-100"},
		"a plain resume":    {[]messages.Summary{part(10, 80), part(20, 30)}, ""},
		"sticking out":      {[]messages.Summary{part(0, 50), part(50, 101)}, ""},
	} {
		var words []string
		for _, l := range Route(c.records, whole(10), whole(100)) {
			words = append(words, fmt.Sprint(l.From, "-", l.Height, map[bool]string{false: "?"}[l.Stored]))
		}
		if got := strings.Join(words, " "); got != c.want {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
}

func TestRouteLeavesTheLeastToCompute(t *testing.T) {
	const top = 16
	rapid.Check(t, func(t *rapid.T) {
		var records []messages.Summary
		var covers []uint // a bit for each unit of height
		for range rapid.IntRange(1, 8).Draw(t, "records") {
			from := rapid.Int64Range(1, top-1).Draw(t, "from")
			height := rapid.Int64Range(from+1, top).Draw(t, "height")
			records, covers = append(records, madeUpPart(from, height).Summary), append(covers, 1<<height-1<<from)
		}
		var most int64
		for subset := range 1 << len(records) {
			covered, length := uint(0), int64(0)
			for i, cover := range covers {
				if subset>>i&1 == 1 && covered&cover == 0 {
					covered, length = covered|cover, length+records[i].Zeros-3
				}
			}
			most = max(most, length)
		}
		var reached numerics.Decimal
		var stored float64
		for _, l := range Route(slices.Clone(records), whole(0), whole(top)) {
			exists := slices.ContainsFunc(records, func(s messages.Summary) bool { return s.From == l.From && s.Height == l.Height })
			if l.From != reached || l.Stored != exists {
				t.Fatalf("after %v comes %+v", reached, l)
			}
			if reached = l.Height; l.Stored {
				stored += l.Height.Float64() - l.From.Float64()
			}
		}
		if reached != whole(top) || stored != float64(most) {
			t.Fatalf("it reaches %v and uses %g, where %d is possible", reached, stored, most)
		}
	})
}
