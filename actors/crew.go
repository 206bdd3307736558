package actors

import (
	"context"
	"slices"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/grh/grh/numerics"
)

// A crew spends the credits of one account on the loops that are offered to it, and
// tells the supervisor what it lacks. Its actor may spend some on steps of its own.
type crew struct {
	account int // the id

	workers int   // credits held
	memory  int64 // credit held
	asked   want

	loops   []*numerics.Loop // that may have steps left, the newest last
	idle    []*actor.PID     // helpers
	helping int

	// Helpers pool their scratch, so they hold as much as they ever used at once.
	helpBytes, mostHelpBytes int64
}

// receive takes the messages that are the crew's, and reports whether this was one.
func (w *crew) receive(c actor.Context) bool {
	switch message := c.Message().(type) {
	case credit:
		w.workers += message.workers
		w.memory, w.asked = message.memory, want{}
	case offer:
		w.loops = append(w.loops, message.loop)
	case helped:
		w.helping, w.helpBytes, w.idle = w.helping-1, w.helpBytes-message.bytes, append(w.idle, c.Sender())
	default:
		return false
	}
	return true
}

// spend sends helpers on the credits that so many steps, with so much memory, leave over.
// Then it gives back the rest, and asks for more helpers and for a step that needs nextStep bytes in all.
func (w *crew) spend(c actor.Context, r *run, steps int, stepBytes, nextStep int64) {
	lack := want{memory: nextStep}
	w.loops = slices.DeleteFunc(w.loops, func(l *numerics.Loop) bool { return l.Left() == 0 })
	for _, loop := range w.loops { // the oldest first, whose steps are the longest
		left, bytes := loop.Left(), loop.Bytes()
		need := func() int64 { return stepBytes + max(w.mostHelpBytes, w.helpBytes+bytes) }
		for ; left > 0 && steps+w.helping < w.workers && need() <= w.memory; left-- {
			w.send(c, r, loop)
		}
		if left > 0 && lack.helpers == 0 {
			lack.helpers, lack.inUse, lack.each = min(left, r.Workers), stepBytes+w.helpBytes, bytes
		}
	}
	if lack != w.asked {
		w.asked, lack.id = lack, w.account
		c.Send(c.Parent(), lack)
	}
	if spare := w.workers - steps - w.helping; spare > 0 {
		w.workers -= spare
		c.Send(c.Parent(), refund{id: w.account, workers: spare})
	}
}

func (w *crew) send(c actor.Context, r *run, loop *numerics.Loop) {
	if len(w.idle) == 0 {
		w.idle = append(w.idle, c.Spawn(r.props(helper{})))
	}
	last := len(w.idle) - 1
	c.Request(w.idle[last], offer{loop})
	w.idle, w.helping, w.helpBytes = w.idle[:last], w.helping+1, w.helpBytes+loop.Bytes()
	w.mostHelpBytes = max(w.mostHelpBytes, w.helpBytes)
}

// A helper takes steps of a loop that another stage has started.
type helper struct{}

func (helper) Receive(c actor.Context) {
	if message, ok := c.Message().(offer); ok {
		message.loop.Help()
		c.Request(c.Parent(), helped{message.loop.Bytes()})
	}
}

// A lender is the pool of one step. It offers loops to an actor that has a crew.
type lender struct {
	root    *actor.RootContext
	owner   *actor.PID // nil if there is no other worker
	advance func(seconds float64)
}

func (l lender) Offer(loop *numerics.Loop) {
	if l.owner != nil {
		l.root.Send(l.owner, offer{loop})
	}
}

func (l lender) Advance(seconds float64) { l.advance(seconds) }

func (r *run) lendTo(ctx context.Context, system *actor.ActorSystem, owner *actor.PID, advance func(float64)) context.Context {
	if r.Workers == 1 {
		owner = nil
	}
	return numerics.WithPool(ctx, lender{system.Root, owner, advance})
}

// lending returns the context in which a stage runs a step.
func (t *task) lending(c actor.Context, s step) context.Context {
	return t.lendTo(t.ctx, c.ActorSystem(), c.Parent(), func(seconds float64) { t.progress.advance(s, seconds) })
}
