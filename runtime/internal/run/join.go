package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/coverage"
)

// routes holds the orders that are served by joining records, such as merged
// slices. The legs that are missing run first, as orders of their own.
type routes map[messages.RecordKey][]coverage.Leg

// findRoutes also returns the orders for the missing legs.
func (a *archive) findRoutes(ctx context.Context, orders iter.Seq[messages.Order]) (routes, []messages.Order, error) {
	found := routes{}
	var missing []messages.Order
	for order := range orders {
		if ctx.Err() != nil {
			return nil, nil, context.Cause(ctx)
		}
		if kind := order.Kind(); kind.Record == "" || kind.Compute != nil {
			continue
		}
		key, r := order.Key(), order.Request
		if s, ok := a.state.Result(key, r.Height); ok && len(s.Unresolved) == 0 {
			continue
		}
		legs := coverage.Route(a.serving(key), r.From, r.Height)
		if legs == nil {
			continue
		}
		found[key] = legs
		for _, l := range legs {
			if !l.Stored {
				order.Request.From, order.Request.Height = l.From, l.Height
				missing = append(missing, order)
			}
		}
	}
	return found, missing, nil
}

// join makes an order resume at its own height, from the sum of its legs. It
// then has nothing to compute, and is stored and printed like any other.
func (a *archive) join(order messages.Order, legs []coverage.Leg) messages.Order {
	sum, key := numerics.Progress{}, order.Key()
	stored := a.serving(key)
	slices.SortStableFunc(stored, func(s, t messages.Summary) int { return cmp.Compare(len(s.Unresolved), len(t.Unresolved)) })
	for _, l := range legs {
		i := slices.IndexFunc(stored, func(s messages.Summary) bool { return s.From == l.From && s.Height == l.Height })
		part, err := numerics.Progress{}, errors.New("it failed")
		if i >= 0 {
			part, err = a.progress(stored[i], key)
		}
		if err == nil {
			sum, err = sum.Join(part)
		}
		if err != nil {
			order.Known = &messages.Result{Order: order, Err: fmt.Errorf("%v: the range (%v, %v] cannot be joined: %w", order, l.From, l.Height, err)}
			return order
		}
		order.Earlier = stored[i].Provenance.After(order.Earlier)
	}
	order.Request.Resume = &sum
	return order
}
