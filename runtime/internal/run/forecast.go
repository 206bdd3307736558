package run

import (
	"context"
	"iter"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// forecastStrata keeps the sampling error of a forecast under one percent.
const forecastStrata = 4096

// A Forecast is the size of a run. Only Targets and Characters are exact.
type Forecast struct {
	Targets, Characters int64
	Zeros, CPUSeconds   float64
	Workers             int64 // that would be busy
	Memory              int64
	Refusal             error // set if a job does not fit into the budget
}

// Forecast estimates the orders, and calibrates the time by a few seconds of real work.
func (r Runner) Forecast(ctx context.Context, orders iter.Seq[messages.Order]) (Forecast, error) {
	var f Forecast
	budget := r.budget()
	load, err := sampler{forecastStrata, f.count, budget.fit, budget.need}.workload(ctx, inFull(orders))
	if err != nil {
		return Forecast{}, err
	}
	speed, err := calibrate(ctx, budget, load)
	if err != nil {
		return Forecast{}, err
	}
	var blocks float64
	for _, s := range load.strata {
		f.Zeros += s.scale * s.sample.Cost.Zeros
		f.CPUSeconds += s.seconds() * speed
		blocks += float64((s.end - s.first) * s.sample.Cost.Blocks)
	}
	// Workers beyond the blocks, or beyond what fits, would stand idle.
	f.Workers = max(min(int64(budget.workers), int64(blocks), budget.jobs/max(load.job, 1)), 1)
	f.Memory, f.Refusal = budget.totalFor(f.Workers*load.job), load.tooLarge
	return f, nil
}

// count adds an order to the exact totals, and returns its characters.
func (f *Forecast) count(order messages.Order, _ int) float64 {
	characters := 1
	if order.Request.Label == 0 {
		characters = numerics.CountCharacters(order.Request.Modulus)
	}
	f.Targets++
	f.Characters += int64(characters)
	return float64(characters)
}
