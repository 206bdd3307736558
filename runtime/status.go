package runtime

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/coverage"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/run"
	"github.com/grh/grh/runtime/internal/status"
	"github.com/grh/grh/runtime/internal/store"
)

func (a *app) statusCommand() *cobra.Command {
	var central, sums bool
	cmd := &cobra.Command{
		Use:   "status [TARGET...]",
		Short: "Show what the state proves, what is missing, and how a run is doing",
		Long: `Show the strongest statement that the state proves, its gaps and unresolved
cases, and the rate and time left of a run. It works while a run holds the
state, after a crash, and from another machine that shares the filesystem.

With targets it also lists those that are not yet proved from 0 to the height,
which is the paper's unless --height gives another, and exits 3 if there are any.
With --sums it gives the ranges that 'grh sums' would join, and those that it lacks.`,
		Example: `  grh verify 3..30 --height 100
  grh status
  grh status 3..30 --height 100 --format json
  grh sums 5 --height 100 --residues
  grh status 5 --sums --height 100 --residues`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.status(cmd, args, central, sums) },
	}
	config.AddFlags(cmd.Flags(), "height", "residues", "gaps", "digits")
	cmd.Flags().BoolVar(&sums, "sums", false, "measure the targets against the results of 'grh sums'")
	cmd.Flags().BoolVar(&central, "central", false, "measure the targets against the results of 'grh central'")
	return cmd
}

func (a *app) status(cmd *cobra.Command, args []string, central, sums bool) error {
	settings, err := a.stateSettings(cmd)
	if err != nil {
		return err
	}
	goal := status.Goal{Height: settings.Height, Central: central}
	switch typed := cmd.Flags().Changed; {
	case sums && central:
		return exit.BadInput("--sums and --central measure different results; give one")
	case !sums && (typed("residues") || typed("gaps") || typed("digits")):
		return exit.BadInput("--residues, --gaps and --digits say which sums to measure; add --sums")
	case len(args) > 0:
		if goal.Targets, err = a.targets(cmd, args, numerics.MaxCentralModulus); err != nil {
			return err
		}
	case central || sums || typed("height"):
		return exit.BadInput("--height, --sums and --central need targets to measure, as in 'grh status 3..300 --height 100'")
	}
	if sums {
		if err := completeSums(&settings); err != nil {
			return err
		}
		goal.Sums = run.TaskOrder(settings, numerics.TaskSums)
	}
	// The run is read first: if it has ended, the records are final.
	latest, _ := store.ReadRun(settings.State)
	return readState(settings, func(snapshot *store.Snapshot) error {
		proved, err := coverage.Of(snapshot.Summaries())
		if err != nil {
			return err
		}
		goal.Records = func(modulus uint64) (records []messages.Summary) {
			for s, failure := range snapshot.SummariesOf(messages.KindSums, modulus) {
				records, err = append(records, s), cmp.Or(err, failure)
			}
			return records
		}
		page := status.New(proved, latest, goal)
		if err != nil {
			return err
		}
		if err := page.Write(a.stdout, output.Format(settings.Format)); err != nil {
			return err
		}
		if page.Missing > 0 {
			return exit.Unresolved("not yet proved: %d of %s", page.Missing, output.Counted(goal.Targets.Len(), "target"))
		}
		return nil
	})
}
