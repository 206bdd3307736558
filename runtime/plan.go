package runtime

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/progress"
	"github.com/grh/grh/runtime/internal/run"
)

// otherCommand holds the flags that plan something other than verify.
type otherCommand struct{ zeros, sums, central bool }

func (a *app) planCommand() *cobra.Command {
	var instead otherCommand
	cmd := &cobra.Command{
		Use:   "plan TARGET...",
		Short: "Estimate the size, CPU time and memory of a run",
		Long: `Count the characters of the targets, and estimate the zeros, CPU time and memory
of 'grh verify' with the same flags, or of any command that computes, typed after
'plan' as it would be run. The time is calibrated by a few seconds of
real work on this machine. The state is not consulted.

` + targetHelp,
		Example: `  grh plan 3..1000 --height 1000
  grh plan 1 --height 1e6 --slice 3/8
  grh plan sums 1 --height 1e6 --residues
  grh plan central 3..20000 --workers 64`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.planTargets(cmd, args, instead) },
	}
	config.AddFlags(cmd.Flags(), "height", "from", "algorithm", "shard", "slice", "residues", "digits")
	cmd.Args = cobra.ArbitraryArgs
	cmd.AddCommand(a.plannedCommands()...)
	cmd.Flags().BoolVar(&instead.zeros, "zeros", false, "plan 'grh zeros' instead, with --digits")
	cmd.Flags().BoolVar(&instead.sums, "sums", false, "plan 'grh sums' instead, with --residues and --digits")
	cmd.Flags().BoolVar(&instead.central, "central", false, "plan 'grh central' instead")
	return cmd
}

func (a *app) planTargets(cmd *cobra.Command, args []string, instead otherCommand) error {
	central, sums, zeros := instead.central, instead.sums, instead.zeros
	limit := uint64(numerics.MaxModulus)
	if central {
		limit = numerics.MaxCentralModulus
	}
	settings, targets, err := a.input(cmd, args, limit)
	if err != nil {
		return err
	}
	task := numerics.TaskVerify
	switch {
	case sums && central || zeros && (sums || central):
		return exit.BadInput("--zeros, --sums and --central plan different commands; give one")
	case sums:
		if err := completeSums(&settings); err != nil {
			return err
		}
		task = numerics.TaskSums
	case cmd.Flags().Changed("residues"):
		return exit.BadInput("--residues belongs to 'grh sums'; add --sums")
	case zeros && !settings.Given("height"):
		return exit.BadInput("--zeros needs --height, such as --height 100")
	case zeros:
		task = numerics.TaskZeros
	case cmd.Flags().Changed("digits"):
		return exit.BadInput("--digits belongs to 'grh zeros' and 'grh sums'; add --zeros or --sums")
	}
	order := run.TaskOrder(settings, task)
	if central {
		if settings.Slice.Count > 1 {
			return exit.BadInput("'grh central' has no range of t, so --slice cannot apply; use --shard")
		}
		order = run.CentralOrder
	}
	work := run.Work{Orders: run.Sliced(run.Orders(targets, settings.Shard, order), settings.Slice)}
	if zeros {
		work.RowBytes = zeroRowBytes(settings)
	}
	return a.planned(cmd, func() error { return a.runner(settings).Compute(cmd.Context(), work, nil) })
}

// errPlanned ends a command once its forecast is printed, before it concludes anything.
var errPlanned = errors.New("planned")

// plannedCommands returns the commands that compute, made to print their forecast in place of running.
func (a *app) plannedCommands() []*cobra.Command {
	commands := append(a.computingCommands(), a.auditCommand(), a.plotCommand())
	var convert func(*cobra.Command)
	convert = func(cmd *cobra.Command) {
		execute, examples := cmd.RunE, strings.Split(cmd.Example, "\n")
		own := slices.IndexFunc(examples, func(line string) bool { return strings.Contains(line, " "+cmd.Name()) })
		examples[own] = strings.Replace(examples[own], "grh ", "grh plan ", 1)
		cmd.Example, cmd.Long = strings.Join(examples[:own+1], "\n"), "Estimate the size, CPU time and memory of this command, and do none of its work."
		cmd.Short = "Plan 'grh " + cmd.Name() + "'"
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			return a.planned(cmd, func() error { return execute(cmd, args) })
		}
		for _, child := range cmd.Commands() {
			convert(child)
		}
	}
	for _, cmd := range commands {
		convert(cmd)
	}
	return commands
}

// planned runs a command as far as its work, and prints the forecast of that.
func (a *app) planned(cmd *cobra.Command, execute func() error) error {
	a.plan = func(settings config.Settings, w run.Work, f run.Forecast) error {
		if f.Refusal != nil {
			a.logger(settings).Warn("this run would be refused", "cause", f.Refusal)
		}
		return cmp.Or(printForecast(a.printer(cmd.Context(), settings, forecastColumns...), f, sliceOpening(settings.Slice, w.Orders)), errPlanned)
	}
	if err := execute(); !errors.Is(err, errPlanned) {
		return err
	}
	return nil
}

// sliceOpening starts the sentence about a slice.
func sliceOpening(part config.Slice, orders iter.Seq[messages.Order]) string {
	if part.Count <= 1 {
		return ""
	}
	opening := fmt.Sprintf("Slice %d/%d", part.Index, part.Count)
	if ends := run.EndsOf(orders); ends.Height.Sign() > 0 && !ends.FromVaries && !ends.HeightVaries {
		opening += fmt.Sprintf(", with %v < |Im s| ≤ %v,", ends.From, ends.Height)
	}
	return opening + " has "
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

func printForecast(p *output.Printer, f run.Forecast, opening string) error {
	wall := f.WallSeconds
	hundredths := func(seconds float64) string { return strconv.FormatFloat(seconds, 'f', 2, 64) }
	err := p.Print(func(w *output.Writer) error {
		return w.Int(f.Targets).Int(f.Characters).Text(strconv.FormatFloat(f.Zeros, 'f', 0, 64)).
			Text(hundredths(f.CPUSeconds)).Int(f.Workers).Text(hundredths(wall)).Int(f.Memory).End()
	})
	size := opening + output.Counted(f.Characters, "character")
	if f.Zeros >= 1 {
		size += fmt.Sprintf(" with about %.3g zeros", f.Zeros)
	}
	cpu := spoken(f.CPUSeconds) + " of CPU"
	if hours := f.CPUSeconds / 3600; hours >= 2 {
		cpu = output.Counted(int64(math.Round(hours)), "core-hour")
	}
	return p.Close(err, fmt.Sprintf("%s: about %s, or %s on %s, in %s of memory.",
		size, cpu, spoken(wall), output.Counted(f.Workers, "worker"), humanize.IBytes(uint64(f.Memory))))
}

func spoken(seconds float64) string {
	const year = 365.25 * 24 * 3600
	if seconds > 2*year {
		return fmt.Sprintf("%.0f years", seconds/year)
	}
	return progress.Duration(time.Duration(seconds * float64(time.Second)))
}
