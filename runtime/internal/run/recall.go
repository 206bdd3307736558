package run

import (
	"cmp"
	"fmt"
	"log/slog"
	"slices"
	"sync"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/coverage"
	"github.com/grh/grh/runtime/internal/store"
)

// An archive finds in a state whatever serves an order, under any name. It is not safe for concurrent use.
type archive struct {
	state *store.Store
	log   *slog.Logger

	// The whole modulus that last served a label, as its other labels tend to follow.
	last struct {
		key      messages.RecordKey
		progress numerics.Progress
		labels   func() []uint32
	}
}

// serving returns the records that determine those of a key, wherever they start.
func (a *archive) serving(key messages.RecordKey) []messages.Summary {
	kinds, labels := coverage.Sources(key)
	return coverage.Serving(a.state.Summaries(kinds, key.Modulus, labels), key)
}

// startingAt returns those that start where the key does and end no higher than height, the best first.
func (a *archive) startingAt(key messages.RecordKey, height numerics.Decimal) []messages.Summary {
	records := slices.DeleteFunc(a.serving(key), func(s messages.Summary) bool { return s.From != key.From || s.Height.Cmp(height) > 0 })
	rank := func(s messages.Summary) int {
		if s.RecordKey != key || s.Checkpoint { // else it is printed without being stored again
			return 1
		}
		return 0
	}
	slices.SortStableFunc(records, func(s, t messages.Summary) int {
		return cmp.Or(t.Height.Cmp(s.Height), cmp.Compare(len(s.Unresolved), len(t.Unresolved)), cmp.Compare(rank(s), rank(t)))
	})
	return records
}

// progress returns what a record that serves a key proves of it.
func (a *archive) progress(s messages.Summary, key messages.RecordKey) (p numerics.Progress, err error) {
	last := &a.last
	if last.key != s.RecordKey || last.progress.Height != s.Height {
		record, ok := a.state.Best(s.RecordKey, s.Height)
		if !ok || record.Height != s.Height {
			return p, fmt.Errorf("the record %v is damaged", s)
		}
		if p, err = record.Progress(); err != nil {
			a.log.Warn("a stored record is inconsistent, so its work is redone", "record", s.String(), "cause", err)
			return p, err
		}
		if key.Label == 0 || s.Label != 0 {
			last.key, last.progress = messages.RecordKey{}, numerics.Progress{}
			return coverage.Narrow(p, key, nil), nil
		}
		last.key, last.progress = s.RecordKey, p
		last.labels = sync.OnceValue(func() []uint32 { return numerics.Labels(s.Modulus) })
	}
	return coverage.Narrow(last.progress, key, last.labels), nil
}

// recall gives an order its stored result, or else the point to resume from. One that
// resumes at its own height computes nothing, and is stored under its own name.
func (a *archive) recall(order messages.Order, needCounts bool) messages.Order {
	key, height := order.Key(), order.Request.Height
	known := func(s messages.Summary, p numerics.Progress) messages.Order {
		order.Known = &messages.Result{Order: order, Statement: messages.Record{Summary: s}, Progress: p, Sums: p.RoundSums(key.Digits)}
		return order
	}
	if key.Kind == messages.KindCentral {
		if s, ok := coverage.CentralFor(key, func(label uint64) (messages.Summary, bool) {
			return a.state.Result(messages.RecordKey{Kind: key.Kind, Modulus: key.Modulus, Label: label}, height)
		}); ok {
			return known(s, numerics.Progress{})
		}
		return order
	}
	if s, ok := a.state.Result(key, height); ok && !needCounts && !s.Checkpoint && len(s.Unresolved) == 0 {
		return known(s, numerics.Progress{})
	}
	for _, s := range a.startingAt(key, height) {
		// An unresolved result is tried again. The order's own checkpoint with a gap is not, or a
		// run that is interrupted often enough would never end; its result removes it, and no other.
		if len(s.Unresolved) > 0 && (!s.Checkpoint || s.RecordKey != key) {
			continue
		}
		switch p, err := a.progress(s, key); {
		case err != nil:
		case s.RecordKey == key && s.Height == height && !s.Checkpoint:
			return known(s, p)
		default:
			order.Request.Resume, order.Earlier = &p, s.Provenance
			return order
		}
	}
	return order
}

func saveResults(state *store.Store, results []messages.Result) error {
	records := make([]messages.Record, len(results))
	for i, result := range results {
		records[i] = result.Statement
	}
	return state.Put(records...)
}
