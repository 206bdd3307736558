// Package coverage works out what the records of a state prove together.
package coverage

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// maxListed bounds the lists that are only for display.
const maxListed = 1000

// Coverage is derived from the records present and from nothing else.
type Coverage struct {
	// Moduli lists, ascending, the whole moduli that are proved from height 0.
	// Those without primitive characters are left out.
	Moduli     []Reach
	Characters int64 // of Moduli
	Zeros      int64 // of Moduli, each up to its height; a lower bound unless ZerosExact

	// Uncounted lists the ranges whose counts would make Zeros exact,
	// one for each modulus that lacks one.
	Uncounted []Uncounted
	// Conflicts lists the moduli of the targets whose records do not add up.
	// One of those is false, so nothing is said of such a target.
	Conflicts []Range

	Labels          []Reach // single characters that are proved from height 0, ascending
	DetachedRecords int     // records of ranges that do not join up with height 0

	Detached      []Detached // the first of the ranges that those records prove
	DetachedCount int

	Central Central

	Sums      []messages.Summary // the first of the finished records of sums
	SumsCount int

	Results     int                // finished records
	Checkpoints []messages.Summary // the first of the unfinished ones
	Unfinished  int                // how many there are

	Unresolved      []Case // the first of the cases that no other record settles
	UnresolvedCount int

	Versions []string // the first of the program versions that made the records, sorted

	gapped map[uint64][]messages.Summary // the verifications of each whole modulus that has an unresolved one
}

// A Reach says that every zero of a target with |Im s| ≤ Height is simple and
// on the critical line.
type Reach struct {
	Modulus, Label uint64
	Characters     int
	Height         numerics.Decimal
	Count
}

// Uncounted is the range (From, Height] of a whole modulus.
type Uncounted struct {
	Modulus      uint64
	From, Height numerics.Decimal
}

// Central is what is known of L(1/2).
type Central struct {
	Ranges     []Range // of whole moduli with no zero at the centre
	Moduli     int     // in Ranges, counting only those with characters
	Characters int64
	Labels     []numerics.Character // single characters with no zero at the centre, ascending

	// Least holds the records with the least values, ascending: at most ten.
	Least []messages.Summary
}

// A Case is something that could not be decided. For a central result only the
// label of the gap is set.
type Case struct {
	Kind    messages.RecordKind
	Modulus uint64
	numerics.Gap
}

// Of reads summaries in the order of a store.Snapshot.
func Of(summaries iter.Seq2[messages.Summary, error]) (*Coverage, error) {
	c := &Coverage{gapped: map[uint64][]messages.Summary{}}
	var group []messages.Summary // of one kind and modulus
	for s, err := range summaries {
		if err != nil {
			return nil, err
		}
		if len(group) > 0 && (s.Kind != group[0].Kind || s.Modulus != group[0].Modulus) {
			c.addGroup(group)
			group = group[:0]
		}
		group = append(group, s)
	}
	if len(group) > 0 {
		c.addGroup(group)
	}
	return c, nil
}

// addGroup takes the records of one kind and modulus, by ascending label.
func (c *Coverage) addGroup(group []messages.Summary) {
	var whole []messages.Summary
	for rest := group; len(rest) > 0; {
		n := 1
		for n < len(rest) && (rest[n].Label == rest[0].Label || soleLabel(rest[0].Modulus) != 0) {
			n++
		}
		own := rest[:n]
		for _, s := range own {
			c.note(s, own, whole)
		}
		switch own[0].Kind {
		case messages.KindVerify:
			c.addCases(own, whole)
			c.addTarget(slices.Clone(own), whole)
		case messages.KindCentral:
			for _, s := range own {
				c.addCentral(s)
			}
		case messages.KindSums:
			c.addCases(own, whole)
			c.addSums(own)
		}
		if rest = rest[n:]; own[0].Label == 0 && !c.lastConflictIs(own[0].Modulus) {
			whole = own
		}
	}
}

func (c *Coverage) lastConflictIs(modulus uint64) bool {
	return len(c.Conflicts) > 0 && c.Conflicts[len(c.Conflicts)-1].Last == modulus
}

func (c *Coverage) addSums(records []messages.Summary) {
	for _, s := range records {
		if s.Checkpoint || s.Characters == 0 {
			continue
		}
		if c.SumsCount++; len(c.Sums) < maxListed {
			c.Sums = append(c.Sums, s)
		}
	}
}

// note counts a record, given those of its target and of its whole modulus. A
// checkpoint is not unfinished once the work has gone on under another name.
func (c *Coverage) note(s messages.Summary, own, whole []messages.Summary) {
	overtakes := func(other messages.Summary) bool {
		return other.RecordKey != s.RecordKey && other.From == s.From && len(other.Unresolved) == 0 && other.Height.Cmp(s.Height) > 0
	}
	if !s.Checkpoint {
		c.Results++
	} else if !slices.ContainsFunc(Serving(slices.Concat(own, whole), s.RecordKey), overtakes) {
		if c.Unfinished++; len(c.Checkpoints) < maxListed {
			c.Checkpoints = append(c.Checkpoints, s)
		}
	}
	for version := range strings.SplitSeq(s.Provenance.Version, ", ") {
		if i, found := slices.BinarySearch(c.Versions, version); !found && len(c.Versions) < maxListed {
			c.Versions = slices.Insert(c.Versions, i, version)
		}
	}
}

func (c *Coverage) addCase(unresolved Case) {
	if c.UnresolvedCount++; len(c.Unresolved) < maxListed {
		c.Unresolved = append(c.Unresolved, unresolved)
	}
}

// addTarget joins the ranges of one target, under any of its names. Those of
// a label also join the ranges of its whole modulus.
func (c *Coverage) addTarget(records, whole []messages.Summary) {
	first, label := records[0], records[len(records)-1].Label
	if first.Characters == 0 {
		return
	}
	reach := reachOf(records)
	shared := Serving(whole, first.RecordKey)
	joined := reachOf(slices.Concat(records, shared))
	if joined.Cmp(reachOf(shared)) > 0 {
		reach = joined
	}
	detached := slices.DeleteFunc(slices.Clone(records), func(s messages.Summary) bool { return s.From.Cmp(joined) <= 0 })
	c.DetachedRecords += len(detached)
	count, lacks, ok := zerosOf(records, numerics.Decimal{}, reach)
	if !ok {
		if !c.lastConflictIs(first.Modulus) {
			c.Conflicts = Extend(c.Conflicts, first.Modulus)
		}
		return
	}
	if label == 0 && slices.ContainsFunc(records, func(s messages.Summary) bool { return len(s.Unresolved) > 0 }) {
		c.gapped[first.Modulus] = records
	}
	if c.addDetached(detached); reach.Sign() == 0 {
		return
	}
	proved := Reach{Modulus: first.Modulus, Label: label, Characters: first.Characters, Height: reach, Count: count}
	if label != 0 {
		c.Labels = append(c.Labels, proved)
	}
	if proved.Label = 0; label == 0 || label == soleLabel(first.Modulus) {
		c.Moduli = append(c.Moduli, proved)
		c.Characters += int64(first.Characters)
		c.Zeros, c.Uncounted = c.Zeros+count.Zeros, append(c.Uncounted, lacks...)
	}
}

// reachOf returns how far some records prove their target from 0. It sorts them by their start.
func reachOf(records []messages.Summary) (reach numerics.Decimal) {
	slices.SortStableFunc(records, func(a, b messages.Summary) int { return a.From.Cmp(b.From) })
	for _, s := range records {
		if top := provedTop(s); s.From.Cmp(reach) <= 0 && top.Cmp(reach) > 0 {
			reach = top
		}
	}
	return reach
}

// provedTop returns the height up to which a record has no exception.
func provedTop(s messages.Summary) numerics.Decimal {
	top := s.Height
	for _, gap := range s.Unresolved {
		if gap.From.Cmp(top) < 0 {
			top = gap.From
		}
	}
	return top
}

// addCases lists once each gap that no record of the same target or of its whole modulus covers.
func (c *Coverage) addCases(records, whole []messages.Summary) {
	var listed map[numerics.Gap]bool
	for _, s := range records {
		for _, gap := range s.Unresolved {
			settled := slices.ContainsFunc(Serving(slices.Concat(records, whole), s.RecordKey), func(other messages.Summary) bool {
				return len(other.Unresolved) == 0 && other.From.Cmp(gap.From) <= 0 && other.Height.Cmp(gap.To) >= 0
			})
			if settled || listed[gap] {
				continue
			}
			if listed == nil {
				listed = make(map[numerics.Gap]bool)
			}
			listed[gap] = true
			c.addCase(Case{s.Kind, s.Modulus, gap})
		}
	}
}

// Height returns how far a modulus (label 0) or a character is proved from 0.
func (c *Coverage) Height(modulus, label uint64) numerics.Decimal {
	key := messages.RecordKey{Kind: messages.KindVerify, Modulus: modulus, Label: label}
	return slices.MaxFunc([]numerics.Decimal{
		heightIn(c.Moduli, modulus, 0), heightIn(c.Labels, modulus, label), reachOf(Serving(c.gapped[modulus], key)),
	}, numerics.Decimal.Cmp)
}

func heightIn(reaches []Reach, modulus, label uint64) numerics.Decimal {
	i, found := slices.BinarySearchFunc(reaches, Reach{Modulus: modulus, Label: label}, func(a, b Reach) int {
		return cmp.Or(cmp.Compare(a.Modulus, b.Modulus), cmp.Compare(a.Label, b.Label))
	})
	if !found {
		return numerics.Decimal{}
	}
	return reaches[i].Height
}
