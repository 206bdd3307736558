package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// ErrNoState is wrapped when a directory holds no state.
var ErrNoState = errors.New("there is no state")

// Exists returns an error that wraps ErrNoState if dir holds no part of a state.
func Exists(dir string) error {
	for _, name := range [...]string{lockName, journalName, badgerName} {
		if _, err := os.Stat(filepath.Join(dir, name)); !isAbsent(err) {
			return nil
		}
	}
	return fmt.Errorf("%w in %s; name one with --state, or run 'grh verify' first", ErrNoState, dir)
}

// A Snapshot is the records of a state at one moment: verifications, central
// results and sums, each by modulus, label, digits, residues, gaps, start and height. It takes no lock
// and writes nothing, so it works beside a run, after a crash and from another
// machine. It is not safe for concurrent use.
type Snapshot struct {
	dir    string
	read   scanner
	places []place
}

// A place is what is kept in memory of a record.
type place struct {
	from, height, cothHeight numerics.Decimal
	offset                   int64
	modulus, label           uint32
	digits                   uint16
	kind                     uint8 // in kinds
	spacings                 uint8 // 1 if it has them
	checkpoint, unresolved   bool
}

var kinds = []messages.RecordKind{messages.KindVerify, messages.KindCentral, messages.KindSums}

func placeOf(key messages.RecordKey) place {
	p := place{
		kind: uint8(slices.Index(kinds, key.Kind)), modulus: uint32(key.Modulus), label: uint32(key.Label),
		digits: uint16(key.Digits), cothHeight: key.CothHeight, from: key.From,
	}
	if key.Spacings {
		p.spacings = 1
	}
	return p
}

func (p place) slot() slot { return slot{p.height, p.checkpoint, p.unresolved} }

func compareKeys(a, b place) int {
	if order := cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.modulus, b.modulus), cmp.Compare(a.label, b.label), cmp.Compare(a.digits, b.digits)); order != 0 {
		return order
	}
	return cmp.Or(a.cothHeight.Cmp(b.cothHeight), cmp.Compare(a.spacings, b.spacings), a.from.Cmp(b.from))
}

// Read takes a snapshot of a state. Damaged records are left out: see [Snapshot.Damage].
func Read(dir string) (*Snapshot, error) {
	if err := Exists(dir); err != nil {
		return nil, err
	}
	hadBadger := exists(filepath.Join(dir, badgerName)) // asked first, as a new run makes it second
	j, err := openJournal(filepath.Join(dir, journalName), os.O_RDONLY)
	switch {
	case errors.Is(err, fs.ErrNotExist) && hadBadger:
		return nil, fmt.Errorf("state %s: the journal is missing; 'grh repair' rebuilds it", dir)
	case errors.Is(err, fs.ErrNotExist):
		return &Snapshot{dir: dir}, nil // a run is starting, or was killed as it started
	case err != nil:
		return nil, fmt.Errorf("state %s: %w", dir, err)
	}
	s := &Snapshot{dir: dir, read: scanner{journal: j}}
	err = s.read.scan(headerBytes, j.size <= maxCheckedJournal, func(f frame) error {
		summary, err := messages.DecodeSummary(f.head)
		if err == nil {
			p := placeOf(summary.RecordKey)
			p.height, p.checkpoint, p.unresolved, p.offset = summary.Height, summary.Checkpoint, len(summary.Unresolved) > 0, f.offset
			s.places = append(s.places, p)
		}
		return err
	})
	if err != nil {
		return nil, errors.Join(fmt.Errorf("state %s: %w", dir, err), s.Close())
	}
	s.places = current(s.places)
	return s, nil
}

// Snapshot is [Read] for the state that s holds.
func (s *Store) Snapshot() (*Snapshot, error) { return Read(s.dir) }

// current sorts the places and drops those that later records removed.
func current(places []place) []place {
	slices.SortFunc(places, func(a, b place) int { return cmp.Or(compareKeys(a, b), cmp.Compare(a.offset, b.offset)) })
	kept := places[:0]
	for rest := places; len(rest) > 0; {
		var group []place
		for first := rest[0]; len(rest) > 0 && compareKeys(first, rest[0]) == 0; rest = rest[1:] {
			later := rest[0].slot()
			if !slices.ContainsFunc(group, func(p place) bool { return !p.slot().admits(later) }) {
				group = append(slices.DeleteFunc(group, func(p place) bool { return p.slot().isSupersededBy(later) }), rest[0])
			}
		}
		slices.SortFunc(group, func(a, b place) int { return a.height.Cmp(b.height) })
		kept = append(kept, group...)
	}
	return kept
}

// Summaries yields the summary of each record, checkpoints included. It ends
// after an error.
func (s *Snapshot) Summaries() iter.Seq2[messages.Summary, error] { return s.summaries(s.places) }

// SummariesOf yields those of one kind about a modulus and its characters.
func (s *Snapshot) SummariesOf(kind messages.RecordKind, modulus uint64) iter.Seq2[messages.Summary, error] {
	return s.summaries(s.placesOf(kind, modulus))
}

func (s *Snapshot) summaries(places []place) iter.Seq2[messages.Summary, error] {
	return func(yield func(messages.Summary, error) bool) {
		for record, err := range s.records(places, false) {
			if !yield(record.Summary, err) {
				return
			}
		}
	}
}

// Records is like Summaries, with the counts.
func (s *Snapshot) Records() iter.Seq2[messages.Record, error] { return s.records(s.places, true) }

// RecordsOf yields the records of one kind about a modulus and its characters.
func (s *Snapshot) RecordsOf(kind messages.RecordKind, modulus uint64) iter.Seq2[messages.Record, error] {
	return s.records(s.placesOf(kind, modulus), true)
}

func (s *Snapshot) placesOf(kind messages.RecordKind, modulus uint64) []place {
	first, _ := slices.BinarySearchFunc(s.places, placeOf(messages.RecordKey{Kind: kind, Modulus: modulus}), compareKeys)
	end, _ := slices.BinarySearchFunc(s.places, placeOf(messages.RecordKey{Kind: kind, Modulus: modulus + 1}), compareKeys)
	return s.places[first:end]
}

func (s *Snapshot) records(places []place, withCounts bool) iter.Seq2[messages.Record, error] {
	return func(yield func(messages.Record, error) bool) {
		for _, p := range places {
			record, err := s.recordAt(p.offset, withCounts)
			switch {
			case errors.Is(err, messages.ErrDamaged):
				s.read.damaged++
			case err != nil:
				yield(messages.Record{}, fmt.Errorf("state %s: %w", s.dir, err))
				return
			case !yield(record, nil):
				return
			}
		}
	}
}

func (s *Snapshot) recordAt(offset int64, withCounts bool) (messages.Record, error) {
	f, err := s.read.frameAt(offset, withCounts)
	if err != nil {
		return messages.Record{}, err
	}
	if withCounts {
		return messages.DecodeRecord(f.head, slices.Clone(f.counts))
	}
	summary, err := messages.DecodeSummary(f.head)
	return messages.Record{Summary: summary}, err
}

// Damage returns an error, with the remedy, if records have been left out so far.
func (s *Snapshot) Damage() error {
	if s.read.damaged == 0 {
		return nil
	}
	return fmt.Errorf("state %s: the journal is damaged, so records may have been left out; all that is shown is intact. "+
		"When no run holds the state, 'grh repair' restores them from the second copy", s.dir)
}

// Close releases the file.
func (s *Snapshot) Close() error {
	if s.read.journal == nil {
		return nil
	}
	return s.read.file.Close()
}
