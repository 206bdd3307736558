// Package run is what the computing commands share. It makes orders of targets,
// completes them from the state, fits them to the memory budget, runs them on
// the actors while it shows progress, and adds up the results.
package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"log/slog"
	"slices"
	"sync/atomic"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/grh/grh/actors"
	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/heap"
	"github.com/grh/grh/runtime/internal/metrics"
	"github.com/grh/grh/runtime/internal/progress"
	"github.com/grh/grh/runtime/internal/store"
	"github.com/grh/grh/runtime/internal/version"
)

// A Runner computes under the settings of one command.
type Runner struct {
	Settings config.Settings
	Log      *slog.Logger
	Console  *progress.Console // nil unless standard error is a terminal
	Output   *actors.Output    // may be nil

	// Plan, if set, is given the forecast of the work in place of doing it.
	Plan func(Work, Forecast) error
}

// Work is what a command hands to [Runner.Compute].
type Work struct {
	// Orders need only Request and Central. The sequence is read several times.
	Orders  iter.Seq[messages.Order]
	Outline Outline // if set, stands for them where they are too many to go through before the run

	UseState   bool                  // take results from the state and keep them there, unless --no-state
	RowBytes   int                   // about the length of the row that each zero or value gets, if it does
	Headroom   int64                 // if set, the most garbage for each worker; less keeps short-lived vectors in the caches
	NeedCounts bool                  // a stored result must come with its Progress
	Begin      func(*messages.Order) // if set, sees each order as it joins the line

	routes routes
}

func (w Work) outline() Outline {
	if w.Outline != nil {
		return w.Outline
	}
	return inFull(w.Orders)
}

// progressStrata estimates the time left to a few percent.
const progressStrata = 1024

// Compute refuses work that is out of bounds, and otherwise runs it on the
// actors with the progress display, calling emit with each result in order.
func (r Runner) Compute(ctx context.Context, w Work, emit func(messages.Result) error) (err error) {
	if r.Plan != nil {
		forecast, err := r.forecast(ctx, w)
		if err != nil {
			return err
		}
		return r.Plan(w, forecast)
	}
	settings, log, budget := r.Settings, r.Log, r.budget()
	load, err := budget.estimateWorkload(ctx, w.outline())
	if err != nil {
		return err
	}
	if budget.limit != "" && settings.Given("memory") {
		log.Warn("--memory is more than "+budget.limit+" allows, so less is used", "memory", humanize.IBytes(uint64(budget.total)))
	}
	defer heap.Pace(budget.total, min(budget.slack, cmp.Or(w.Headroom*int64(budget.workers), budget.slack))).Stop()

	options := actors.Options{
		Workers: settings.Workers, Memory: budget.jobs, Backlog: budget.slack,
		CheckpointEvery: settings.CheckpointEvery, Version: version.String(), Log: log, Output: r.Output,
	}
	var meter atomic.Pointer[progress.Meter] // of the pass under way
	measure := func(load workload) {
		options.Monitor = new(actors.Monitor)
		meter.Store(&progress.Meter{Status: options.Monitor.Status, Unread: load.secondsUnread, Total: load.total, Unit: load.unit(), Start: time.Now()})
	}
	measure(load)
	if settings.Listen != "" {
		server, err := metrics.Listen(ctx, settings.Listen, func() progress.Report { return meter.Load().Report(time.Now()) }, log)
		if err != nil {
			return exit.BadInput("--listen: %w; choose another address", err)
		}
		defer server.Close()
		log.Info("serving metrics", "url", fmt.Sprintf("http://%v/metrics", server.Address))
	}

	var state *store.Store
	var stored *archive
	var saved atomic.Bool
	if w.UseState && !settings.NoState {
		if state, err = store.Open(settings.State, log); err != nil {
			return err
		}
		defer exit.Saving()()
		var fail context.CancelCauseFunc
		ctx, fail = context.WithCancelCause(ctx)
		defer fail(nil)
		defer func() { err = closeState(ctx, state, err) }()
		defer state.Watch(fail)()
		stored = &archive{state: state, log: log}
		options.Save = func(results []messages.Result) error {
			saved.Store(true) // a failure outranks the interruption
			return saveResults(state, results)
		}
	}

	pass := func(w Work, load workload, emit func(messages.Result) error) error {
		measure(load)
		defer r.watch(ctx, meter.Load(), state)()
		return actors.Run(ctx, options, w.prepared(budget, load, stored, log), emit)
	}
	var missing []messages.Order
	if state != nil {
		w.routes, missing, err = stored.findRoutes(ctx, w.Orders)
	}
	if len(missing) > 0 {
		log.Info("computing the ranges that the stored results leave out", "ranges", len(missing))
		legs := Work{Orders: slices.Values(missing), NeedCounts: w.NeedCounts}
		var legsLoad workload
		if legsLoad, err = budget.estimateWorkload(ctx, legs.outline()); err == nil {
			err = pass(legs, legsLoad, func(messages.Result) error { return nil }) // join reads the state
		}
	}
	if err == nil {
		err = pass(w, load, emit)
	}
	switch {
	case !exit.Interrupted(err) || state == nil:
		return err
	case saved.Load():
		return fmt.Errorf("%w; progress is saved in %s, and the same command resumes", err, settings.State)
	}
	return fmt.Errorf("%w before anything new was proved; %s is as it was", err, settings.State)
}

// estimateWorkload estimates orders for the progress display, or refuses them.
func (b budget) estimateWorkload(ctx context.Context, outline Outline) (workload, error) {
	load, err := sampler{progressStrata, func(_ messages.Order, count int) float64 { return float64(count) }, b.fit, b.need, b.workers}.workload(ctx, outline)
	return load, cmp.Or(err, load.tooLarge)
}

// closeState ends a run that returned err. A failure of the state outranks what
// cancelled the run, which is that same failure or promises that progress is saved.
func closeState(ctx context.Context, state *store.Store, err error) error {
	failure := state.Close()
	switch {
	case failure == nil:
		return err
	case errors.Is(err, context.Cause(ctx)):
		return failure
	}
	return exit.Failure("%w", errors.Join(err, failure))
}

// Fit validates an order and sets its cost, or refuses it as too large.
func (r Runner) Fit(order messages.Order) (messages.Order, error) {
	return r.budget().fit(order)
}

// prepared completes each order from the state, if there is one, and the budget.
func (w Work) prepared(budget budget, load workload, stored *archive, log *slog.Logger) iter.Seq[messages.Order] {
	recalled := func(yield func(messages.Order) bool) {
		for order := range w.Orders {
			if legs := w.routes[order.Key()]; legs != nil {
				order = stored.join(order, legs)
			} else if stored != nil {
				order = stored.recall(order, w.NeedCounts)
			}
			if !yield(order) {
				return
			}
		}
	}
	fit := func(order messages.Order) messages.Order {
		if order.Known != nil {
			return order
		}
		order, err := load.refit(order, budget.fit)
		if err != nil { // one that the sampler missed
			log.Error("skipping one target; the others go on", "error", err)
			order.Known = &messages.Result{Order: order, Err: err}
		}
		return order
	}
	return func(yield func(messages.Order) bool) {
		for order := range mapAhead(recalled, budget.workers, fit) {
			if w.Begin != nil {
				w.Begin(&order)
			}
			if !yield(order) {
				return
			}
		}
	}
}
