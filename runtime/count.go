package runtime

import (
	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/run"
)

func (a *app) countCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "count TARGET... --height T",
		Short: "Count the zeros up to a height, exactly, without visiting them",
		Long: `For each character, give the exact number of zeros in the critical strip with
0 < Im s ≤ T, with multiplicity. It comes from Turing's method near T and near
the real axis, so it does not say that those zeros lie on the critical line:
'grh verify' proves that. A character that is unresolved gets no row.

` + targetHelp,
		Example: `  grh count zeta --height 545439823.215
  grh count 101 --height 1e6 --format csv`,
		RunE: a.count,
	}
	config.AddFlags(cmd.Flags(), "height", "algorithm", "shard", "listen")
	return cmd
}

func (a *app) count(cmd *cobra.Command, args []string) error {
	settings, targets, err := a.input(cmd, args, numerics.MaxModulus)
	if err != nil {
		return err
	}
	if !settings.Given("height") {
		return exit.BadInput("count needs --height, such as --height 1e6")
	}
	shape := run.ShapeOf(targets)
	heightWidth := shape.HeightWidth(settings.Height)
	p := a.printer(cmd.Context(), settings,
		output.Column{Name: "label", Width: shape.LabelWidth()},
		output.Column{Name: "height", Kind: output.Decimal, Width: heightWidth},
		output.Column{Name: "zeros", Kind: output.Integer, Width: heightWidth + 1})
	sum := run.Totals{Log: a.logger(settings)}
	w := run.Work{Orders: run.Orders(targets, settings.Shard, run.TaskOrder(settings, numerics.TaskCount))}
	err = a.runner(settings).Compute(cmd.Context(), w, func(result messages.Result) error {
		summary, ok := sum.Add(result)
		if !ok {
			return nil
		}
		return p.PrintRows(cmd.Context(), len(result.Counts), 32, func(w *output.Writer, first, end int) error {
			return writeCounts(w, summary, result.Counts[first:end])
		})
	})
	return sum.Finish(p, err, "")
}

func writeCounts(w *output.Writer, summary messages.Summary, counts []numerics.ZeroCount) error {
	for _, count := range counts {
		if err := w.Text(run.Label(summary.Modulus, count.Label)).Text(summary.Height.String()).Int(count.Zeros).End(); err != nil {
			return err
		}
	}
	return nil
}
