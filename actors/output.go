package actors

import (
	"context"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/grh/grh/numerics"
)

// outputID is the account of the output. It comes before every order.
const outputID = 0

// An Output lends the workers of a run to whoever formats its results. Its zero
// value is ready, and it is safe for concurrent use.
type Output struct {
	lending atomic.Pointer[context.Context]
}

// Each calls do for each step from 0, and returns the error of the lowest that failed. The caller
// takes step 0 on no credit, so that one may wait for a disk. Outside a run it takes them all.
func (o *Output) Each(steps int, do func(step int) error) error {
	ctx := context.Background()
	if lending := o.lending.Load(); lending != nil {
		ctx = *lending
	}
	return numerics.RunLoop(ctx, steps, do)
}

// The writer actor has the crew of the output.
type writer struct {
	*run
	crew
}

func (w *writer) Receive(c actor.Context) {
	if w.receive(c) {
		w.spend(c, w.run, 0, 0, 0)
	}
}
