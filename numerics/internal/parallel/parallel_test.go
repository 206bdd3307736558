package parallel_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/grh/grh/numerics/internal/parallel"
	"github.com/grh/grh/numerics/internal/parallel/paralleltest"
)

func TestEachStepRunsOnceAndHasEnded(t *testing.T) {
	for helpers := range 5 {
		for steps := range 40 {
			runs := make([]int, steps)
			err := parallel.Each(paralleltest.WithHelpers(t.Context(), helpers), parallel.Loop{Steps: steps}, func(step int) error {
				runtime.Gosched()
				runs[step]++
				return nil
			})
			for step, n := range runs {
				if n != 1 || err != nil {
					t.Fatalf("with %d helpers, step %d of %d ran %d times: %v", helpers, step, steps, n, err)
				}
			}
		}
	}
}

func TestHelpersRunBesideTheCaller(t *testing.T) {
	var all sync.WaitGroup
	all.Add(4)
	err := parallel.Each(paralleltest.WithHelpers(t.Context(), 3), parallel.Loop{Steps: 4}, func(int) error {
		all.Done()
		all.Wait() // for ever, unless all four run at once
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestTheLowestFailureIsReturned(t *testing.T) {
	for range 200 {
		err := parallel.Each(paralleltest.WithHelpers(t.Context(), 4), parallel.Loop{Steps: 50}, func(step int) error {
			if runtime.Gosched(); step >= 7 {
				return fmt.Errorf("step %d", step)
			}
			return nil
		})
		if err == nil || err.Error() != "step 7" {
			t.Fatal(err)
		}
	}
}

func TestCancellingEndsALoop(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cause, ran := errors.New("stop"), 0
	err := parallel.Each(ctx, parallel.Loop{Steps: 9}, func(int) error { ran++; cancel(cause); return nil })
	if !errors.Is(err, cause) || ran != 1 {
		t.Fatalf("%d steps ran: %v", ran, err)
	}
}

func TestAHelpersPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if reason := fmt.Sprint(recover()); !strings.Contains(reason, "broken") {
			t.Fatal(reason)
		}
	}()
	taken := make(chan struct{})
	_ = parallel.Each(paralleltest.WithHelpers(t.Context(), 1), parallel.Loop{Steps: 2}, func(step int) error {
		if step == 1 {
			close(taken)
			panic("broken")
		}
		<-taken
		return nil
	})
}
