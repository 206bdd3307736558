package run

import (
	"context"
	"math"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

const (
	forecastStrata = 4096 // keeps the sampling error of a forecast under one percent
	stepSeconds    = 0.02 // of the work that each worker needs, where they share blocks

	// What the system takes to map memory, and to write to a file or a pipe.
	freshBytesPerSecond  = 2e9
	outputBytesPerSecond = 1.5e9
)

// A Forecast is the size of a run. Only Targets and Characters are exact.
type Forecast struct {
	Targets, Characters int64
	Zeros, CPUSeconds   float64
	Workers             int64 // that would be busy
	Memory              int64
	WallSeconds         float64
	Refusal             error // set if a job does not fit into the budget
}

// forecast estimates the orders, and calibrates the time by a few seconds of real work.
func (r Runner) forecast(ctx context.Context, w Work) (Forecast, error) {
	var f Forecast
	budget := r.budget()
	load, err := sampler{forecastStrata, f.counter(), budget.fit, budget.need, budget.workers}.workload(ctx, w.outline())
	if err != nil {
		return Forecast{}, err
	}
	speed, err := calibrate(ctx, budget, load)
	if err != nil {
		return Forecast{}, err
	}
	var blocks, rows float64
	for _, s := range load.strata {
		cost := s.sample.Cost
		f.Zeros += s.scale * cost.Zeros
		f.CPUSeconds += s.seconds() * speed
		blocks += float64((s.end - s.first) * cost.Blocks)
		if rows += s.scale * cost.Zeros; s.sample.Kind().Units != nil {
			rows += s.scale * float64(s.sample.Kind().Units(s.sample))
		}
	}
	// Workers beyond the steps, or beyond what fits, would stand idle. So would those that outrun the output.
	jobs := max(min(int64(budget.workers), int64(blocks), budget.jobs/max(load.job, 1)), 1)
	f.Workers, f.Memory, f.Refusal = jobs, budget.totalFor(jobs*load.job), load.tooLarge
	if jobs == int64(blocks) {
		f.Workers = max(jobs, min(int64(budget.workers), int64(f.CPUSeconds/stepSeconds)))
	}
	f.CPUSeconds += float64(jobs*load.job) / freshBytesPerSecond
	f.WallSeconds = max(f.CPUSeconds/float64(f.Workers), rows*float64(w.RowBytes)/outputBytesPerSecond)
	if f.WallSeconds > 0 {
		f.Workers = min(f.Workers, int64(math.Ceil(f.CPUSeconds/f.WallSeconds)))
	}
	return f, nil
}

// counter returns a function that adds so many like orders to the exact totals, and returns their characters.
func (f *Forecast) counter() func(messages.Order, int) float64 {
	var last config.Target
	return func(order messages.Order, count int) float64 {
		characters, target := 1, config.Target{Modulus: order.Request.Modulus, Label: order.Request.Label}
		if target.Label == 0 {
			characters = numerics.CountCharacters(target.Modulus)
		}
		if target != last { // else it has further points
			f.Targets, f.Characters, last = f.Targets+1, f.Characters+int64(characters), target
		}
		return float64(characters * count)
	}
}
