package audit

import (
	"cmp"
	"slices"
	"testing"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

func TestDrawIsUniformAndInOrder(t *testing.T) {
	const size, draws = 3, 3000
	summaries := func(yield func(messages.Summary, error) bool) {
		for q := uint64(1); q <= 13; q++ {
			yield(messages.Summary{RecordKey: messages.RecordKey{Modulus: q}, Characters: numerics.CountCharacters(q)}, nil)
		}
	}
	times := make(map[uint64]int)
	for seed := range uint64(draws) {
		sample, population, err := Draw(summaries, size, seed)
		inOrder := slices.IsSortedFunc(sample, func(a, b messages.Summary) int { return cmp.Compare(a.Modulus, b.Modulus) })
		if err != nil || population != 10 || len(sample) != size || !inOrder {
			t.Fatal(sample, population, err)
		}
		for _, s := range sample {
			times[s.Modulus]++
		}
	}
	for q := uint64(1); q <= 13; q++ {
		// The mean is 900 and the standard deviation 25.
		if n := times[q]; q%4 == 2 && n > 0 || q%4 != 2 && (n < 800 || n > 1000) {
			t.Errorf("modulus %d was drawn %d times", q, n)
		}
	}
}

func TestOrderPrefersAnAlgorithmThatHadNoPart(t *testing.T) {
	const refused = 0
	for _, c := range []struct {
		stored                          string
		hurwitz, theta, window, fourier float64 // seconds; auto takes 1
		want                            numerics.Algorithm
	}{
		{"hurwitz", 1, 5, 2, refused, numerics.Theta},
		{"theta+window", 5, 1, 1, refused, numerics.Hurwitz},
		{"theta+window", 20, 1, 1, refused, numerics.Theta},
		{"theta", 20, 1, refused, refused, numerics.Hurwitz},
		{"window", 4, 3, 1, refused, numerics.Theta},
		{"hurwitz", 1, refused, 2, refused, numerics.Window},
		{"hurwitz", 1, 1000, 2, refused, numerics.Window},
		{"hurwitz+window", 9, refused, 1, refused, numerics.Hurwitz},
		{"hurwitz+window", 1000, 1000, 1, refused, ""},
		{"window", 1000, refused, 1, refused, ""},
		{"window", 4, refused, 1, 1, numerics.Hurwitz},
		{"theta+window", refused, refused, 40, 1, numerics.Fourier},
		{"fourier", refused, refused, 20, 1, numerics.Window},
		{"theta+window+fourier", refused, refused, 20, 1, numerics.Window},
		{"theta+window+fourier", refused, refused, 40, 1, ""},
		{"hurwitz+window+fourier", 90, 20, 2, 1, numerics.Window},
	} {
		seconds := map[numerics.Algorithm]float64{"": 1, numerics.Hurwitz: c.hurwitz, numerics.Theta: c.theta, numerics.Window: c.window, numerics.Fourier: c.fourier}
		stored := messages.Summary{RecordKey: messages.RecordKey{Kind: messages.KindVerify, Modulus: 7, Label: 3}, Provenance: messages.Provenance{Algorithm: c.stored}}
		got := Order(stored, 10, func(order messages.Order) (messages.Order, error) {
			if order.Cost.Seconds = seconds[order.Request.Algorithm]; order.Cost.Seconds == refused {
				return order, numerics.ErrLimit
			}
			return order, nil
		})
		if got.Request.Algorithm != c.want || got.Key() != stored.RecordKey {
			t.Errorf("%+v: got %+v", c, got.Request)
		}
	}
}

func TestJudge(t *testing.T) {
	ten := numerics.DecimalFromInt(10)
	record := func(gaps []numerics.Gap, counts ...int64) messages.Record {
		return messages.NewVerifyRecord(5, 0, numerics.Decimal{}, numerics.Progress{Height: ten, Counts: counts, Unresolved: gaps}, messages.Provenance{})
	}
	gap, fresh := []numerics.Gap{{Label: 2, To: ten}}, record(nil, 2, 3, 2)
	wrongTotal := fresh
	wrongTotal.Zeros++
	for name, c := range map[string]struct {
		stored messages.Record
		want   Verdict
	}{
		"equal":                {fresh, Agrees},
		"two counts swapped":   {record(nil, 3, 2, 2), Differs},
		"a wrong total":        {wrongTotal, Differs},
		"unresolved":           {record(gap, 0, 3, 2), Unconfirmed},
		"unresolved and wrong": {record(gap, 0, 4, 2), Differs},
	} {
		if got, cause := Judge(c.stored, fresh); got != c.want || (cause == nil) != (got == Agrees) {
			t.Errorf("%s: %s, %v", name, got, cause)
		}
	}
}
