package messages

import (
	"bufio"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/grh/grh/numerics"
)

// A record of sums has, in place of the packed counts, their length as a varint,
// those counts, and the sums as DEFLATE of a text with one line for each character.
// A byte 0 comes first if that is more than format 2 holds.
const (
	format2SumsText = 28 << 20
	maxSumsLine     = 1 << 20
	absentEnd       = "-"
)

// NewSumsRecord returns the record of finished sums, for a key of KindSums. Set
// Checkpoint in it if they go on.
func NewSumsRecord(key RecordKey, p numerics.Progress, by Provenance) Record {
	r := NewVerifyRecord(key.Modulus, key.Label, key.From, p, by)
	length := 0
	packed := deflate(append(binary.AppendUvarint([]byte{0}, uint64(len(r.Counts))), r.Counts...), func(yield func([]byte) bool) {
		var line []byte
		fields := key.SumFields()
		for i := range p.Sums {
			line = appendLine(line[:0], fields, &p.Sums[i])
			if length += len(line); !yield(line) {
				return
			}
		}
	})
	if r.RecordKey, r.Counts = key, packed; length <= format2SumsText && len(packed) <= maxPartBytes {
		r.Counts = packed[1:]
	}
	return r
}

func appendLine(line []byte, fields []numerics.SumField, s *numerics.Sums) []byte {
	for _, each := range fields {
		field := each.In(s)
		if field.Upper == "" {
			field = &numerics.Interval{Lower: absentEnd, Upper: absentEnd}
		}
		line = append(append(append(append(line, field.Lower...), ' '), field.Upper...), ' ')
	}
	line[len(line)-1] = '\n'
	return line
}

// isLarge reports whether a record has more sums than format 2 holds.
func (r Record) isLarge() bool {
	return r.Kind == KindSums && r.Characters > 0 && len(r.Counts) > 0 && r.Counts[0] == 0
}

// Storable reports whether a record holds the sums that its summary speaks of.
// Every record that this package makes does.
func (r Record) Storable() bool { return r.Kind != KindSums || len(r.Counts) > 0 }

// LikelyStorable returns true.
//
// Deprecated: a record holds the sums of any modulus.
func (RecordKey) LikelyStorable() bool { return true }

// SumFields returns the intervals that the sums of a key have.
func (k RecordKey) SumFields() []numerics.SumField {
	return numerics.SumFields(k.CothHeight.Sign() > 0, k.Spacings)
}

// SetTerms says in a progress which sums it has: those of the key.
func (k RecordKey) SetTerms(p *numerics.Progress) {
	if p.Digits, p.CothHeight, p.SpacingModulus = k.Digits, k.CothHeight, 0; k.Spacings {
		p.SpacingModulus = k.Modulus
	}
}

// splitSums parts what a record of sums has in place of its counts.
func (r Record) splitSums() (counts, sums []byte, err error) {
	packed := r.Counts
	if r.isLarge() {
		packed = packed[1:]
	}
	length, n := binary.Uvarint(packed)
	if n <= 0 || length > uint64(len(packed)-n) {
		return nil, nil, errors.New("their length is wrong")
	}
	return packed[n:][:length], packed[n:][length:], nil
}

// unpackSums completes a progress that has its counts.
func (k RecordKey) unpackSums(p *numerics.Progress, packed []byte) error {
	labels := []uint32{uint32(k.Label)}
	if k.Label == 0 {
		labels = numerics.Labels(k.Modulus)
	}
	lines := bufio.NewScanner(flate.NewReader(bytes.NewReader(packed)))
	lines.Buffer(nil, maxSumsLine)
	fields := k.SumFields()
	p.Sums = slices.Grow(p.Sums, len(p.Counts))
	for lines.Scan() {
		i := len(p.Sums)
		if i >= min(len(labels), len(p.Counts)) {
			return errors.New("there are more lines than characters")
		}
		s := numerics.Sums{Label: uint64(labels[i]), Zeros: p.Counts[i]}
		words := strings.SplitN(lines.Text(), " ", 2*len(fields))
		if len(words) != 2*len(fields) {
			return fmt.Errorf("line %d lacks a field", i+1)
		}
		for j, field := range fields {
			if lower, upper := words[2*j], words[2*j+1]; lower != absentEnd || upper != absentEnd {
				*field.In(&s) = numerics.Interval{Lower: lower, Upper: upper}
			}
		}
		p.Sums = append(p.Sums, s)
	}
	if lines.Err() != nil || len(p.Sums) != len(p.Counts) {
		return errors.New("they are not one line for each character")
	}
	k.SetTerms(p)
	return p.CheckSums(k.CothHeight.Sign() > 0)
}
