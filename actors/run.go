// Package actors spreads proofs over the cores of a machine. It holds the flow
// of work and its failures; the mathematics is in package numerics.
//
// A supervisor spawns a modulus actor for each order. That streams blocks
// through evaluators, upsamplers and a zero-counter, on credits for workers
// and memory that the supervisor grants. A checkpoint actor makes results
// durable before [Run] emits them. See docs/architecture.md.
//
// The API is [Run] with its [Options], a [Monitor] to watch it, an [Output] to format on its workers, and the two
// functions that say how it counts memory. To prove one thing at a time, package
// numerics is enough.
package actors

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"log/slog"
	"sync"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/eventstream"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// Options are the resources of a run.
type Options struct {
	Workers int   // steps that compute at once
	Memory  int64 // bytes for the jobs in progress; a job that needs more runs alone
	Backlog int64 // bytes for results between reading an order and emitting it

	// Save makes results durable, all in one commit. Nil keeps nothing.
	Save            func([]messages.Result) error
	CheckpointEvery time.Duration // between checkpoints inside a modulus

	Version string // of the program, for the records

	Log     *slog.Logger // may be nil
	Monitor *Monitor     // may be nil
	Output  *Output      // may be nil
}

// run is what the actors of one [Run] share. None of it changes, except under its own lock.
type run struct {
	Options
	engine  engine
	ctx     context.Context
	cancel  context.CancelCauseFunc
	garbage garbage

	over     chan struct{} // closed once nothing more will be saved
	overOnce sync.Once
	overErr  error

	dispatcher dispatcher
}

// Run works through orders, which it reads lazily, and calls emit with the
// result of each, in order and once it is saved. An order that keeps failing
// gives a result with an Err, and the others go on.
//
// When ctx is cancelled, or emit or Save fails, Run saves what is
// proved and returns the cause.
func Run(ctx context.Context, options Options, orders iter.Seq[messages.Order], emit func(messages.Result) error) error {
	return runOn(ctx, numericsEngine, options, orders, emit)
}

func runOn(ctx context.Context, engine engine, options Options, orders iter.Seq[messages.Order], emit func(messages.Result) error) error {
	if options.Workers < 1 {
		return fmt.Errorf("a run needs at least one worker, not %d", options.Workers)
	}
	r := newRun(ctx, engine, options)
	defer r.cancel(nil)

	system := newSystem()
	defer system.Shutdown()
	supervisor := system.Root.Spawn(r.props(newSupervisor(r)))
	// Not left to this goroutine, which a slow reader of the output can block.
	context.AfterFunc(r.ctx, func() { system.Root.Send(supervisor, halt{}) })

	line := newLine(r)
	var feeder sync.WaitGroup
	feeder.Go(func() { line.feed(orders, func(a assignment) { system.Root.Send(supervisor, a) }) })
	err := line.drain(emit)

	r.cancel(err)
	feeder.Wait()
	<-r.over
	r.Output.lending.Store(nil)
	if stopErr := system.Root.StopFuture(supervisor).Wait(); stopErr != nil {
		r.Log.Warn("the actors were slow to stop", "error", stopErr)
	}
	if r.overErr != nil { // outranks an interruption, which promises that progress is saved
		return r.overErr
	}
	return err
}

// newSystem returns a silent system. Late messages to stopped actors are normal,
// so its event stream has no subscriber: the one that logs them starts a timer
// that would outlive the run.
func newSystem() *actor.ActorSystem {
	system := actor.NewActorSystem(
		actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }))
	system.EventStream = eventstream.NewEventStream()
	return system
}

func newRun(ctx context.Context, engine engine, options Options) *run {
	r := &run{Options: options, engine: engine, over: make(chan struct{})}
	r.ctx, r.cancel = context.WithCancelCause(ctx)
	r.dispatcher = dispatcher{idle: make(chan func()), done: r.ctx.Done()}
	r.garbage.limit = min(max(leastGarbage, options.Backlog), options.Memory/8)
	if r.Log == nil {
		r.Log = slog.New(slog.DiscardHandler)
	}
	if r.Monitor == nil {
		r.Monitor = new(Monitor)
	}
	if r.Output == nil {
		r.Output = new(Output)
	}
	return r
}

// end declares that nothing more will be saved, and why if that is a failure.
func (r *run) end(err error) {
	r.overOnce.Do(func() {
		r.overErr = err
		r.cancel(err)
		close(r.over)
	})
}

// seal adds the statement to a result. Hashing and packing the counts is work
// for a stage, since the checkpoint actor serves all workers.
func (r *run) seal(result messages.Result) *messages.Result {
	result.Statement = result.Record(messages.Provenance{
		Version: r.Version, Algorithm: result.Algorithms, Kernels: numerics.KernelSet(), Time: time.Now(),
	}.After(result.Order.Earlier))
	return &result
}

// props describes an actor that is never restarted. Stages catch the panics of
// their work, so any other panic means that credits are lost: it ends the run.
func (r *run) props(a actor.Actor) *actor.Props {
	stopping := false
	return actor.PropsFromFunc(func(c actor.Context) {
		// Protoactor delivers messages while an actor waits for its children to
		// stop, and would never stop a child that one of them spawned.
		if _, ok := c.Message().(*actor.Stopping); ok || stopping {
			stopping = true
			return
		}
		err := attempt(func() error { a.Receive(c); return nil })
		if crash, ok := errors.AsType[*panicError](err); ok {
			r.end(fmt.Errorf("internal error in %T: %w\n%s", a, crash, crash.stack))
		}
	}, actor.WithDispatcher(r.dispatcher))
}
