package store

import (
	"encoding/binary"
	"errors"

	"github.com/dgraph-io/badger/v4"

	"github.com/grh/grh/messages"
)

// These keep a transaction well under Badger's cap, with room for deletions.
const (
	maxTransactionInline = 384 << 10
	maxTransactionBytes  = 4 << 20
)

// apply copies entries of the journal to Badger.
func (s *Store) apply(batch []entry) error {
	for len(batch) > 0 {
		var n int
		var inline, total int64
		for ; n < len(batch) && inline < maxTransactionInline && total < maxTransactionBytes; n++ {
			if n > 0 && len(batch[n].Counts) > maxValueBytes {
				break // whether its pieces are wanted depends on those before it
			}
			// A key is no longer than its head, and both occur twice at most.
			inline += int64(3*min(len(batch[n].head), 8*inlineBytes) + min(len(batch[n].Counts), inlineBytes))
			total += batch[n].size()
		}
		if err := s.needRoom(inline + total); err != nil {
			return err
		}
		if err := s.table.storePieces(batch[0]); err != nil {
			return err
		}
		if err := s.table.commit(batch[:n], s.journal.identity); err != nil {
			return err
		}
		batch = batch[n:]
	}
	return nil
}

// commit applies entries, and moves the replay position past them, in one transaction.
func (t *table) commit(batch []entry, journal uint64) error {
	next := t.replayPosition
	if next.Journal == 0 {
		next.Journal = journal
	}
	err := t.update(func(txn *badger.Txn) error {
		// The iterator does not see this transaction's writes; held does.
		keys := txn.NewIterator(badger.IteratorOptions{})
		defer keys.Close()
		held := make(map[messages.RecordKey][]slot, len(batch))
		for _, e := range batch {
			before, seen := held[e.RecordKey]
			var err error
			if !seen {
				if before, err = slotsAt(keys, e.RecordKey); err != nil {
					return err
				}
			}
			if held[e.RecordKey], err = set(txn, e, before); err != nil {
				return err
			}
			next.Records += int64(len(held[e.RecordKey]) - len(before))
			next.Offset = e.end
			if e.Checkpoint {
				next.Obsolete += e.size()
			}
		}
		return next.write(txn)
	})
	if err == nil {
		t.replayPosition = next
	}
	return err
}

// set writes an entry among the slots of its key, and returns the new slots.
func set(txn *badger.Txn, e entry, before []slot) ([]slot, error) {
	added := slotOf(e.Summary)
	if !admitted(added, before) {
		return before, nil
	}
	after := []slot{added}
	var err error
	for _, s := range before {
		if key := slotKey(e.RecordKey, s.height); s.isSupersededBy(added) {
			err = errors.Join(err, txn.Delete(key), txn.Delete(countsKey(key)))
		} else {
			after = append(after, s)
		}
	}
	head := badger.NewEntry(slotKey(e.RecordKey, e.Height), e.head)
	if e.Checkpoint {
		head.UserMeta = checkpointFlag
	}
	if len(e.Counts) > 0 && len(e.Counts) <= maxValueBytes {
		err = errors.Join(err, txn.Set(countsKey(head.Key), e.Counts))
	}
	return after, errors.Join(err, txn.SetEntry(head))
}

func (m replayPosition) write(txn *badger.Txn) error {
	value, err := binary.Append(nil, binary.LittleEndian, m)
	if err != nil {
		return err
	}
	return txn.Set([]byte(replayPositionKey), value)
}

// setReplayPosition stores a position on its own.
func (t *table) setReplayPosition(m replayPosition) error {
	t.replayPosition = m
	return t.update(m.write)
}
