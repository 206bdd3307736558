package actors

import (
	"context"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/grh/grh/messages"
)

// An evaluator computes values of L-functions: the tables of a job, the
// samples of a block, or all of an order that has no blocks.
type evaluator struct{ *task }

func (e evaluator) Receive(c actor.Context) {
	switch message := c.Message().(type) {
	case messages.Prepare:
		e.garbage.collect()
		var reply messages.Prepared
		reply.Err = attempt(func() error { return e.prepare(e.lending(c, step{stage: preparing}), &reply) })
		c.Request(c.Parent(), reply)
	case messages.Evaluate:
		e.garbage.collect()
		reply := messages.Evaluated{Index: message.Index}
		reply.Err = attempt(func() (err error) {
			reply.Block, err = e.job.Evaluate(e.lending(c, step{evaluating, message.Index}), message.Index)
			return err
		})
		c.Request(c.Parent(), reply)
	}
}

func (e evaluator) prepare(ctx context.Context, reply *messages.Prepared) error {
	if kind := e.order.Kind(); kind.Compute != nil {
		result, err := e.engine.compute(ctx, e.order)
		switch {
		case err != nil:
		case kind.Record == "":
			reply.Proved = &result
		default:
			reply.Proved = e.seal(result)
		}
		return err
	}
	job, err := e.engine.newJob(ctx, e.order.Request)
	if err == nil {
		e.job, e.counter = job, job.newCounter()
		reply.Blocks = job.Blocks()
		e.progress.allot(job)
	}
	return err
}
