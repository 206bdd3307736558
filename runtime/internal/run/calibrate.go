package run

import (
	"context"
	"fmt"
	"math/big"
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
			var text []byte
			job.Lists = func(lists []numerics.ZeroList) error {
				for _, list := range lists {
					text = list.AppendBounds(list.AppendBounds(text[:0])) // twice takes about as long as printing them
				}
				return nil
			}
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
		var ok bool
		if order, ok = halve(order); !ok {
			return order, false
		}
	}
}

// halve cuts the extent of an order or, once that is small, its modulus, height or digits.
func halve(order messages.Order) (messages.Order, bool) {
	r := &order.Request
	if order.Values != nil {
		values := *order.Values
		order.Values = &values
		return order, halveValues(&values)
	}
	switch from, height := r.From.Float64(), r.Height.Float64(); {
	case r.LastIndex-r.FirstIndex > trialSpan:
		r.LastIndex = (r.FirstIndex + r.LastIndex) / 2
	case r.LastIndex == 0 && height-from > trialSpan:
		r.Height = numerics.DecimalFromInt(int64((from + height) / 2))
	case r.Modulus > 3:
		r.Modulus, r.Label = halveTarget(r.Modulus, r.Label)
	case r.FirstIndex > 1:
		r.FirstIndex, r.LastIndex = r.FirstIndex/2, r.LastIndex-(r.FirstIndex+1)/2
	case r.LastIndex == 0 && from >= 2:
		r.From, r.Height = numerics.DecimalFromInt(int64(from/2)), numerics.DecimalFromInt(int64(height-from/2)+1)
	case r.Digits > 16:
		r.Digits /= 2
	default:
		return order, false
	}
	*r = r.Aim()
	return order, true
}

func halveValues(r *numerics.ValueRequest) bool {
	var sigma, t *big.Rat
	if len(r.Points) > 0 {
		sigma, t = r.Points[0].First.Rats()
	}
	switch {
	case len(r.Points) > 1:
		r.Points = r.Points[:len(r.Points)/2]
	case t != nil && r.Points[0].Count > 1:
		r.Points = []numerics.Progression{{First: r.Points[0].First, Step: r.Points[0].Step, Count: r.Points[0].Count / 2}}
	case t != nil && new(big.Rat).Abs(t).Cmp(big.NewRat(1e6, 1)) > 0:
		r.Points = []numerics.Progression{{First: numerics.NewPoint(sigma, t.Quo(t, big.NewRat(2, 1))), Count: 1}}
	case r.Modulus > 3:
		r.Modulus, r.Label = halveTarget(r.Modulus, r.Label)
	case r.Digits > 16:
		r.Digits /= 2
	default:
		return false
	}
	return true
}

// halveTarget keeps a prime a prime, whose transforms are the slowest, and a label a label.
func halveTarget(modulus, label uint64) (uint64, uint64) {
	isPrime := func(q uint64) bool { return numerics.CountCharacters(q) == int(q)-2 }
	half := max(modulus/2|1, 3)
	for (label != 0 || isPrime(modulus)) && !isPrime(half) {
		half -= 2
	}
	return half, min(label, 2)
}

// cpuTime leaves out the kernel's. That goes on touching fresh memory, which a
// trial does all the time and a long run only at its start.
func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for bad arguments
	return time.Duration(usage.Utime.Nano())
}
