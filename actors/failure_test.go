package actors

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

var everyStage = []step{{preparing, 0}, {evaluating, 3}, {upsampling, 3}, {counting, 3}}

func TestPanicCostsOneStep(t *testing.T) {
	for _, victim := range everyStage {
		t.Run(victim.stage.String(), func(t *testing.T) {
			w := newWorld(t)
			w.hook = func(_ context.Context, modulus uint64, s step) error {
				if modulus != 2 || s != victim {
					return nil
				}
				switch w.count(modulus, s) {
				case 1:
					panic("cosmic ray")
				case 2:
					return errors.New("another")
				}
				return nil
			}
			var log bytes.Buffer
			options := w.options(4)
			options.Log = slog.New(slog.NewTextHandler(&log, nil))
			results, err := w.run(t.Context(), options, fakeOrders(3, always(8)))
			mustSucceed(t, results, err, 3)
			for c, times := range w.calls {
				if (times == 3) != (c == call{2, victim}) || times == 2 {
					t.Errorf("%v ran %d times", c, times)
				}
			}
			if text := log.String(); !strings.Contains(text, "cosmic ray") || !strings.Contains(text, "failure_test.go") {
				t.Errorf("the log lacks the panic or its stack: %s", text)
			}
		})
	}
}

func TestRepeatedFailureEndsOneModulus(t *testing.T) {
	for _, victim := range everyStage {
		t.Run(victim.stage.String(), func(t *testing.T) {
			w := newWorld(t)
			w.hook = func(_ context.Context, modulus uint64, s step) error {
				if modulus == 2 && s == victim {
					panic("bug")
				}
				return nil
			}
			results, err := w.run(t.Context(), w.options(1), fakeOrders(3, always(8)))
			if err != nil || len(results) != 3 || results[0].Err != nil || results[2].Err != nil {
				t.Fatalf("results %v, error %v", results, err)
			}
			message := fmt.Sprint(results[1].Err)
			if !strings.HasPrefix(message, "modulus 2: "+victim.stage.String()) || !strings.HasSuffix(message, "failed 3 times: panic: bug") {
				t.Errorf("error %q", message)
			}
			// The first three blocks are kept, unless the counter itself is in doubt.
			saved, keeps := w.checkpoints(2), victim.stage == evaluating || victim.stage == upsampling
			if keeps != (len(saved) == 1) || keeps && saved[0].Height.String() != "3" {
				t.Errorf("saved %v", saved)
			}
		})
	}
}

func TestContradictionIsNotRetried(t *testing.T) {
	w, victim := newWorld(t), step{upsampling, 3}
	w.hook = func(_ context.Context, _ uint64, s step) error {
		if s == victim {
			return numerics.ErrContradiction
		}
		return nil
	}
	results, err := w.run(t.Context(), w.options(2), fakeOrders(1, always(8)))
	if err != nil || !errors.Is(results[0].Err, numerics.ErrContradiction) || w.count(1, victim) != 1 || len(w.saved) != 0 {
		t.Errorf("results %v, error %v, %d attempts, saved %v", results, err, w.count(1, victim), w.saved)
	}
}

func TestInterruptionSavesProgress(t *testing.T) {
	for _, victim := range everyStage[1:] {
		t.Run(victim.stage.String(), func(t *testing.T) {
			w, signal := newWorld(t), errors.New("signal")
			ctx, cancel := context.WithCancelCause(t.Context())
			defer cancel(nil)
			w.hook = func(ctx context.Context, modulus uint64, s step) error {
				if modulus == 2 && s == victim {
					cancel(signal)
				}
				return ctx.Err()
			}
			results, err := w.run(ctx, w.options(1), fakeOrders(5000, always(8)))
			if !errors.Is(err, signal) || len(results) != 1 {
				t.Fatalf("results %v, error %v", results, err)
			}
			if saved := w.checkpoints(2); len(saved) != 1 || saved[0].Height.String() != "3" || w.count(3, step{}) != 0 {
				t.Errorf("saved %v", w.saved)
			}
		})
	}
}

// Whenever the cancellation falls, the run ends and the fakes see no misuse.
func TestInterruptionAtAnyMoment(t *testing.T) {
	for moment := range 120 {
		w := newWorld(t)
		ctx, cancel := context.WithCancel(t.Context())
		w.hook = func(ctx context.Context, modulus uint64, s step) error {
			if int(modulus) == 1+moment/20 && s == (step{stage(moment % 4), moment % 4 * (moment % 20 / 4) / 3}) {
				cancel()
			}
			return ctx.Err()
		}
		options := w.options(1 + moment%5)
		options.CheckpointEvery = time.Duration(moment%2) * time.Hour
		results, err := w.run(ctx, options, fakeOrders(7, always(5)))
		cancel()
		if !errors.Is(err, context.Canceled) || len(results) == 7 {
			t.Fatalf("moment %d: %d results, error %v", moment, len(results), err)
		}
		mustSucceed(t, results, nil, len(results))
	}
}

func TestCheckpointsInsideAModulus(t *testing.T) {
	w, committed := newWorld(t), make(chan struct{})
	w.hook = func(_ context.Context, _ uint64, s step) error {
		if s == (step{evaluating, 4}) {
			return waitFor(committed)
		}
		return nil
	}
	options := w.options(1)
	options.CheckpointEvery = time.Nanosecond
	options.Save = func(results []messages.Result) error {
		if results[0].Progress.Height.String() == "4" {
			close(committed)
		}
		return w.save(results)
	}
	results, err := w.run(t.Context(), options, fakeOrders(1, always(8)))
	mustSucceed(t, results, err, 1)
}

// The first commit lasts until every modulus is done, as if the disk were slow.
func TestSumsWithoutRoomHaveNoRegularCheckpoints(t *testing.T) {
	order := fakeOrder(1, 8)
	order.Request.Task = numerics.TaskSums
	for _, lack := range []int64{0, 1} {
		w, committed := newWorld(t), make(chan struct{})
		w.hook = func(_ context.Context, _ uint64, s step) error {
			if s == (step{evaluating, 4}) && lack == 0 {
				return waitFor(committed)
			}
			return nil
		}
		options, once := w.options(1), sync.OnceFunc(func() { close(committed) })
		options.Save = func(results []messages.Result) error {
			defer once()
			return w.save(results)
		}
		options.CheckpointEvery, options.Backlog = time.Nanosecond, 1
		options.Memory = LeastMemory(order.Cost) + ResultMemory(order) - options.Backlog - lack
		results, err := w.run(t.Context(), options, slices.Values([]messages.Order{order}))
		mustSucceed(t, results, err, 1)
		if saved := w.checkpoints(1); (len(saved) == 1) != (lack > 0) {
			t.Errorf("%d bytes short, it saved %v", lack, saved)
		}
	}
}

func TestSmallModuliShareCommits(t *testing.T) {
	const count = 400
	w := newWorld(t)
	options := w.options(2)
	options.Save = func(results []messages.Result) error {
		for options.Monitor.Status().Done < count {
			time.Sleep(time.Millisecond)
		}
		return w.save(results)
	}
	results, err := w.run(t.Context(), options, fakeOrders(count, always(1)))
	mustSucceed(t, results, err, count)
	if w.commits > count/10 {
		t.Errorf("%d commits for %d moduli", w.commits, count)
	}
}

func TestFailedSaveEmitsNothing(t *testing.T) {
	full := errors.New("disk full")
	for want, save := range map[string]func([]messages.Result) error{
		"disk full":    func([]messages.Result) error { return full },
		"panic: wreck": func([]messages.Result) error { panic("wreck") },
	} {
		w := newWorld(t)
		options := w.options(2)
		options.Save = save
		results, err := w.run(t.Context(), options, fakeOrders(5000, always(1)))
		if fmt.Sprint(err) != want || len(results) != 0 {
			t.Errorf("%d results, error %v", len(results), err)
		}
	}
}

func TestFailedOutputStillSaves(t *testing.T) {
	w, closed, midway := newWorld(t), errors.New("closed pipe"), make(chan struct{})
	w.hook = func(ctx context.Context, modulus uint64, s step) error {
		if modulus == 2 && s == (step{evaluating, 3}) {
			close(midway)
			return errors.Join(waitFor(ctx.Done()), ctx.Err())
		}
		return nil
	}
	err := runOn(t.Context(), w.engine(), w.options(1), fakeOrders(9, always(8)), func(messages.Result) error {
		return errors.Join(waitFor(midway), closed)
	})
	if saved := w.checkpoints(2); !errors.Is(err, closed) || len(saved) != 1 || saved[0].Height.String() != "3" {
		t.Errorf("saved %v, error %v", saved, err)
	}
}

// brokenJob panics in the modulus actor, outside any step.
type brokenJob struct{ job }

func (brokenJob) release(*numerics.Block) { panic("bookkeeping") }

func TestPanicOutsideAStepEndsTheRun(t *testing.T) {
	w := newWorld(t)
	broken := engine{newJob: func(ctx context.Context, request numerics.Request) (job, error) {
		j, err := w.newJob(ctx, request)
		return brokenJob{j}, err
	}}
	err := runOn(t.Context(), broken, w.options(1), fakeOrders(3, always(4)), func(messages.Result) error { return nil })
	if !strings.Contains(fmt.Sprint(err), "internal error in *actors.modulus: panic: bookkeeping") {
		t.Errorf("error %v", err)
	}
}
