package store

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// A slot is the place of one record among those with the same key.
type slot struct {
	height                 numerics.Decimal
	checkpoint, unresolved bool
}

func slotOf(s messages.Summary) slot { return slot{s.Height, s.Checkpoint, len(s.Unresolved) > 0} }

// admits reports whether a later record may be stored beside or over s. At one
// height a proof outranks an unresolved record, and then a result a checkpoint.
func (s slot) admits(later slot) bool {
	if s.unresolved != later.unresolved {
		return s.height != later.height || s.unresolved
	}
	return s.height != later.height || s.checkpoint || !later.checkpoint
}

// isSupersededBy reports whether storing a later record removes s. An unresolved one
// spares a checkpoint without gaps, from which the next attempt starts.
func (s slot) isSupersededBy(later slot) bool {
	return s.height == later.height || s.checkpoint && s.height.Cmp(later.height) < 0 && (s.unresolved || !later.unresolved)
}

func sortDescending(slots []slot) {
	slices.SortFunc(slots, func(a, b slot) int { return b.height.Cmp(a.height) })
}

// The first byte of a Badger key. Heads and counts are apart so that a resumed
// run finds its finished moduli without reading gigabytes of counts.
const (
	headSpace         = 'h'
	countsSpace       = 'n'
	pieceSpace        = 'p'
	replayPositionKey = "mark"

	heightSeparator = '/'
)

// labelPrefix starts the Badger key of the head of each record of that kind and target.
func labelPrefix(kind messages.RecordKind, modulus, label uint64) []byte {
	b := append(make([]byte, 0, 48), headSpace, kind[0])
	return binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(b, modulus), label)
}

// targetPrefix starts the Badger key of the head of each record of that kind and
// target and, for sums, with those digits, residues and spacings.
func targetPrefix(key messages.RecordKey) []byte {
	b := labelPrefix(key.Kind, key.Modulus, key.Label)
	if key.Kind == messages.KindSums {
		b = fmt.Appendf(b, "%d%c%v%[2]c", key.Digits, heightSeparator, key.CothHeight)
	}
	if key.Spacings {
		b = append(b, 'g', heightSeparator)
	}
	return b
}

// keyPrefix starts the Badger key of the head of each record with that key.
func keyPrefix(key messages.RecordKey) []byte {
	return append(append(targetPrefix(key), key.From.String()...), heightSeparator)
}

func slotKey(key messages.RecordKey, height numerics.Decimal) []byte {
	return append(keyPrefix(key), height.String()...)
}

func countsKey(headKey []byte) []byte {
	key := bytes.Clone(headKey)
	key[0] = countsSpace
	return key
}

// pieceKey is that of a piece of counts that are too long for one value.
func pieceKey(headKey []byte, piece int) []byte {
	key := binary.BigEndian.AppendUint32(bytes.Clone(headKey), uint32(piece))
	key[0] = pieceSpace
	return key
}

func admitted(later slot, before []slot) bool {
	return !slices.ContainsFunc(before, func(s slot) bool { return !s.admits(later) })
}
