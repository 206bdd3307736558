package numerics

import (
	"strings"
	"testing"
)

func TestCheckCounts(t *testing.T) {
	// Up to 100, 5.2 and 5.3 have 107 zeros together, and 5.4 has 54.
	for name, c := range map[string]struct {
		modulus, label uint64
		from, height   int64
		counts         []int64
		unresolved     bool
		want           string // "" if they may be true
	}{
		"true":                {5, 0, 0, 100, []int64{54, 53, 54}, false, ""},
		"far too few":         {5, 0, 0, 1e6, []int64{54, 53, 54}, false, "character 5.2 cannot have 54 zeros in (0, 1000000]"},
		"a lower bound":       {5, 0, 0, 1e6, []int64{54, 53, 54}, true, ""},
		"too large a bound":   {5, 0, 0, 100, []int64{54, 53, 60}, true, "character 5.4 cannot"},
		"a pair":              {5, 0, 0, 100, []int64{58, 57, 54}, false, "5.2 and its conjugate cannot have 115 zeros in (0, 100]: the smooth formula allows 104 to 111"},
		"an uneven pair":      {5, 0, 0, 100, []int64{57, 50, 54}, false, ""},
		"a real character":    {5, 4, 0, 100, []int64{56}, false, "allows 52 to 55"},
		"a complex character": {5, 2, 1000, 1100, []int64{90}, false, "character 5.2 cannot"},
		"a true range":        {5, 2, 1000, 1100, []int64{107}, false, ""},
		"none, low down":      {5, 0, 0, 30, []int64{0, 0, 0}, false, "cannot"},
		"many, very low":      {3, 0, 0, 1, []int64{3}, false, "allows 0 to 1"},
		"zeta":                {1, 0, 0, 100, []int64{50}, false, "character 1.1 cannot"},
		"no characters":       {6, 0, 0, 100, nil, false, ""},
		"too few counts":      {5, 0, 0, 100, []int64{54}, false, "cannot have 1 counts"},
	} {
		p := Progress{Height: DecimalFromInt(c.height), Counts: c.counts}
		if c.unresolved {
			p.Unresolved = []Gap{{Label: 2, To: p.Height}}
		}
		if err := p.CheckCounts(c.modulus, c.label, DecimalFromInt(c.from)); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
