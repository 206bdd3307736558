package store

import (
	"errors"
	"slices"

	"github.com/dgraph-io/badger/v4"

	"github.com/grh/grh/messages"
)

// Badger takes no value as large as a value log, so longer counts go in pieces. Those of a
// record that is removed stay until the next clean-up, as every value does in its log.
const (
	maxValueBytes = 15 << 20
	pieceBytes    = 4 << 20
)

// storePieces stores those of an entry that has any and will be admitted. It comes before the
// transaction that writes the head: after a crash between them, the journal brings the record again.
func (t *table) storePieces(e entry) error {
	if len(e.Counts) <= maxValueBytes {
		return nil
	}
	before, err := t.slots(e.RecordKey)
	if err != nil || !admitted(slotOf(e.Summary), before) {
		return err
	}
	key := slotKey(e.RecordKey, e.Height)
	for number, piece := range slices.Collect(slices.Chunk(e.Counts, pieceBytes)) {
		if err := t.update(func(txn *badger.Txn) error { return txn.Set(pieceKey(key, number), piece) }); err != nil {
			return err
		}
	}
	return nil
}

// readCounts returns what Badger has of the counts of a head. The caller checks them.
func readCounts(txn *badger.Txn, key, head []byte) (counts []byte, err error) {
	_, length, _ := messages.RecordSize(head) // the head is intact
	if length <= maxValueBytes {
		counts, err = valueOf(txn, countsKey(key))
	} else {
		counts = make([]byte, 0, length)
		for number := 0; number*pieceBytes < length && err == nil; number++ {
			var piece []byte
			piece, err = valueOf(txn, pieceKey(key, number))
			counts = append(counts, piece...)
		}
	}
	if errors.Is(err, errAbsent) {
		err = nil
	}
	return counts, err
}
