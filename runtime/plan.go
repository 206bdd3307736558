package runtime

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/progress"
)

// planStrata keeps the sampling error of a plan under one percent.
const planStrata = 4096

func (a *app) planCommand() *cobra.Command {
	var central bool
	cmd := &cobra.Command{
		Use:   "plan TARGET...",
		Short: "Estimate the size, CPU time and memory of a run",
		Long: `Count the characters of the targets, and estimate the zeros, CPU time and memory
of 'grh verify' with the same flags. The time is calibrated by a few seconds of
real work on this machine. The state is not consulted.

` + targetHelp,
		Example: `  grh plan 3..1000 --height 1000
  grh plan 3..20000 --central --workers 64`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.plan(cmd, args, central) },
	}
	config.AddFlags(cmd.Flags(), "height", "from", "algorithm", "shard")
	cmd.Flags().BoolVar(&central, "central", false, "plan 'grh central' instead")
	return cmd
}

// A forecast is the answer of plan. Only targets and characters are exact.
type forecast struct {
	targets, characters int64
	zeros, seconds      float64
	blocks              float64
}

func (a *app) plan(cmd *cobra.Command, args []string, central bool) error {
	limit := uint64(numerics.MaxModulus)
	if central {
		limit = numerics.MaxCentralModulus
	}
	settings, targets, err := a.input(cmd, args, limit)
	if err != nil {
		return err
	}
	order := taskOrder(settings, numerics.TaskVerify)
	if central {
		order = centralOrder
	}
	budget, f := newBudget(settings), new(forecast)
	survey, err := surveyor{planStrata, f.count, budget.fit, budget.need}.survey(cmd.Context(), ordersOf(targets, settings.Shard, order))
	if err != nil {
		return err
	}
	speed, err := calibrate(cmd.Context(), budget, survey)
	if err != nil {
		return err
	}
	for _, s := range survey.strata {
		f.zeros += s.scale * s.sample.Cost.Zeros
		f.seconds += s.seconds() * speed
		f.blocks += float64(survey.stride * s.sample.Cost.Blocks)
	}
	if survey.tooLarge != nil {
		a.logger(settings).Warn("this run would be refused", "cause", survey.tooLarge)
	}
	return f.print(a.printer(cmd.Context(), settings, forecastColumns...), budget, survey.job)
}

// count adds an order to the exact totals, and returns its characters.
func (f *forecast) count(order messages.Order) float64 {
	characters := 1
	if order.Request.Label == 0 {
		characters = numerics.CountCharacters(order.Request.Modulus)
	}
	f.targets++
	f.characters += int64(characters)
	return float64(characters)
}

var forecastColumns = []output.Column{
	{Name: "targets", Kind: output.Integer},
	{Name: "characters", Kind: output.Integer},
	{Name: "zeros", Kind: output.Integer},
	{Name: "cpu_seconds", Kind: output.Integer},
	{Name: "workers", Kind: output.Integer},
	{Name: "wall_seconds", Kind: output.Integer},
	{Name: "memory_bytes", Kind: output.Integer},
}

func (f *forecast) print(p *printer, b budget, job int64) error {
	// Workers beyond the blocks, or beyond what fits, would stand idle.
	busy := max(min(int64(b.workers), int64(f.blocks), b.jobs/max(job, 1)), 1)
	memory, wall := b.totalFor(busy*job), f.seconds/float64(busy)
	hundredths := func(seconds float64) string { return strconv.FormatFloat(seconds, 'f', 2, 64) }
	err := p.print(func(w *output.Writer) error {
		return w.Int(f.targets).Int(f.characters).Text(strconv.FormatFloat(f.zeros, 'f', 0, 64)).
			Text(hundredths(f.seconds)).Int(busy).Text(hundredths(wall)).Int(memory).End()
	})
	size := counted(f.characters, "character")
	if f.zeros >= 1 {
		size += fmt.Sprintf(" with about %.3g zeros", f.zeros)
	}
	cpu := spoken(f.seconds) + " of CPU"
	if hours := f.seconds / 3600; hours >= 2 {
		cpu = counted(int64(math.Round(hours)), "core-hour")
	}
	return p.close(err, fmt.Sprintf("%s: about %s, or %s on %s, in %s of memory.",
		size, cpu, spoken(wall), counted(busy, "worker"), humanize.IBytes(uint64(memory))))
}

func spoken(seconds float64) string {
	const year = 365.25 * 24 * 3600
	if seconds > 2*year {
		return fmt.Sprintf("%.0f years", seconds/year)
	}
	return progress.Duration(time.Duration(seconds * float64(time.Second)))
}
