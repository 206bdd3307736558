package run

import (
	"fmt"
	"iter"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/shard"
)

// Sliced narrows each order to a slice of its range, or of its indices. Applied
// after [Orders], it leaves every slice of a target in the same shard.
func Sliced(orders iter.Seq[messages.Order], part config.Slice) iter.Seq[messages.Order] {
	if part.Count <= 1 {
		return orders
	}
	return func(yield func(messages.Order) bool) {
		for order := range orders {
			if r := &order.Request; r.LastIndex == 0 {
				*r = shard.Slice(part, *r)
			} else if own := shard.ZeroIndices(part, config.Indices{First: r.FirstIndex, Last: r.LastIndex}); own.Last < own.First {
				continue
			} else {
				r.FirstIndex, r.LastIndex = own.First, own.Last
				*r = r.Aim()
			}
			if !yield(order) {
				return
			}
		}
	}
}

// TaskOrders gives the orders of a task, in the shard and slice of the settings.
func TaskOrders(targets config.Targets, settings config.Settings, task numerics.Task) iter.Seq[messages.Order] {
	return Sliced(Orders(targets, settings.Shard, TaskOrder(settings, task)), settings.Slice)
}

// SliceOf names a slice of some targets.
func SliceOf(part config.Slice, targets string) string {
	if part.Count <= 1 {
		return targets
	}
	return fmt.Sprintf("slice %d/%d of %s", part.Index, part.Count, targets)
}

// Ends are those of the ranges of some orders.
type Ends struct {
	From, Height             numerics.Decimal // of the first order
	FromVaries, HeightVaries bool
}

// EndsOf reads all the orders.
func EndsOf(orders iter.Seq[messages.Order]) Ends {
	var e Ends
	for order := range orders {
		r := order.Request
		if e.Height.Sign() == 0 {
			e.From, e.Height = r.From, r.Height
		}
		e.FromVaries, e.HeightVaries = e.FromVaries || r.From != e.From, e.HeightVaries || r.Height != e.Height
	}
	return e
}
