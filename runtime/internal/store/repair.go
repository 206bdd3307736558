package store

import (
	"bytes"
	"errors"
	"iter"
	"slices"
)

// minGarbage is the size of old checkpoints that is worth a clean-up.
const minGarbage = 8 << 20

// noJournal is the identity of no journal, as those are odd.
const noJournal = 2

// Repair reads every record of both copies, and writes both anew from those
// that are intact in either. It returns how many those are.
func (s *Store) Repair() (int64, error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.failed != nil {
		return 0, s.failed
	}
	if s.failed = s.explain(s.restore()); s.failed != nil {
		return 0, s.failed
	}
	return s.table.replayPosition.Records, nil
}

// collectGarbage drops old checkpoints once they may fill half the state.
// Badger's own collector would not: it learns of garbage only by compacting
// keys, and there are too few keys for that to happen.
func (s *Store) collectGarbage() error {
	garbage := s.table.replayPosition.Obsolete
	if garbage < minGarbage || garbage < s.journal.size/2 {
		return nil
	}
	// Cleaning up can wait for room; the next write decides whether the run can.
	if s.needRoom(2*s.journal.size) != nil {
		return nil //nolint:nilerr // see above
	}
	return s.restore()
}

// restore joins both copies in Badger, writes the journal from that, and then
// Badger from the journal. At every moment one of them is complete.
func (s *Store) restore() error {
	s.swapping.Lock()
	defer s.swapping.Unlock()
	if err := s.needRoom(2 * s.journal.size); err != nil {
		return err
	}
	err := s.joinCopies()
	if err != nil && isDamage(err) {
		s.log.Warn("the database of the state is unreadable; keeping what the journal holds", "state", s.dir, "cause", err)
		if err = s.discardTable(); err == nil {
			err = s.joinCopies()
		}
	}
	if err != nil {
		return err
	}
	rewritten, err := holdJournal(s.journalPath())
	if err != nil {
		return err
	}
	_ = s.journal.file.Close() // synced, and replaced
	s.journal = rewritten
	if err := s.discardTable(); err != nil {
		return err
	}
	if _, err := s.replay(headerBytes); err != nil {
		return err
	}
	m := s.table.replayPosition
	m.Obsolete = 0
	return s.table.setReplayPosition(m)
}

func (s *Store) joinCopies() error {
	// This position makes Open start again if the work is cut off.
	if err := s.table.setReplayPosition(replayPosition{Journal: noJournal}); err != nil {
		return err
	}
	read, err := s.replay(headerBytes)
	if err != nil {
		return err
	}
	if err := s.inPlace(); err != nil {
		return err
	}
	lost := 0
	err = writeJournal(s.journalPath(), s.table.entries(&lost))
	if read.damaged+lost > 0 {
		s.log.Warn("damaged records were dropped; the work of any that had no intact copy is redone when it is next asked for",
			"places_in_the_journal", read.damaged, "records_known_to_be_lost", lost)
	}
	return err
}

// entries yields every intact record and counts the others in lost. Within a
// key the highest comes first, so that replaying them removes none.
func (t *table) entries(lost *int) iter.Seq2[entry, error] {
	return func(yield func(entry, error) bool) {
		var group []entry
		flush := func() error {
			slices.SortFunc(group, func(a, b entry) int { return b.Height.Cmp(a.Height) })
			for _, e := range group {
				if !yield(e, nil) {
					return errStop
				}
			}
			group = group[:0]
			return nil
		}
		err := t.eachKey(func(key []byte) error {
			e, err := t.record(bytes.Clone(key))
			if err != nil {
				if !isDamage(err) {
					return err
				}
				*lost++
				return nil
			}
			if len(group) > 0 && group[0].RecordKey != e.RecordKey {
				err = flush()
			}
			group = append(group, e)
			return err
		})
		if err == nil {
			err = flush()
		}
		if err != nil && !errors.Is(err, errStop) {
			yield(entry{}, err)
		}
	}
}
