package exchange

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/overlap"
)

// maxNamedRanges of each side of a conflict appear in its message.
const maxNamedRanges = 6

// checkCounts checks that verifications of one modulus, in the order of
// byPreference, add up for each character.
func checkCounts(claims []claim) error {
	claims = slices.CompactFunc(slices.Clone(claims), func(a, b claim) bool {
		return a.RecordKey == b.RecordKey && a.Height == b.Height && a.Digest == b.Digest && a.Status() == b.Status()
	})
	labels := sync.OnceValue(func() []uint32 { return numerics.Labels(claims[0].Modulus) })
	var whole []claim
	for len(claims) > 0 {
		label, n := claims[0].Label, 1
		for n < len(claims) && claims[n].Label == label {
			n++
		}
		for group := range overlapping(slices.Concat(whole, claims[:n])) {
			if err := checkGroup(group, label, labels); err != nil {
				return err
			}
		}
		if label == 0 {
			whole = claims[:n]
		}
		claims = claims[n:]
	}
	return nil
}

// overlapping cuts claims apart at each height that none of them spans, as
// nothing on one side of it bears on the other.
func overlapping(claims []claim) iter.Seq[[]claim] {
	slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Or(a.From.Cmp(b.From), a.Height.Cmp(b.Height)) })
	return func(yield func([]claim) bool) {
		for len(claims) > 0 {
			top, n := claims[0].Height, 1
			for ; n < len(claims) && claims[n].From.Cmp(top) < 0; n++ {
				if claims[n].Height.Cmp(top) > 0 {
					top = claims[n].Height
				}
			}
			if !yield(claims[:n]) {
				return
			}
			claims = claims[n:]
		}
	}
}

// checkGroup checks one character or, if label is 0, each of them.
func checkGroup(group []claim, label uint64, labels func() []uint32) error {
	if len(group) < 2 || !slices.ContainsFunc(group, func(c claim) bool { return c.Label == label }) || !slices.ContainsFunc(group, claim.isNew) {
		return nil
	}
	ranges, columns := make([]overlap.Range, len(group)), make([][]int64, len(group))
	for i, c := range group {
		progress, err := c.progress()
		if err != nil {
			return fmt.Errorf("%v: %w", c.inboxRecord.origin, err)
		}
		ranges[i], columns[i] = overlap.Range{From: c.From, To: c.Height, Exact: len(c.Unresolved) == 0}, progress.Counts
		if c.Label != label {
			position, _ := slices.BinarySearch(labels(), uint32(label))
			columns[i] = progress.Counts[position:][:1]
		}
	}
	system, counts := overlap.New(ranges), make([]int64, len(group))
	for position := range columns[0] {
		for i, column := range columns {
			counts[i] = column[position]
		}
		if conflict := system.Check(counts); conflict != nil {
			if label == 0 {
				label = uint64(labels()[position])
			}
			return fmt.Errorf("character %s has %s, but only %s", Label(group[0].Modulus, label),
				describeCounts(group, counts, conflict.Inner), describeCounts(group, counts, conflict.Outer))
		}
	}
	return nil
}

func describeCounts(group []claim, counts []int64, indices []int) string {
	var parts []string
	var rest int64
	for _, i := range indices {
		if c := group[i]; len(parts) < maxNamedRanges {
			parts = append(parts, fmt.Sprintf("%s in (%v, %v] by %v", output.Counted(counts[i], "zero"), c.From, c.Height, c.inboxRecord.origin))
		} else {
			rest += counts[i]
		}
	}
	if more := len(indices) - len(parts); more > 0 {
		parts = append(parts, fmt.Sprintf("%d by %s", rest, output.Counted(more, "more record")))
	}
	return strings.Join(parts, " plus ")
}
