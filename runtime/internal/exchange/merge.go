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

// Merge adds what is new in the inbox to a state, and returns how many records
// that was. On a contradiction it adds none. If it is cut off, merging again
// adds the rest.
func (in *Inbox) Merge(ctx context.Context, state *store.Store) (int, error) {
	news, err := in.checkAgainstState(ctx, state)
	if err != nil {
		return 0, err
	}
	var batch []messages.Record
	var size int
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

// checkAgainstState checks each modulus against the state, and returns the records to add.
func (in *Inbox) checkAgainstState(ctx context.Context, state *store.Store) ([]inboxRecord, error) {
	held, err := state.Snapshot()
	if err != nil {
		return nil, err
	}
	defer func() { _ = held.Close() }() // only read

	byModulus := func(a, b inboxRecord) int {
		return cmp.Or(cmp.Compare(comparedKinds(b.kind)[0], comparedKinds(a.kind)[0]), cmp.Compare(a.modulus, b.modulus))
	}
	slices.SortStableFunc(in.records, byModulus)
	var news []inboxRecord
	for rest := in.records; len(rest) > 0; {
		first := rest[0]
		var claims []claim
		for _, kind := range comparedKinds(first.kind) {
			for record, err := range held.RecordsOf(kind, first.modulus) {
				if err != nil {
					return nil, err
				}
				claims = append(claims, newClaim(record, inboxRecord{}))
			}
		}
		for ; len(rest) > 0 && byModulus(first, rest[0]) == 0; rest = rest[1:] {
			record, err := in.open(rest[0])
			if err = errors.Join(err, ctx.Err()); err != nil {
				return nil, err
			}
			claims = append(claims, newClaim(record, rest[0]))
		}
		slices.SortStableFunc(claims, byPreference)
		if err := checkClaims(claims); err != nil {
			return nil, fmt.Errorf("%w: %w. Nothing was merged; run 'grh audit' on the states to see which is wrong", ErrContradiction, err)
		}
		news = appendNews(news, claims)
	}
	return news, held.Damage()
}

// comparedKinds returns the kinds that bear on one: sums count their zeros, and so serve a verification.
func comparedKinds(kind messages.RecordKind) []messages.RecordKind {
	if kind == messages.KindCentral {
		return []messages.RecordKind{kind}
	}
	return []messages.RecordKind{messages.KindVerify, messages.KindSums}
}

// byPreference orders by the rest of the key, and falling height. Of records for the
// same range the one to keep comes first; a tie goes to the state.
func byPreference(a, b claim) int {
	rank := func(r claim) int {
		rank := 2 * min(len(r.Unresolved), 1)
		if r.Checkpoint {
			rank++
		}
		return rank
	}
	return cmp.Or(cmp.Compare(a.Label, b.Label), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Digits, b.Digits), a.CothHeight.Cmp(b.CothHeight), cmp.Compare(len(a.SumFields()), len(b.SumFields())), a.From.Cmp(b.From), b.Height.Cmp(a.Height),
		cmp.Compare(rank(a), rank(b)), cmp.Compare(len(a.Unresolved), len(b.Unresolved)))
}

// appendNews keeps the best record of each range, but no checkpoint that a higher record of
// its key makes needless. An unresolved result makes none so, as it is tried again from below.
func appendNews(news []inboxRecord, claims []claim) []inboxRecord {
	var proofAbove, checkpointAbove bool
	for i, r := range claims {
		sameKey, proof := i > 0 && claims[i-1].RecordKey == r.RecordKey, len(r.Unresolved) == 0
		proofAbove, checkpointAbove = proofAbove && sameKey, checkpointAbove && sameKey
		overtaken := sameKey && claims[i-1].Height == r.Height || r.Checkpoint && (proofAbove || checkpointAbove && !proof)
		if !overtaken && r.isNew() {
			news = append(news, r.inboxRecord)
		}
		proofAbove, checkpointAbove = proofAbove || proof, checkpointAbove || r.Checkpoint
	}
	return news
}
