package runtime

import (
	"context"
	"fmt"
	"iter"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/run"
	"github.com/grh/grh/runtime/internal/shard"
	"github.com/grh/grh/runtime/internal/zerolist"
)

func (a *app) zerosCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "zeros TARGET... (--height T | --first N | --index A..B)",
		Short: "List zeros by height or by number, each in a proved interval",
		Long: `Enclose the ordinate of every zero with from < Im s ≤ height, by label and then
by index; index 1 is the lowest positive ordinate. Turing's method proves that
none is missing.

--first and --index pick the zeros of each character by number instead, at any
height, without visiting those below.

--derivative adds the real and imaginary parts of L′(ρ), to the same digits.

` + targetHelp + `

One character is printed as it is proved. The zeros of a whole modulus wait in a
temporary file, in TMPDIR, until the modulus is done.

With --output the same command resumes the list, however it was stopped. It keeps
FILE.resume beside it, and the zeros that wait in FILE.spool.`,
		Example: `  grh zeros 5.2 --height 30
  grh zeros 1 --from 7005 --height 7006 --digits 30
  grh zeros 101 --first 3
  grh zeros 5.2 --index 1e6
  grh zeros 1 --first 5 --derivative --digits 20
  grh zeros 101 --height 50 --format csv
  grh zeros 1 --height 1e4 --slice 2/8 --format csv --output zeros-2.csv`,
		RunE: a.zeros,
	}
	config.AddFlags(cmd.Flags(), "height", "from", "first", "index", "digits", "algorithm", "shard", "slice", "listen")
	cmd.Flags().Bool("derivative", false, "enclose L′(ρ) at each zero too")
	cmd.Flags().StringP("output", "o", "", "write the rows to `FILE`, which the same command resumes")
	return cmd
}

func (a *app) zeros(cmd *cobra.Command, args []string) error {
	settings, targets, err := a.input(cmd, args, numerics.MaxModulus)
	if err != nil {
		return err
	}
	shape := run.ShapeOf(targets)
	wholeWidth := shape.HeightWidth(settings.Height)
	indexWidth := wholeWidth + 1
	if last := settings.Indices.Last; last > 0 {
		wholeWidth, indexWidth = shape.OrdinateWidth(settings.Indices), len(strconv.FormatInt(last, 10))
	} else if !settings.Given("height") {
		return exit.BadInput("zeros needs --height, --first or --index, such as --height 100, --first 10 or --index 1e6")
	}
	boundWidth := wholeWidth + settings.Digits + 3
	columns := []output.Column{
		{Name: "label", Width: shape.LabelWidth()},
		{Name: "index", Kind: output.Integer, Width: indexWidth},
		{Name: "lower", Kind: output.Decimal, Width: boundWidth},
		{Name: "upper", Kind: output.Decimal, Width: boundWidth},
	}
	if settings.LastDerivative > 0 {
		return exit.BadInput("zeros gives only the first derivative, not a range; 'grh value' gives the others")
	}
	if settings.Derivative > 1 {
		return exit.BadInput("zeros gives only the first derivative, not that of order %d; 'grh value' gives the others", settings.Derivative)
	} else if settings.Derivative == 1 {
		for _, column := range boundColumns("deriv_re", "deriv_im") {
			column.Width = settings.Digits + len("-99.00")
			columns = append(columns, column)
		}
	}
	if flag := cmd.Flag("output"); flag.Changed && a.plan == nil {
		return a.zerosToFile(cmd.Context(), flag.Value.String(), settings, targets, printed(settings, columns))
	}
	p := a.printer(cmd.Context(), settings, columns...)
	sum, queue := run.Totals{Log: a.logger(settings)}, zerolist.NewQueue(cmd.Context(), p)
	defer queue.Close()
	err = a.listZeros(cmd.Context(), settings, run.TaskOrders(targets, settings, numerics.TaskZeros), queue, &sum)
	var conclusion string
	if settings.Slice.Count > 1 && sum.AllProved() {
		conclusion = fmt.Sprintf("Listed for %s: %s.", run.SliceOf(settings.Slice, sum.Scope(targets, settings.Shard, "")), zerosOfSlice(settings, targets))
	}
	return sum.Finish(p, err, conclusion)
}

func (a *app) listZeros(ctx context.Context, settings config.Settings, orders iter.Seq[messages.Order], queue *zerolist.Queue, sum *run.Totals) error {
	return a.runner(settings).Compute(ctx, run.Work{Orders: orders, Begin: queue.Begin, RowBytes: zeroRowBytes(settings)}, func(result messages.Result) error {
		sum.Add(result)
		return queue.End(result)
	})
}

// zerosOfSlice says what a slice holds, as its rows do not.
func zerosOfSlice(settings config.Settings, targets config.Targets) string {
	switch ends := run.EndsOf(run.TaskOrders(targets, settings, numerics.TaskZeros)); {
	case ends.Height.Sign() == 0:
		return "nothing, as this part of the run is empty"
	case settings.Indices.Last > 0:
		own := shard.ZeroIndices(settings.Slice, settings.Indices)
		return fmt.Sprintf("zeros number %d to %d", own.First, own.Last)
	case ends.FromVaries || ends.HeightVaries:
		return "every zero in that part of each target's range"
	default:
		return fmt.Sprintf("every zero with %v < Im s ≤ %v", ends.From, ends.Height)
	}
}

func zeroRowBytes(settings config.Settings) int {
	return 36 + 2*settings.Digits + settings.Derivative*4*(settings.Digits+7)
}
