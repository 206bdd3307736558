package exchange

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/runtime/internal/store"
)

// batchBytes is how much is stored with one sync.
const batchBytes = 4 << 20

// A rival is a record of the state or of the inbox.
type rival struct {
	claim
	letter letter // zero for the state
}

// Merge adds what is new in the inbox to a state, and returns how many records
// that was. On a contradiction it adds none. If it is cut off, merging again
// adds the rest.
func (in *Inbox) Merge(ctx context.Context, state *store.Store) (int, error) {
	news, err := in.sift(ctx, state)
	if err != nil {
		return 0, err
	}
	var batch []messages.Record
	var size int32
	for i, l := range news {
		record, err := in.open(l)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return 0, err
		}
		batch = append(batch, record)
		if size += l.head + l.counts; size >= batchBytes || i == len(news)-1 {
			if err := state.Put(batch...); err != nil {
				return 0, err
			}
			batch, size = batch[:0], 0
		}
	}
	return len(news), nil
}

// sift checks each modulus against the state, and returns the letters to add.
func (in *Inbox) sift(ctx context.Context, state *store.Store) ([]letter, error) {
	held, err := state.Snapshot()
	if err != nil {
		return nil, err
	}
	defer func() { _ = held.Close() }() // only read

	byModulus := func(a, b letter) int { return cmp.Or(cmp.Compare(b.kind, a.kind), cmp.Compare(a.modulus, b.modulus)) }
	slices.SortStableFunc(in.letters, byModulus)
	var news []letter
	for rest := in.letters; len(rest) > 0; {
		first := rest[0]
		var rivals []rival
		for record, err := range held.RecordsOf(first.kind, first.modulus) {
			if err != nil {
				return nil, err
			}
			rivals = append(rivals, rival{claim: newClaim(record)})
		}
		for ; len(rest) > 0 && byModulus(first, rest[0]) == 0; rest = rest[1:] {
			record, err := in.open(rest[0])
			if err = errors.Join(err, ctx.Err()); err != nil {
				return nil, err
			}
			rivals = append(rivals, rival{newClaim(record), rest[0]})
		}
		slices.SortStableFunc(rivals, byPreference)
		if err := checkRivals(rivals); err != nil {
			return nil, err
		}
		news = appendNews(news, rivals)
	}
	return news, held.Damage()
}

// byPreference orders by label, start and falling height. Of records for the
// same stretch the one to keep comes first; a tie goes to the state.
func byPreference(a, b rival) int {
	rank := func(r rival) int {
		if r.Checkpoint {
			return 1
		}
		return 0
	}
	return cmp.Or(cmp.Compare(a.Label, b.Label), a.From.Cmp(b.From), b.Height.Cmp(a.Height),
		cmp.Compare(rank(a), rank(b)), cmp.Compare(len(a.Unresolved), len(b.Unresolved)))
}

// checkRivals compares the records that speak of the same zeros or values.
func checkRivals(rivals []rival) error {
	labels := labelsOf(rivals[0].Modulus)
	for i, a := range rivals {
		for _, b := range rivals[i+1:] {
			if a.Label != 0 && (b.Label != a.Label || b.From.Cmp(a.Height) > 0) {
				break
			}
			if a.letter.origin.line == 0 && b.letter.origin.line == 0 {
				continue
			}
			if err := compare(a.claim, b.claim, labels); err != nil {
				return fmt.Errorf("%w between %v and %v: %w. Nothing was merged; run 'grh audit' on both states to see which is wrong",
					ErrContradiction, a.letter.origin, b.letter.origin, err)
			}
		}
	}
	return nil
}

// appendNews keeps the best record of each stretch, but no checkpoint that lies
// below another record of its key.
func appendNews(news []letter, rivals []rival) []letter {
	for i, r := range rivals {
		overtaken := i > 0 && rivals[i-1].RecordKey == r.RecordKey && (r.Checkpoint || rivals[i-1].Height == r.Height)
		if !overtaken && r.letter.origin.line != 0 {
			news = append(news, r.letter)
		}
	}
	return news
}
