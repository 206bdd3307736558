package messages

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/grh/grh/numerics"
)

// A RecordKind names the command that made a record.
type RecordKind string

// The kinds of record.
const (
	KindVerify  RecordKind = "verify"
	KindCentral RecordKind = "central"
	KindSums    RecordKind = "sums"
)

// A RecordKey says what a record is about. Records with one key differ in height.
type RecordKey struct {
	Kind    RecordKind
	Modulus uint64
	Label   uint64           // 0 for all primitive characters of the modulus
	From    numerics.Decimal // 0 for KindCentral

	// For KindSums: the digits asked for, or 0 for those of doubles, and the
	// T of the sums of residues, or 0 if there are none.
	Digits     int
	CothHeight numerics.Decimal
	Spacings   bool // they have the extreme gaps between zeros
}

// Target returns the modulus or the Conrey label, as on the command line.
func (k RecordKey) Target() string {
	if k.Label == 0 {
		return strconv.FormatUint(k.Modulus, 10)
	}
	return fmt.Sprintf("%d.%d", k.Modulus, k.Label)
}

// A Summary is a proved statement without the count of each character.
type Summary struct {
	RecordKey
	Height     numerics.Decimal // 0 for KindCentral
	Checkpoint bool             // the height is a stop on the way, not one that was asked for
	Characters int

	// Unresolved lists the exceptions to the statement. For KindCentral only
	// their labels are set.
	Unresolved []numerics.Gap

	Zeros  int64  // unless KindCentral
	Digest string // unless KindCentral

	SmallestLabel uint64            // for KindCentral, unless there is no character
	Smallest      numerics.Interval // the least |L(1/2)|

	Provenance Provenance
}

// Status returns "verified", "nonzero" or "unresolved".
func (s Summary) Status() string {
	switch {
	case len(s.Unresolved) > 0:
		return "unresolved"
	case s.Kind == KindCentral:
		return "nonzero"
	}
	return "verified"
}

// String names the record in a message.
func (s Summary) String() string {
	if s.Kind == KindCentral {
		return "central " + s.Target()
	}
	text := fmt.Sprintf("%s %s from %v to %v", s.Kind, s.Target(), s.From, s.Height)
	if s.CothHeight.Sign() > 0 {
		text += " with residues"
		if s.CothHeight != s.Height {
			text += " for T = " + s.CothHeight.String()
		}
	}
	if s.Spacings {
		text += " with gaps"
	}
	if s.Digits > 0 {
		text += fmt.Sprintf(" to %d digits", s.Digits)
	}
	return text
}

// A Record is what the state keeps of a result or a checkpoint.
type Record struct {
	Summary
	Counts []byte // the count of each character, packed; for KindSums, with its sums
}

// NewVerifyRecord returns the record of a finished verification. Set
// Checkpoint in it if the verification goes on.
func NewVerifyRecord(modulus, label uint64, from numerics.Decimal, p numerics.Progress, by Provenance) Record {
	return Record{
		Summary: Summary{
			RecordKey:  RecordKey{Kind: KindVerify, Modulus: modulus, Label: label, From: from},
			Height:     p.Height,
			Characters: len(p.Counts),
			Unresolved: p.Unresolved,
			Zeros:      p.Zeros(),
			Digest:     p.Digest(modulus, label),
			Provenance: by,
		},
		Counts: packCounts(p.Counts),
	}
}

// Progress unpacks a verification or sums, and checks the counts against its total and digest.
func (r Record) Progress() (numerics.Progress, error) {
	var sums []byte
	var counts []int64
	var err error
	packed := r.Counts
	if r.Kind == KindSums {
		packed, sums, err = r.splitSums()
	}
	if err == nil {
		counts, err = unpackCounts(packed, r.Characters)
	}
	if err != nil {
		return numerics.Progress{}, fmt.Errorf("the counts cannot be unpacked: %w", err)
	}
	p := numerics.Progress{Height: r.Height, Counts: counts, Unresolved: r.Unresolved}
	if p.Zeros() != r.Zeros || p.Digest(r.Modulus, r.Label) != r.Digest {
		return numerics.Progress{}, errors.New("the counts do not match the number of zeros and the digest")
	}
	if r.Kind == KindSums {
		if err := r.unpackSums(&p, sums); err != nil {
			return numerics.Progress{}, fmt.Errorf("the sums cannot be unpacked: %w", err)
		}
	}
	return p, nil
}
