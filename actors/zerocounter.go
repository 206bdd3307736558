package actors

import (
	"context"
	"errors"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// noBlock is the Index of a Count that has no tally.
const noBlock = -1

// A zeroCounter adds the tallies of a modulus in order, and reports what they
// prove to the checkpoint actor.
type zeroCounter struct {
	*task
	height      numerics.Decimal // settled so far
	savedHeight numerics.Decimal
	savedAt     time.Time
	suspect     bool // the last Add failed, so nothing is saved until one succeeds
	tight       bool // a checkpoint would not fit in memory beside the blocks
}

func newZeroCounter(t *task) *zeroCounter {
	height := startHeight(t.order.Request)
	z := &zeroCounter{task: t, height: height, savedHeight: height, savedAt: time.Now()}
	spare := t.Memory - LeastMemory(t.order.Cost)
	if z.tight = t.order.Request.Task == numerics.TaskSums && 0 <= spare && spare < ResultMemory(t.order)-t.Backlog; z.tight && t.Save != nil {
		t.Log.Warn("memory is too short for regular checkpoints of these sums; an interruption still takes one", "target", t.order.Key().Target())
	}
	return z
}

// startHeight is how far a request is proved before any work.
func startHeight(request numerics.Request) numerics.Decimal {
	if request.Resume != nil {
		return request.Resume.Height
	}
	return request.From
}

func (z *zeroCounter) Receive(c actor.Context) {
	message, ok := c.Message().(messages.Count)
	if !ok {
		return
	}
	reply := messages.Counted{Index: message.Index}
	reply.Err = attempt(func() error { return z.count(c, message, &reply) })
	c.Request(c.Parent(), reply)
}

func (z *zeroCounter) count(c actor.Context, message messages.Count, reply *messages.Counted) error {
	if message.Index != noBlock {
		step, err := z.add(z.lending(c, step{counting, message.Index}), message.Tally)
		if err != nil {
			return err
		}
		reply.Height, reply.Zeros, reply.Repairs = step.Height, step.Zeros, step.Repairs
	}
	switch {
	case message.Index == z.job.Blocks()-1: // also noBlock, for a job without blocks
		reply.Proved = z.proved()
		reply.Proved.Sums, reply.Proved.Counts = z.counter.Sums(), z.counter.Counts() // nil for the other tasks
	case message.Index == noBlock || !z.tight && time.Since(z.savedAt) >= z.CheckpointEvery:
		z.save(c)
	}
	return nil
}

func (z *zeroCounter) add(ctx context.Context, tally *numerics.Tally) (numerics.Step, error) {
	wasSuspect := z.suspect
	z.suspect = true
	step, err := z.counter.Add(ctx, tally)
	if err != nil {
		z.suspect = wasSuspect || !errors.Is(err, context.Canceled) && !errors.Is(err, context.Cause(z.ctx))
		return step, err
	}
	z.suspect, z.height = false, step.Height
	if lists := z.order.Lists; lists != nil && len(step.Lists) > 0 {
		if z.order.Settled != nil {
			z.order.Settled(z.counter.Progress())
		}
		// The tally is in, so this cannot be tried again.
		if err := attempt(func() error { return lists(step.Lists) }); err != nil {
			z.cancel(err)
			return step, err
		}
	}
	return step, nil
}

func (z *zeroCounter) proved() *messages.Result {
	return z.seal(messages.Result{Order: z.order, Algorithms: z.job.Algorithms(), Progress: z.counter.Progress()})
}

// save takes a checkpoint inside the modulus, if there is anything new to keep.
func (z *zeroCounter) save(c actor.Context) {
	if z.Save == nil || z.order.Kind().Record == "" || z.suspect || z.height.Cmp(z.savedHeight) <= 0 {
		return
	}
	c.Send(z.checkpoint, deposit{id: z.id, result: *z.proved()})
	z.savedHeight, z.savedAt = z.height, time.Now() // after the packing, which can take longer than the interval
}
