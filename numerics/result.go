package numerics

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"iter"
	"slices"

	"github.com/grh/grh/numerics/internal/job"
)

// Progress is a proved statement: that of the [Request] with this Height,
// except in the gaps. If Height is the request's From, it claims nothing.
type Progress struct {
	Height Decimal

	// Counts holds the number of ordinates in (From, Height] for each
	// character, by ascending label. With a gap it is only a lower bound.
	Counts []int64

	// Unresolved may, for TaskZeros and TaskCount, hold gaps outside the range too:
	// those that kept a character's zeros from being numbered or listed.
	Unresolved []Gap

	// Sums holds, for TaskSums, those of each character in the same order. They have more
	// places than were asked for, and mean nothing for a character with a gap: see [Progress.RoundSums].
	Sums []Sums

	// Digits is, for TaskSums, that of the request. CothHeight is the T of
	// [Sums.CothDeriv], or 0 without residues. Sums go on only with the same of both.
	Digits     int
	CothHeight Decimal

	// SpacingModulus is the modulus if the sums have spacings, and otherwise 0.
	SpacingModulus uint64
}

// A Gap is a stretch From < |Im s| ≤ To in which nothing is claimed of one
// character. If From is 0, nothing is claimed of its real zeros either.
type Gap struct {
	Label    uint64
	From, To Decimal
}

// Zeros returns the sum of the counts.
func (p Progress) Zeros() int64 {
	var sum int64
	for _, count := range p.Counts {
		sum += count
	}
	return sum
}

// Digest returns the first 16 bytes, in hexadecimal, of the SHA-256 of the
// modulus, the label (0 for a whole modulus) and the counts, each as 8 bytes,
// little-endian.
func (p Progress) Digest(modulus, label uint64) string {
	hash := sha256.New()
	chunk := make([]byte, 0, 4096)
	chunk = binary.LittleEndian.AppendUint64(chunk, modulus)
	chunk = binary.LittleEndian.AppendUint64(chunk, label)
	for _, count := range p.Counts {
		if len(chunk) == cap(chunk) {
			hash.Write(chunk)
			chunk = chunk[:0]
		}
		chunk = binary.LittleEndian.AppendUint64(chunk, uint64(count))
	}
	hash.Write(chunk)
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// A Step is what one tally added to a [Counter].
type Step struct {
	Height Decimal    // settled so far
	Zeros  int64      // newly found in the range asked for, not yet all proved complete
	Lists  []ZeroList // for TaskZeros: newly proved, by ascending label

	// Repairs counts the times that a conjugate pair was evaluated again,
	// because Turing's method found zeros missing.
	Repairs int
}

// A ZeroList holds consecutive ordinates of one character. A list is withheld
// where the character has a [Gap].
type ZeroList struct {
	Label      uint64
	FirstIndex int64              // 1 is the lowest positive ordinate
	Zeros      iter.Seq[Interval] // at least one; each is written out only when it is reached

	// Derivatives yields the same zeros, each with L′. It is nil unless the request has Derivative.
	Derivatives iter.Seq[ZeroDerivative]

	packed *job.List // if a job made it
}

// Len returns the number of zeros.
func (l ZeroList) Len() (zeros int) {
	if l.packed != nil {
		return int(l.packed.Len)
	}
	for range l.Zeros {
		zeros++
	}
	return zeros
}

// AppendBounds appends both ends of each ordinate, and of both parts of any derivative, with a
// space after each. It is far quicker than the sequences, and safe for concurrent use.
func (l ZeroList) AppendBounds(text []byte) []byte {
	add := func(intervals ...Interval) {
		for _, x := range intervals {
			text = fmt.Appendf(text, "%s %s ", x.Lower, x.Upper)
		}
	}
	switch {
	case l.packed != nil:
		return l.packed.Bounds.AppendBounds(text, int(l.packed.Digits))
	case l.Derivatives != nil:
		for zero := range l.Derivatives {
			add(zero.Interval, zero.Re, zero.Im)
		}
	default:
		add(slices.Collect(l.Zeros)...)
	}
	return text
}
