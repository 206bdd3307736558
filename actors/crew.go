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

	scratch helpScratch
}

// helpScratch is the memory of helpers, by its keeper. Each keeper holds as much as was ever used at once.
type helpScratch map[string]struct{ inUse, most int64 }

func (h *helpScratch) add(keeper string, bytes int64) {
	if *h == nil {
		*h = helpScratch{}
	}
	own := (*h)[keeper]
	own.inUse += bytes
	own.most = max(own.most, own.inUse)
	(*h)[keeper] = own
}

func (h *helpScratch) held() (bytes int64) {
	for _, own := range *h {
		bytes += own.most
	}
	return bytes
}

// idle returns what a keeper holds and no helper uses.
func (h *helpScratch) idle(keeper string) int64 { return (*h)[keeper].most - (*h)[keeper].inUse }

// receive takes the messages that are the crew's, and reports whether this was one.
func (w *crew) receive(c actor.Context) bool {
	switch message := c.Message().(type) {
	case credit:
		w.workers += message.workers
		w.memory, w.asked = message.memory, want{}
	case offer:
		w.loops = append(w.loops, message.loop)
	case helped:
		w.helping, w.idle = w.helping-1, append(w.idle, c.Sender())
		w.scratch.add(message.keeper, -message.bytes)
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
		left, bytes, keeper := loop.Left(), loop.Bytes(), loop.Keeper()
		need := func() int64 { return stepBytes + w.scratch.held() + max(bytes-w.scratch.idle(keeper), 0) }
		for ; left > 0 && steps+w.helping < w.workers && need() <= w.memory; left-- {
			w.send(c, r, loop)
		}
		if left > 0 && lack.helpers == 0 {
			lack.helpers, lack.inUse, lack.each = min(left, r.Workers), stepBytes+w.scratch.held()-w.scratch.idle(keeper), bytes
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
	w.idle, w.helping = w.idle[:last], w.helping+1
	w.scratch.add(loop.Keeper(), loop.Bytes())
}

// A helper takes steps of a loop that another stage has started.
type helper struct{}

func (helper) Receive(c actor.Context) {
	if message, ok := c.Message().(offer); ok {
		message.loop.Help()
		c.Request(c.Parent(), helped{message.loop.Keeper(), message.loop.Bytes()})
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
