package exchange

import (
	"errors"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/store"
)

// summed returns the record of real sums of modulus 5 with residues, after a change to them.
func summed(t *testing.T, label uint64, from, height, cothHeight int64, change func(*numerics.Sums)) messages.Record {
	t.Helper()
	order := messages.Order{Request: numerics.Request{
		Modulus: 5, Label: label, Task: numerics.TaskSums, Derivative: true,
		From: numerics.DecimalFromInt(from), Height: numerics.DecimalFromInt(height), CothHeight: numerics.DecimalFromInt(cothHeight),
	}}
	sums, err := numerics.SumZeros(t.Context(), order.Request)
	if err != nil {
		t.Fatal(err)
	}
	p := numerics.Progress{Height: order.Request.Height, Sums: sums}
	for _, s := range sums {
		p.Counts = append(p.Counts, s.Zeros)
	}
	if change != nil {
		change(&sums[len(sums)-1])
	}
	return messages.NewSumsRecord(order.Key(), p, messages.Provenance{Version: "v", Algorithm: "theta", Kernels: "avx2", Time: time.Unix(1e9, 0)})
}

func TestSumsMustAgree(t *testing.T) {
	falsify := func(s *numerics.Sums) { s.CothDeriv = s.InvDeriv }
	whole, low, high := summed(t, 0, 0, 40, 40, nil), summed(t, 0, 0, 20, 40, nil), summed(t, 0, 20, 40, 40, nil)
	for name, c := range map[string]struct {
		records []messages.Record
		agree   bool
	}{
		"parts":           {[]messages.Record{whole, low, high, summed(t, 4, 0, 40, 40, nil)}, true},
		"another T":       {[]messages.Record{whole, summed(t, 0, 0, 40, 90, nil)}, true},
		"the same range":  {[]messages.Record{whole, summed(t, 0, 0, 40, 40, falsify)}, false},
		"a false label":   {[]messages.Record{whole, summed(t, 4, 0, 40, 40, falsify)}, false},
		"a false part":    {[]messages.Record{whole, low, summed(t, 0, 20, 40, 40, falsify)}, false},
		"a false extreme": {[]messages.Record{whole, summed(t, 0, 0, 40, 90, func(s *numerics.Sums) { s.MinDeriv = s.MaxDeriv })}, false},
	} {
		var claims []claim
		for i, r := range c.records {
			claims = append(claims, newClaim(r, inboxRecord{origin: origin{"file", i + 1}}))
		}
		slices.SortStableFunc(claims, byPreference)
		if err := checkClaims(claims); (err == nil) != c.agree || err != nil && !strings.Contains(err.Error(), "the sums of character 5.4 in (0, 40]") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSumsMustAgreeWithAVerification(t *testing.T) {
	sums := summed(t, 0, 0, 40, 40, nil)
	p, err := sums.Progress()
	must(t, err)
	n := p.Counts
	for excess := range int64(2) {
		records := []messages.Record{sums, stretch(0, 0, 40, n[0]+excess, n[1]-excess, n[2])}
		for range 2 { // either may be the stored one
			state, err := store.Open(t.TempDir(), slog.New(slog.DiscardHandler))
			must(t, err)
			must(t, state.Put(records[0]))
			if added, err := merge(t, state, records[1:]); added != int(1-excess) || errors.Is(err, ErrContradiction) != (excess > 0) {
				t.Errorf("an excess of %d added %d: %v", excess, added, err)
			}
			must(t, state.Close())
			slices.Reverse(records)
		}
	}
}

func TestALineOfSumsIsChecked(t *testing.T) {
	for name, change := range map[string]func(*line){
		"nothing":           func(*line) {},
		"format 1":          func(l *line) { l.Format = 1 },
		"a character less":  func(l *line) { l.Sums = l.Sums[1:] },
		"a field less":      func(l *line) { delete(l.Sums[0], "min_deriv") },
		"ends out of order": func(l *line) { l.Sums[0]["inv_rho"] = [2]string{"2", "1"} },
		"no decimal":        func(l *line) { l.Sums[0]["inv_rho"] = [2]string{"1", "=2"} },
		"no residues":       func(l *line) { l.CothHeight = "" },
		"a low T":           func(l *line) { l.CothHeight = "19" },
		"negative digits":   func(l *line) { l.Digits = -1 },
		"a verification":    func(l *line) { l.Kind = "verify" },
	} {
		l, err := lineOf(summed(t, 0, 0, 20, 40, nil))
		if err != nil {
			t.Fatal(err)
		}
		change(&l)
		if _, err := Decode(sealed(t, l)); (err == nil) != (name == "nothing") {
			t.Errorf("%s: %v", name, err)
		}
	}
}
