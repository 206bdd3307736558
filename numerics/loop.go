package numerics

import (
	"context"

	"github.com/grh/grh/numerics/internal/parallel"
)

// A Loop is a long computation under way, cut into steps that any goroutine may take.
// No result depends on who takes them.
type Loop parallel.Share

// A Pool lends workers to loops. This package starts no goroutine of its own.
type Pool interface {
	// Offer invites workers to call [Loop.Help]. It must not wait.
	Offer(*Loop)
	// Advance reports that so many of the seconds of a [Cost] are done.
	Advance(seconds float64)
}

// WithPool returns a context under which every function here offers its loops to a pool.
func WithPool(ctx context.Context, pool Pool) context.Context {
	return parallel.WithPool(ctx, loopPool{pool})
}

type loopPool struct{ Pool }

func (p loopPool) Offer(s *parallel.Share) { p.Pool.Offer((*Loop)(s)) }

// RunLoop calls do for each step from 0, as a [Loop] of the context's pool. The
// caller takes step 0. It returns the error of the lowest step that failed.
func RunLoop(ctx context.Context, steps int, do func(step int) error) error {
	return parallel.Each(ctx, parallel.Loop{Steps: steps}, do)
}

// Left returns the number of steps that no worker has taken.
func (l *Loop) Left() int { return (*parallel.Share)(l).Left() }

// Bytes returns the memory that a call of [Loop.Help] needs.
func (l *Loop) Bytes() int64 { return (*parallel.Share)(l).Bytes() }

// Keeper names the pool that keeps that memory afterwards. Loops with one keeper reuse it.
func (l *Loop) Keeper() string { return (*parallel.Share)(l).Keeper() }

// Help runs steps until none is left. Their errors and panics go to whoever started the loop.
func (l *Loop) Help() { (*parallel.Share)(l).Help() }
