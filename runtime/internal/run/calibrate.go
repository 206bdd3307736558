package run

import (
	"context"
	"fmt"
	"slices"
	"syscall"
	"time"

	"github.com/grh/grh/actors"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/heap"
)

const (
	trials       = 3
	trialSeconds = 0.8 // at most, on the reference machine
	trialSpan    = 100 // below this a smaller height saves little

	// A quick job is repeated for so long, or starting the actors would outweigh it.
	leastTrialSeconds = 0.1
	mostRepeats       = 500
)

// calibrate returns how many times longer than its estimate a job takes here.
// It runs, cut down to size, the jobs that lie at even steps through the work.
func calibrate(ctx context.Context, b budget, s workload) (float64, error) {
	var jobs []messages.Order
	total := s.secondsUnread(0)
	for trial := range trials {
		after := total * (float64(trial) + 0.5) / trials
		i := slices.IndexFunc(s.strata, func(s stratum) bool { return s.after < after })
		if i < 0 {
			continue
		}
		job, ok := shrinkToQuick(b, s.strata[i].sample)
		if ok && !slices.ContainsFunc(jobs, func(o messages.Order) bool { return o.Request == job.Request }) {
			repeats := 1 + int(min(leastTrialSeconds/job.Cost.Seconds, mostRepeats))
			jobs = append(jobs, slices.Repeat([]messages.Order{job}, repeats)...)
		}
	}
	if len(jobs) == 0 {
		return 1, nil
	}

	defer heap.Pace(b.total, b.slack).Stop()
	var estimated float64
	before := cpuTime()
	err := actors.Run(ctx, actors.Options{Workers: 1, Memory: b.jobs, Backlog: b.slack}, slices.Values(jobs), func(result messages.Result) error {
		estimated += result.Order.Cost.Seconds
		return result.Err
	})
	if err != nil {
		return 0, fmt.Errorf("calibrating: %w", err)
	}
	return (cpuTime() - before).Seconds() / estimated, nil
}

// shrinkToQuick halves the height of an order, and then its modulus, until it is
// quick and fits.
func shrinkToQuick(b budget, order messages.Order) (messages.Order, bool) {
	for {
		order.Request.Memory = 0
		fitted, err := b.fit(order)
		if err == nil && fitted.Cost.Seconds <= trialSeconds {
			return fitted, fitted.Cost.Seconds > 0
		}
		request := &order.Request
		switch from, height := request.From.Float64(), request.Height.Float64(); {
		case height-from > trialSpan:
			request.Height = numerics.DecimalFromInt(int64((from + height) / 2))
		case request.Modulus > 3:
			request.Modulus, request.Label = request.Modulus/2|1, 0
		default:
			return order, false
		}
	}
}

// cpuTime leaves out the kernel's. That goes on touching fresh memory, which a
// trial does all the time and a long run only at its start.
func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for bad arguments
	return time.Duration(usage.Utime.Nano())
}
