package actors

import (
	"context"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// An engine does the mathematics. Tests put a fake one in its place.
type engine struct {
	newJob  func(context.Context, numerics.Request) (job, error)
	compute func(context.Context, messages.Order) (messages.Result, error) // an order that has no blocks
}

// job is what the actors use of [numerics.Job].
type job interface {
	Blocks() int
	Algorithms() string
	Seconds(index int) (evaluate, upsample float64)
	Evaluate(ctx context.Context, index int) (*numerics.Block, error)
	Upsample(ctx context.Context, previous, current *numerics.Block) (*numerics.Tally, error)
	release(*numerics.Block)
	newCounter() counter
}

// counter is what the actors use of [numerics.Counter].
type counter interface {
	Add(context.Context, *numerics.Tally) (numerics.Step, error)
	Progress() numerics.Progress
	Counts() []numerics.ZeroCount
	Sums() []numerics.Sums
}

var numericsEngine = engine{
	newJob: func(ctx context.Context, request numerics.Request) (job, error) {
		j, err := numerics.NewJob(ctx, request)
		return numericsJob{j}, err
	},
	compute: func(ctx context.Context, order messages.Order) (messages.Result, error) {
		return order.Kind().Compute(ctx, order)
	},
}

type numericsJob struct{ *numerics.Job }

func (numericsJob) release(block *numerics.Block) { block.Release() }
func (j numericsJob) newCounter() counter         { return j.NewCounter() }
