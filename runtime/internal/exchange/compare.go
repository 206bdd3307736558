package exchange

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// ErrContradiction is wrapped when two records cannot both be true.
var ErrContradiction = errors.New("contradiction")

// Compare returns why two records of one kind and modulus cannot both be true,
// or nil if they can.
func Compare(a, b messages.Record) error {
	return compare(newClaim(a), newClaim(b), labelsOf(a.Modulus))
}

// A claim is a record whose counts are unpacked when first needed.
type claim struct {
	messages.Record
	progress func() (numerics.Progress, error)
}

func newClaim(r messages.Record) claim { return claim{r, sync.OnceValues(r.Progress)} }

func labelsOf(modulus uint64) func() []uint32 {
	return sync.OnceValue(func() []uint32 { return numerics.Labels(modulus) })
}

func compare(a, b claim, labels func() []uint32) error {
	switch {
	case a.Label != b.Label && a.Label != 0 && b.Label != 0:
		return nil
	case a.Kind == messages.KindCentral:
		return compareCentral(a.Summary, b.Summary)
	case a.Label == b.Label && a.From == b.From && a.Height == b.Height && a.Digest == b.Digest:
		return nil
	}
	if err := compareCounts(a, b, labels); err != nil {
		return err
	}
	return compareCounts(b, a, labels)
}

// compareCounts checks that no character has more zeros in a stretch than in
// one that contains it. The inner counts may be mere lower bounds.
func compareCounts(inner, outer claim, labels func() []uint32) error {
	if len(outer.Unresolved) > 0 || inner.From.Cmp(outer.From) < 0 || inner.Height.Cmp(outer.Height) > 0 {
		return nil
	}
	in, errInner := inner.progress()
	out, errOuter := outer.progress()
	if err := errors.Join(errInner, errOuter); err != nil {
		return err
	}
	label := max(inner.Label, outer.Label)
	only := func(c claim, counts []int64) []int64 {
		if c.Label == label {
			return counts
		}
		i, _ := slices.BinarySearch(labels(), uint32(label))
		return counts[i:min(i+1, len(counts))]
	}
	small, large := only(inner, in.Counts), only(outer, out.Counts)
	for i := range min(len(small), len(large)) {
		if small[i] <= large[i] {
			continue
		}
		if label == 0 {
			label = uint64(labels()[i])
		}
		return fmt.Errorf("character %s has %d zeros in (%v, %v] by one record, but %d in (%v, %v] by the other",
			Label(inner.Modulus, label), small[i], inner.From, inner.Height, large[i], outer.From, outer.Height)
	}
	return nil
}

func compareCentral(a, b messages.Summary) error {
	if a.Characters == 0 || len(a.Unresolved)+len(b.Unresolved) > 0 {
		return nil
	}
	// The least value of a modulus is at most that of any one of its characters.
	exceeds := func(x, y messages.Summary) bool {
		lower, errLower := numerics.ParseDecimal(x.Smallest.Lower)
		upper, errUpper := numerics.ParseDecimal(y.Smallest.Upper)
		return errLower != nil || errUpper != nil || lower.Cmp(upper) > 0 && (x.Label == 0 || x.SmallestLabel == y.SmallestLabel)
	}
	if exceeds(a, b) || exceeds(b, a) || a.Label == b.Label && a.SmallestLabel != b.SmallestLabel {
		describe := func(s messages.Summary) string {
			return fmt.Sprintf("[%s, %s] at %s", s.Smallest.Lower, s.Smallest.Upper, Label(s.Modulus, s.SmallestLabel))
		}
		return fmt.Errorf("|L(1/2)| is in %s by one record, but in %s by the other", describe(a), describe(b))
	}
	return nil
}
