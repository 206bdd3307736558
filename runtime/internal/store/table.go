package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/dgraph-io/badger/v4"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

var errAbsent = badger.ErrKeyNotFound

// checkpointFlag is the user byte of the head of a checkpoint.
const checkpointFlag = 1

// anchorName is the one file that Badger keeps open and never replaces, so it
// tells this database from any other.
const anchorName = badger.KeyRegistryFileName

// A table is the copy of the records in Badger.
type table struct {
	db             *badger.DB
	anchor         fs.FileInfo // see anchorName
	stallDetector  *stallDetector
	replayPosition replayPosition

	// Badger makes a new transaction wait for the commit before it, and nothing
	// could end that wait after a stall.
	committing sync.Mutex
}

// A replayPosition says how much of the journal the table holds. It is written with every transaction.
type replayPosition struct {
	Journal  uint64 // the identity of the journal
	Offset   int64  // how much of it has been applied
	Records  int64  // how many heads there must be, as Badger can lose keys in silence
	Obsolete int64  // bytes of checkpoints in the journal: a bound on its garbage
}

func openTable(dir string) (*table, error) {
	t := &table{stallDetector: newStallDetector()}
	var err error
	if t.db, err = openBadger(dir, t.stallDetector); err != nil {
		return nil, err
	}
	if t.anchor, err = os.Stat(filepath.Join(dir, anchorName)); err != nil {
		return nil, errors.Join(err, t.close())
	}
	err = t.view(func(txn *badger.Txn) error {
		value, err := valueOf(txn, []byte(replayPositionKey))
		if err == nil {
			_, err = binary.Decode(value, binary.LittleEndian, &t.replayPosition)
		}
		return err
	})
	if err != nil && !errors.Is(err, errAbsent) {
		return nil, errors.Join(err, t.close())
	}
	return t, nil
}

func (t *table) close() error { return t.stallDetector.await(t.db.Close) }

func (t *table) update(write func(*badger.Txn) error) error {
	t.committing.Lock()
	defer t.committing.Unlock()
	return t.stallDetector.await(func() error { return t.db.Update(write) })
}

func (t *table) view(read func(*badger.Txn) error) error {
	return guard(func() error {
		txn, err := t.beginView()
		if err != nil {
			return err
		}
		defer txn.Discard()
		return read(txn)
	})
}

func (t *table) beginView() (*badger.Txn, error) {
	t.committing.Lock()
	defer t.committing.Unlock()
	if err := t.stallDetector.cause(); err != nil {
		return nil, err
	}
	return t.db.NewTransaction(false), nil
}

func valueOf(txn *badger.Txn, key []byte) ([]byte, error) {
	item, err := txn.Get(key)
	if err != nil {
		return nil, err
	}
	return item.ValueCopy(nil)
}

// readHead returns an entry without its counts.
func readHead(txn *badger.Txn, key []byte) (e entry, err error) {
	if e.head, err = valueOf(txn, key); err != nil {
		return entry{}, err
	}
	if e.Summary, err = messages.DecodeSummary(e.head); err != nil {
		return entry{}, err
	}
	if !bytes.Equal(key, slotKey(e.RecordKey, e.Height)) {
		return entry{}, fmt.Errorf("%w: %v is stored under another key", messages.ErrDamaged, e.Summary)
	}
	return e, nil
}

func (t *table) summary(key []byte) (summary messages.Summary, err error) {
	err = t.view(func(txn *badger.Txn) error {
		e, err := readHead(txn, key)
		summary = e.Summary
		return err
	})
	return summary, err
}

func (t *table) record(key []byte) (e entry, err error) {
	err = t.view(func(txn *badger.Txn) error {
		if e, err = readHead(txn, key); err != nil {
			return err
		}
		if e.Counts, err = readCounts(txn, key, e.head); err != nil {
			return err
		}
		return messages.CheckCounts(e.head, e.Counts)
	})
	return e, err
}

// slots lists the records with one key, highest first.
func (t *table) slots(key messages.RecordKey) (slots []slot, err error) {
	err = t.view(func(txn *badger.Txn) error {
		keys := txn.NewIterator(badger.IteratorOptions{Prefix: keyPrefix(key)})
		defer keys.Close()
		slots, err = slotsAt(keys, key)
		return err
	})
	return slots, err
}

func slotsAt(keys *badger.Iterator, key messages.RecordKey) ([]slot, error) {
	var slots []slot
	prefix := keyPrefix(key)
	for keys.Seek(prefix); keys.ValidForPrefix(prefix); keys.Next() {
		height, err := numerics.ParseDecimal(string(keys.Item().Key()[len(prefix):]))
		if err != nil {
			return nil, err
		}
		s := slot{height, keys.Item().UserMeta() == checkpointFlag, true} // so a damaged head gives way
		if head, err := keys.Item().ValueCopy(nil); err == nil {
			summary, err := messages.DecodeSummary(head)
			s.unresolved = err != nil || len(summary.Unresolved) > 0
		}
		slots = append(slots, s)
	}
	sortDescending(slots)
	return slots, nil
}

// eachKey visits the key of every head, in order.
func (t *table) eachKey(visit func(key []byte) error) error {
	return t.view(func(txn *badger.Txn) error {
		keys := txn.NewIterator(badger.IteratorOptions{Prefix: []byte{headSpace}})
		defer keys.Close()
		for keys.Rewind(); keys.Valid(); keys.Next() {
			if err := visit(keys.Item().Key()); err != nil {
				return err
			}
		}
		return nil
	})
}
