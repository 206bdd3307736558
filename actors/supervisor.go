package actors

import (
	"context"
	"slices"

	"github.com/asynkron/protoactor-go/actor"
)

// The supervisor owns the credits for workers and memory.
//
// A free worker first helps the output, which everything waits for. Or it starts the next order if its memory fits, since a worker with
// a modulus to itself needs the fewest blocks and never waits. Otherwise it
// helps the oldest modulus that wants it. A modulus keeps its first credit to
// the end and can finish on that alone, so credits cannot deadlock.
type supervisor struct {
	*run
	checkpoint *actor.PID

	queue  []assignment
	output account
	active []*account // oldest first; at most one for each worker

	freeWorkers int
	freeMemory  int64
	halting     bool
}

// An account is what a modulus holds and wants.
type account struct {
	id      int
	pid     *actor.PID
	workers int
	memory  int64
	want    want
}

func newSupervisor(r *run) *supervisor {
	return &supervisor{run: r, freeWorkers: r.Workers, freeMemory: r.Memory}
}

func (s *supervisor) Receive(c actor.Context) {
	switch message := c.Message().(type) {
	case *actor.Started:
		s.checkpoint = c.Spawn(s.props(&checkpoint{run: s.run}))
		s.output.pid = c.Spawn(s.props(&writer{run: s.run}))
		lending := s.lendTo(context.Background(), c.ActorSystem(), s.output.pid, func(float64) {})
		s.Output.lending.Store(&lending)
	case assignment:
		s.queue = append(s.queue, message)
		s.grant(c)
	case want:
		s.account(message.id).want = message
		s.grant(c)
	case refund:
		s.account(message.id).workers -= message.workers
		s.freeWorkers += message.workers
		s.grant(c)
	case finished:
		s.retire(c, message.id)
	case halt:
		s.halting = true
		for _, a := range s.active {
			c.Send(a.pid, message)
		}
		s.haltCheckpoint(c)
	}
}

func (s *supervisor) account(id int) *account {
	if id == outputID {
		return &s.output
	}
	return s.active[s.find(id)]
}

func (s *supervisor) find(id int) int {
	return slices.IndexFunc(s.active, func(a *account) bool { return a.id == id })
}

func (s *supervisor) retire(c actor.Context, id int) {
	i := s.find(id)
	a := s.active[i]
	s.active = slices.Delete(s.active, i, i+1)
	c.Stop(a.pid)
	s.freeWorkers += a.workers
	s.freeMemory += a.memory
	s.garbage.add(a.memory)

	s.grant(c)
	if len(s.queue) == 0 {
		// The line may be full, or the run over: either way it waits for this commit.
		c.Send(s.checkpoint, flush{})
	}
	s.haltCheckpoint(c)
}

func (s *supervisor) haltCheckpoint(c actor.Context) {
	if s.halting && len(s.active) == 0 {
		c.Send(s.checkpoint, halt{})
	}
}

// grant hands out every credit that has a taker.
func (s *supervisor) grant(c actor.Context) {
	for granted := true; granted && s.freeWorkers > 0 && s.ctx.Err() == nil; {
		granted = s.help(c, &s.output) || s.admit(c) || slices.ContainsFunc(s.active, func(a *account) bool { return s.help(c, a) })
	}
	s.Monitor.credits(s.Workers-s.freeWorkers, s.Memory-s.freeMemory)
}

// admit starts the next order, if there is one and it fits.
func (s *supervisor) admit(c actor.Context) bool {
	if len(s.queue) == 0 {
		return false
	}
	next := s.queue[0]
	memory := LeastMemory(next.order.Cost)
	if memory > s.freeMemory && len(s.active) > 0 {
		return false
	}
	s.queue[0] = assignment{}
	s.queue = s.queue[1:]
	s.freeWorkers, s.freeMemory = s.freeWorkers-1, s.freeMemory-memory
	pid := c.Spawn(s.props(newModulus(s.run, next, s.checkpoint)))
	s.active = append(s.active, &account{id: next.id, pid: pid, workers: 1, memory: memory})
	return true
}

// help answers the want of an account, as far as that fits.
func (s *supervisor) help(c actor.Context, a *account) bool {
	w, room := a.want, a.memory+max(s.freeMemory, 0)
	given := credit{workers: 1, memory: w.memory}
	if w.memory == 0 || w.memory > room {
		if given.workers = min(w.helpers, s.freeWorkers); w.each > 0 {
			given.workers = int(min(int64(given.workers), (room-w.inUse)/w.each))
		}
		given.memory = w.inUse + int64(given.workers)*w.each
	}
	if given.workers <= 0 {
		return false
	}
	given.memory = max(given.memory, a.memory)
	s.freeWorkers, s.freeMemory = s.freeWorkers-given.workers, s.freeMemory-(given.memory-a.memory)
	a.workers, a.memory, a.want = a.workers+given.workers, given.memory, want{}
	c.Send(a.pid, given)
	return true
}
