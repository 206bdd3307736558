// Package parallel cuts a long loop into steps that idle workers may take.
//
// It starts no goroutine. Workers come from the [Pool] of the context, which the
// actors fill under their credits; without one a loop runs on its caller.
package parallel

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// A Loop describes independent steps of about equal cost. A step should take a
// millisecond or more, and how a loop is cut must not depend on the workers.
type Loop struct {
	Steps   int
	Bytes   int64   // of scratch, for each worker that joins the caller
	Keeper  string  // names the pool that keeps that scratch for later loops
	Seconds float64 // of all steps by the cost model, for progress; 0 inside a loop that counts them
}

// A Pool has workers to lend, and follows progress.
type Pool interface {
	// Offer invites workers to call [Share.Help]. It must not wait.
	Offer(*Share)
	// Advance reports that so many seconds of the cost model are done.
	Advance(seconds float64)
}

type poolKey struct{}

// WithPool returns a context whose loops borrow workers from pool.
func WithPool(ctx context.Context, pool Pool) context.Context {
	return context.WithValue(ctx, poolKey{}, pool)
}

// For runs each step once, in any order, and returns the error of the lowest that
// failed. Each worker calls start once, for a function that may own scratch. Every step
// has ended when For returns, and a step's panic is raised on the caller.
func For(ctx context.Context, loop Loop, start func() func(step int) error) error {
	s := &Share{ctx: ctx, loop: loop, start: start}
	if s.pool, _ = ctx.Value(poolKey{}).(Pool); s.pool != nil && loop.Steps > 1 {
		s.next.Store(1) // the caller's, so that nobody is asked in vain
		s.pool.Offer(s)
		s.work(0)
	} else {
		s.work(s.take())
	}
	s.helpers.Lock() // a later helper finds no step
	defer s.helpers.Unlock()
	if s.crash != "" {
		panic(s.crash)
	}
	return s.err
}

// Each is [For] for steps that need no scratch.
func Each(ctx context.Context, loop Loop, do func(step int) error) error {
	return For(ctx, loop, func() func(int) error { return do })
}

// A Share is a loop under way.
type Share struct {
	ctx   context.Context
	pool  Pool
	loop  Loop
	start func() func(int) error

	next    atomic.Int64
	helpers sync.RWMutex // read-locked by each helper at work

	failing sync.Mutex
	failed  int // the step of err
	err     error
	crash   string
}

// Left returns the number of steps that no worker has taken.
func (s *Share) Left() int { return max(s.loop.Steps-int(s.next.Load()), 0) }

// Bytes returns the memory that a call of [Share.Help] needs.
func (s *Share) Bytes() int64 { return s.loop.Bytes }

// Keeper names the pool that keeps that memory afterwards.
func (s *Share) Keeper() string { return s.loop.Keeper }

// Help runs steps until none is left. Any goroutine may call it at any time.
func (s *Share) Help() {
	if s.helpers.TryRLock() { // else the caller has found no step left
		defer s.helpers.RUnlock()
		s.work(s.take())
	}
}

func (s *Share) take() int { return int(s.next.Add(1) - 1) }

// work runs the given step, and further ones while there are any.
func (s *Share) work(step int) {
	if step >= s.loop.Steps {
		return
	}
	defer func() {
		if reason := recover(); reason != nil {
			s.fail(step, nil, fmt.Sprintf("%v\n%s", reason, debug.Stack()))
		}
	}()
	for do := s.start(); step < s.loop.Steps; step = s.take() {
		err := context.Cause(s.ctx)
		if err == nil {
			err = do(step)
		}
		if err != nil {
			s.fail(step, err, "")
			return
		}
		if s.pool != nil && s.loop.Seconds > 0 {
			s.pool.Advance(s.loop.Seconds / float64(s.loop.Steps))
		}
	}
}

// fail withdraws the steps that are left. Those below are all taken, so the
// lowest failure is the one that a single worker would meet.
func (s *Share) fail(step int, err error, crash string) {
	s.next.Store(int64(s.loop.Steps))
	s.failing.Lock()
	defer s.failing.Unlock()
	if crash != "" {
		s.crash = crash
	} else if s.err == nil || step < s.failed {
		s.failed, s.err = step, err
	}
}
