package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	// maxCheckedJournal is the size up to which opening reads the whole
	// journal. A larger one is checked by its readers and by Repair.
	maxCheckedJournal = 256 << 20

	replayBytes = 4 << 20 // of the journal held in memory at once
)

func (s *Store) journalPath() string { return filepath.Join(s.dir, journalName) }
func (s *Store) badgerPath() string  { return filepath.Join(s.dir, badgerName) }

// load opens both copies and makes them agree.
func (s *Store) load() error {
	if err := s.loadJournal(); err != nil {
		return err
	}
	s.lock.sign()
	if err := errors.Join(os.RemoveAll(s.badgerPath()+".old"), os.RemoveAll(s.journalPath()+".new")); err != nil {
		return err
	}
	if err := s.needRoom(0); err != nil {
		return err
	}
	var err error
	if s.table, err = openTable(s.badgerPath()); err != nil {
		if !isDamage(err) {
			return err
		}
		s.log.Warn("the database of the state is damaged; rebuilding it from the journal", "state", s.dir, "cause", fmt.Sprintf("%.200v", err))
		if err := s.discardTable(); err != nil {
			return err
		}
	}
	if err = s.catchUp(); err == nil || !isDamage(err) {
		return err
	}
	s.log.Warn("the state is damaged; restoring it from the copies that are intact", "state", s.dir, "cause", fmt.Sprintf("%.200v", err))
	return s.restore()
}

// loadJournal comes first, so that a newer state is refused untouched.
func (s *Store) loadJournal() (err error) {
	s.journal, err = holdJournal(s.journalPath())
	if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if exists(s.badgerPath()) {
		s.log.Warn("the journal of the state is missing; rebuilding it from the database", "state", s.dir)
	}
	if err := writeJournal(s.journalPath(), func(func(entry, error) bool) {}); err != nil {
		return err
	}
	s.journal, err = holdJournal(s.journalPath())
	return err
}

// catchUp applies what a crash kept from reaching Badger. It fails if either
// copy shows damage.
func (s *Store) catchUp() error {
	m := s.table.replayPosition
	var records int64
	if err := s.table.eachKey(func([]byte) error { records++; return nil }); err != nil {
		return err
	}
	switch {
	case s.journal.identity == 0:
		return errors.New("the header of the journal is damaged")
	case m.Journal != 0 && m.Journal != s.journal.identity:
		return errors.New("the journal and the database were not written together, or a clean-up was interrupted")
	case m.Offset > s.journal.size:
		return errors.New("the journal is cut short")
	case records != m.Records:
		return fmt.Errorf("the database holds %d records of %d", records, m.Records)
	}
	if s.journal.size <= maxCheckedJournal {
		check := scanner{journal: s.journal}
		if err := check.scan(headerBytes, true, func(frame) error { return nil }); err != nil {
			return err
		} else if check.damaged > 0 {
			return fmt.Errorf("the journal is damaged in %d places", check.damaged)
		}
	}
	read, err := s.replay(max(m.Offset, headerBytes))
	if err != nil {
		return err
	} else if read.damaged > 0 {
		return fmt.Errorf("the journal is damaged in %d places", read.damaged)
	}
	// Drop a write that was cut off.
	if err := s.journal.file.Truncate(read.end); err != nil {
		return err
	}
	return s.journal.commit(read.end)
}

// replay applies the intact records of the journal from offset on.
func (s *Store) replay(offset int64) (*scanner, error) {
	read := &scanner{journal: s.journal}
	var batch []entry
	var applyErr error // kept apart, lest the scanner take it for damage to the journal
	err := read.scan(offset, true, func(f frame) error {
		e, err := f.decode()
		if err != nil {
			return err
		}
		if batch = append(batch, e); e.end-offset > replayBytes {
			applyErr = s.apply(batch)
			batch, offset = batch[:0], e.end
		}
		if applyErr != nil {
			return errStop
		}
		return nil
	})
	if applyErr != nil {
		return nil, applyErr
	} else if err != nil {
		return nil, err
	}
	return read, s.apply(batch)
}

var errStop = errors.New("stopped")

// discardTable replaces Badger by an empty one. The directory is renamed first,
// so that a crash cannot leave half of it in use.
func (s *Store) discardTable() (err error) {
	if err := s.inPlace(); err != nil {
		return err
	}
	if s.table != nil {
		// Its files are about to go, so only a Badger that goes on writing matters.
		if err := s.table.close(); errors.Is(err, errStalled) {
			return err
		}
		s.table = nil
	}
	old := s.badgerPath() + ".old"
	if err := os.Rename(s.badgerPath(), old); err != nil {
		return err
	}
	if err := os.RemoveAll(old); err != nil {
		return err
	}
	s.table, err = openTable(s.badgerPath())
	_ = s.chownToOwner() // in case of a kill; Close reports a failure
	return err
}
