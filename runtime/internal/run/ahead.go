package run

import (
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/grh/grh/messages"
)

// mapAhead applies f to batches of orders on several goroutines, and yields the results in order.
// An estimate takes up to a tenth as long as a small job, so one goroutine could not feed many workers.
func mapAhead(orders iter.Seq[messages.Order], workers int, f func(messages.Order) messages.Order) iter.Seq[messages.Order] {
	return func(yield func(messages.Order) bool) {
		var batch []messages.Order
		flush := func() bool {
			inParallel(len(batch), workers, func(i int) { batch[i] = f(batch[i]) })
			stopped := slices.ContainsFunc(batch, func(order messages.Order) bool { return !yield(order) })
			clear(batch)
			batch = batch[:0]
			return !stopped
		}
		for order := range orders {
			// What comes from the state may be large, and only the line keeps count of that.
			held := order.Known != nil || order.Request.Resume != nil
			if batch = append(batch, order); (held || len(batch) >= aheadPerWorker*(workers-1)) && !flush() {
				return
			}
		}
		flush()
	}
}

const aheadPerWorker = 8

// inParallel calls do for each i below n, on up to so many goroutines, the caller's among them.
func inParallel(n, workers int, do func(i int)) {
	var next atomic.Int64
	var others sync.WaitGroup
	work := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			do(i)
		}
	}
	for range min(workers, n) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
}
