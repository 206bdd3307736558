// Package store keeps results and checkpoints in a state directory.
//
// Every record is written twice. Badger answers the look-ups of the one process
// that holds the state. An append-only journal serves everyone else, since
// Badger cannot be read beside a writer or after a crash. Each copy is the
// other's backup: whichever is damaged is rebuilt.
//
// The journal is written first. Each Badger transaction records how much of the
// journal it reflects, so opening after a crash replays just the rest.
package store

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"sync"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// The files of a state directory.
const (
	journalName = "records.journal"
	badgerName  = "records.badger"
	lockName    = "run.lock"
	runName     = "run.json"
)

// A Store is a state directory that this process alone may write. Its methods
// are safe for concurrent use.
type Store struct {
	dir   string
	log   *slog.Logger
	lock  *lock
	owner *owner                          // nil unless root holds the state of another user
	free  func(dir string) (int64, error) // bytes left on the disk

	writing sync.Mutex
	journal *journal
	failed  error // set once Badger may lag behind the journal; only Open catches up

	swapping sync.RWMutex // held to replace table
	table    *table
}

// Open takes hold of a state, creating it if need be, and mends the damage
// that it notices, with a warning to log.
func Open(dir string, log *slog.Logger) (*Store, error) {
	return open(dir, log, freeBytes)
}

func open(dir string, log *slog.Logger, free func(string) (int64, error)) (*Store, error) {
	s := &Store{dir: dir, log: log, free: free, owner: otherOwner(dir)}
	err := os.MkdirAll(dir, 0o777)
	if err != nil {
		return nil, s.explain(fmt.Errorf("cannot be created; choose another with --state: %w", err))
	}
	if s.lock, err = takeLock(dir); err != nil {
		return nil, s.explain(err)
	}
	if err := s.explain(s.load()); err != nil {
		s.failed = err
		return nil, errors.Join(err, s.Close())
	}
	_ = s.chownToOwner() // in case of a kill; Close reports a failure
	return s, nil
}

// Result returns the summary of the record at exactly that height, which is 0
// for a central result. It may be a checkpoint that happened to stop there.
// A damaged record is logged and counts as absent.
func (s *Store) Result(key messages.RecordKey, height numerics.Decimal) (messages.Summary, bool) {
	s.swapping.RLock()
	defer s.swapping.RUnlock()
	if s.table == nil {
		return messages.Summary{}, false
	}
	summary, err := s.table.summary(slotKey(key, height))
	return summary, s.usable(key, err)
}

// Best returns the highest intact record, finished or not, that is no higher
// than height: the one to resume from.
func (s *Store) Best(key messages.RecordKey, height numerics.Decimal) (messages.Record, bool) {
	s.swapping.RLock()
	defer s.swapping.RUnlock()
	if s.table == nil {
		return messages.Record{}, false
	}
	slots, err := s.table.slots(key)
	if !s.usable(key, err) {
		return messages.Record{}, false
	}
	for _, slot := range slots {
		if slot.height.Cmp(height) > 0 {
			continue
		}
		if record, err := s.table.record(slotKey(key, slot.height)); s.usable(key, err) {
			return record.Record, true
		}
	}
	return messages.Record{}, false
}

func (s *Store) usable(key messages.RecordKey, err error) bool {
	switch {
	case errors.Is(err, messages.ErrNewerFormat):
		s.log.Warn("a stored record is not used", "cause", err)
	case err != nil && !errors.Is(err, errAbsent) && !errors.Is(err, errStalled): // a stall ends the run
		s.log.Warn("a stored record is damaged, so its work is redone; 'grh repair' may restore others like it",
			"kind", key.Kind, "target", key.Target(), "cause", err)
	}
	return err == nil
}

// Put stores any number of records and returns once they are on the disk.
//
// A record replaces the one with its key and height, unless that is a proof and
// it is unresolved, or else that is a result and it is a checkpoint. It also removes the
// lower checkpoints of its key; an unresolved record removes only unresolved ones.
func (s *Store) Put(records ...messages.Record) error {
	batch := make([]entry, len(records))
	for i, record := range records {
		head, err := record.EncodeHead()
		if err != nil {
			return err
		}
		batch[i] = entry{Record: record, head: head}
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.failed == nil && len(batch) > 0 {
		s.failed = s.explain(s.put(batch))
	}
	return s.failed
}

func (s *Store) put(batch []entry) error {
	if err := s.journal.unchanged(); err != nil {
		return err
	}
	// The journal is written through its open file, and a full disk is a plain
	// error there. So it saves the batch even when Badger has to stop, or the
	// state has been moved.
	if err := s.journal.append(batch); err != nil {
		return err
	}
	if err := s.inPlace(); err != nil {
		return err
	}
	if err := s.apply(batch); err != nil {
		return err
	}
	return s.collectGarbage()
}

// Close releases the state. What was put is safe without it. It fails if the
// state has, unless an earlier call said so.
func (s *Store) Close() error {
	s.writing.Lock()
	defer s.writing.Unlock()
	s.swapping.Lock()
	defer s.swapping.Unlock()
	if errors.Is(s.failed, errClosed) {
		return nil
	}
	// Badger writes by path as it closes, so a displaced one is left as a crash
	// would leave it: the path may now lead into another state.
	err := s.inPlace()
	if !errors.Is(err, errDisplaced) {
		err = s.closeTable()
	}
	if s.lock.inPlace() == nil {
		if failed := s.chownToOwner(); failed != nil {
			s.log.Warn("the owner of the state may be unable to open it; use chown -R", "state", s.dir, "cause", failed)
		}
	}
	if s.failed != nil {
		err = nil
	}
	if s.journal != nil {
		err = errors.Join(err, s.journal.file.Close())
	}
	s.failed, s.table, s.journal = errClosed, nil, nil
	s.lock.release()
	return s.explain(err)
}

var errClosed = errors.New("the state is closed")

// closeTable leaves Badger as a crash would if closing it, which writes a
// table, might hit a full disk.
func (s *Store) closeTable() error {
	if s.table == nil {
		return nil
	}
	if free, err := s.free(s.dir); err == nil && free < memTableBytes {
		return nil
	}
	return s.table.close()
}
