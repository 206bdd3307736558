// Package runtime is the grh process: its commands, signals, state, output and
// progress display. Its whole API is [Main].
package runtime

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/grh/grh/actors"
	"github.com/grh/grh/config"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/heap"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/progress"
	"github.com/grh/grh/runtime/internal/run"
)

// app is what every command shares.
type app struct {
	stdout io.Writer // results
	stderr io.Writer // progress, logs and errors

	console *progress.Console // nil unless stderr is a terminal
	output  actors.Output     // lends the workers of a run to its printer

	// plan, if set, gets the forecast of a command in place of its run.
	plan func(config.Settings, run.Work, run.Forecast) error
}

// commands lists the commands in the order of the help page.
func (a *app) commands() []*cobra.Command {
	return append(a.computingCommands(),
		a.planCommand(),
		a.statusCommand(),
		a.exportCommand(),
		a.mergeCommand(),
		a.auditCommand(),
		a.repairCommand(),
		a.reportCommand(),
		a.plotCommand(),
		a.versionCommand(),
		a.completionCommand(),
	)
}

func (a *app) computingCommands() []*cobra.Command {
	return []*cobra.Command{a.verifyCommand(), a.centralCommand(), a.zerosCommand(), a.countCommand(), a.sumsCommand(), a.valueCommand(), a.characterCommand()}
}

// Main runs the command in [os.Args] and returns the exit code of the process.
func Main() int {
	heap.ShrinkStacks()
	output.WidenPipe(os.Stdout)
	console := progress.NewConsole(os.Stderr)
	a := &app{stdout: console.Share(os.Stdout), stderr: console.Share(os.Stderr), console: console}
	ctx, stop := exit.WatchSignals()
	defer stop()

	root := a.rootCommand()
	// Whatever cobra rejects before a command starts is bad input.
	started := false
	onStart(root, func() { started = true })
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !started {
		err = exit.BadInput("%w\nRun '%s --help' for usage.", err, cmd.CommandPath())
	}
	code, message := exit.Outcome(ctx, err)
	if message != "" {
		_, _ = fmt.Fprintln(a.stderr, "grh:", message) // nowhere is left to report a failure
	}
	return code
}

// runner computes for a command with these settings.
func (a *app) runner(settings config.Settings) run.Runner {
	r := run.Runner{Settings: settings, Log: a.logger(settings), Console: a.console, Output: &a.output}
	if a.plan != nil {
		r.Plan = func(w run.Work, f run.Forecast) error { return a.plan(settings, w, f) }
	}
	return r
}

// printer writes the rows of a command with these settings.
func (a *app) printer(ctx context.Context, settings config.Settings, columns ...output.Column) *output.Printer {
	return a.printerTo(ctx, a.stdout, settings, printed(settings, columns))
}

func (a *app) printerTo(ctx context.Context, dst io.Writer, settings config.Settings, columns []output.Column) *output.Printer {
	p := output.NewPrinter(ctx, dst, output.Format(settings.Format), columns...)
	p.Workers = output.Workers{Count: settings.Workers, Each: a.output.Each}
	return p
}

// printed returns the columns as these settings have them printed.
func printed(settings config.Settings, columns []output.Column) []output.Column {
	if settings.Midpoints {
		return output.Midpoints(columns, settings.Digits)
	}
	return columns
}

func (a *app) rootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "grh",
		Short: "Prove the generalised Riemann hypothesis for Dirichlet L-functions, up to a height",
		Example: `  grh verify 3..300 --height 100
  grh zeros 5.2 --height 30`,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	config.AddCommonFlags(root.PersistentFlags())
	addProfileFlag(root.PersistentFlags())
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.AddCommand(a.commands()...)
	completeFlags(root)
	return root
}

// onStart makes cmd and the commands below it call notify before they run.
func onStart(cmd *cobra.Command, notify func()) {
	if execute := cmd.RunE; execute != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			notify()
			return profiled(cmd.Flags(), func() error { return execute(cmd, args) })
		}
	}
	for _, child := range cmd.Commands() {
		onStart(child, notify)
	}
}
