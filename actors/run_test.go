package actors

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// mustSucceed checks that the results are those of moduli 1 to count, in order.
func mustSucceed(t *testing.T, results []messages.Result, err error, count int) {
	t.Helper()
	if err != nil || len(results) != count {
		t.Fatalf("%d of %d results, error %v", len(results), count, err)
	}
	for i, result := range results {
		if result.Err != nil || result.Order.Request.Modulus != uint64(i+1) {
			t.Fatalf("result %d is for %v, error %v", i, result.Order, result.Err)
		}
	}
}

func TestCreditsBoundWorkersAndMemory(t *testing.T) {
	least := LeastMemory(fakeOrder(1, 9).Cost)
	for _, workers := range []int{1, 2, 7} {
		for _, memory := range []int64{least, least + 110, 2*least + 250, 1 << 30} {
			t.Run(fmt.Sprint(workers, "workers", memory), func(t *testing.T) {
				w := newWorld(t)
				options := w.options(workers)
				options.Memory = memory
				results, err := w.run(t.Context(), options, fakeOrders(30, func(q uint64) int { return int(q * q % 19) }))
				mustSucceed(t, results, err, 30)
				if w.mostBusy > workers || w.mostBytes > memory || w.mostBlocks > 2*workers {
					t.Errorf("%d busy, %d bytes, %d blocks alive", w.mostBusy, w.mostBytes, w.mostBlocks)
				}
				for c, times := range w.calls {
					if times != 1 {
						t.Errorf("%v ran %d times", c, times)
					}
				}
				status := options.Monitor.Status()
				if status.Done != 30 || status.Busy != 0 || status.Memory != 0 || len(status.Active) != 0 || status.WorkDone < 29.999 {
					t.Errorf("status at the end: %+v", status)
				}
			})
		}
	}
}

func TestEveryWorkerIsUsed(t *testing.T) {
	const workers = 6
	for name, shape := range map[string]struct{ moduli, blocks int }{"one modulus": {1, 40}, "small moduli": {40, 1}} {
		t.Run(name, func(t *testing.T) {
			w, together := newWorld(t), newBarrier(workers)
			w.hook = func(_ context.Context, _ uint64, s step) error {
				if s.stage == evaluating {
					return together.wait()
				}
				return nil
			}
			results, err := w.run(t.Context(), w.options(workers), fakeOrders(shape.moduli, always(shape.blocks)))
			mustSucceed(t, results, err, shape.moduli)
		})
	}
}

func TestJobLargerThanTheMemoryRunsAlone(t *testing.T) {
	w := newWorld(t)
	options := w.options(3)
	options.Memory = 1
	results, err := w.run(t.Context(), options, fakeOrders(4, always(5)))
	mustSucceed(t, results, err, 4)
	if w.mostBusy != 1 {
		t.Errorf("%d workers were busy", w.mostBusy)
	}
}

// The first modulus is held back until the run can read no further.
func TestOrdersAreReadLazily(t *testing.T) {
	const count = 3000
	for name, limit := range map[string]struct {
		backlog int64
		ahead   int
	}{"by number": {1 << 30, 1024 + 64*2 + 2}, "by bytes": {8 * 20, 21}} {
		t.Run(name, func(t *testing.T) {
			w, full := newWorld(t), make(chan struct{})
			w.hook = func(_ context.Context, modulus uint64, _ step) error {
				if modulus == 1 {
					return waitFor(full)
				}
				return nil
			}
			var emitted atomic.Int64
			goroutines := 0
			orders := func(yield func(messages.Order) bool) {
				for q := 1; q <= count && yield(fakeOrder(uint64(q), 1)); q++ {
					if q == limit.ahead-1 {
						close(full)
					}
					if ahead := q - int(emitted.Load()); ahead > limit.ahead {
						t.Errorf("read %d orders ahead", ahead)
						return
					}
					goroutines = max(goroutines, runtime.NumGoroutine())
				}
			}
			options := w.options(2)
			options.Backlog = limit.backlog
			err := runOn(t.Context(), w.engine(), options, orders, func(result messages.Result) error {
				emitted.Add(1)
				return result.Err
			})
			if err != nil || emitted.Load() != count || goroutines > 200 {
				t.Errorf("%d results with up to %d goroutines, error %v", emitted.Load(), goroutines, err)
			}
		})
	}
}

func TestKnownResultsKeepTheirPlace(t *testing.T) {
	w := newWorld(t)
	orders := func(yield func(messages.Order) bool) {
		for order := range fakeOrders(9, always(1)) {
			order.Central = true
			if order.Request.Modulus%3 != 1 {
				order.Known = &messages.Result{Order: order}
			}
			if !yield(order) {
				return
			}
		}
	}
	results, err := w.run(t.Context(), w.options(2), orders)
	mustSucceed(t, results, err, 9)
	if len(w.calls) != 3 || len(w.saved) != 3 || results[3].Central.SmallestLabel != 4 {
		t.Errorf("computed %v, saved %v, fourth result %+v", w.calls, w.saved, results[3])
	}
}

func TestListsAndSumsAreDelivered(t *testing.T) {
	w := newWorld(t)
	var indices []int64
	order := fakeOrder(1, 5)
	order.Request.Task = numerics.TaskSums
	order.Lists = func(lists []numerics.ZeroList) error {
		indices = append(indices, lists[0].FirstIndex)
		return nil
	}
	results, err := w.run(t.Context(), w.options(4), func(yield func(messages.Order) bool) { yield(order) })
	mustSucceed(t, results, err, 1)
	if !slices.Equal(indices, []int64{1, 2, 3, 4, 5}) || results[0].Sums[0].Zeros != 15 {
		t.Errorf("lists %v, sums %v", indices, results[0].Sums)
	}

	full := errors.New("disk full")
	order.Lists = func([]numerics.ZeroList) error { return full }
	results, err = w.run(t.Context(), w.options(4), func(yield func(messages.Order) bool) { yield(order) })
	if !errors.Is(err, full) || len(results) != 0 {
		t.Errorf("a failing list gave %v, error %v", results, err)
	}
}
