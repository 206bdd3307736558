package store

import (
	"bytes"

	"github.com/dgraph-io/badger/v4"

	"github.com/grh/grh/messages"
)

// Summaries returns the intact records of some kinds that are about some labels of a
// modulus, where 0 is the whole of it.
func (s *Store) Summaries(kinds []messages.RecordKind, modulus uint64, labels []uint64) []messages.Summary {
	s.swapping.RLock()
	defer s.swapping.RUnlock()
	if s.table == nil {
		return nil
	}
	var summaries []messages.Summary
	about := messages.RecordKey{Kind: kinds[0], Modulus: modulus, Label: labels[0]}
	err := s.table.view(func(txn *badger.Txn) error {
		keys := txn.NewIterator(badger.IteratorOptions{Prefix: []byte{headSpace}})
		defer keys.Close()
		for _, kind := range kinds {
			for _, label := range labels {
				prefix := labelPrefix(kind, modulus, label)
				for keys.Seek(prefix); keys.ValidForPrefix(prefix); keys.Next() {
					if e, err := readHead(txn, bytes.Clone(keys.Item().Key())); s.usable(about, err) {
						summaries = append(summaries, e.Summary)
					}
				}
			}
		}
		return nil
	})
	if !s.usable(about, err) {
		return nil
	}
	return summaries
}
