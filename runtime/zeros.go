package runtime

import (
	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
)

func (a *app) zerosCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "zeros TARGET... --height T",
		Short: "List the zeros in a range, each in a proved interval",
		Long: `Enclose the ordinate of every zero with from < Im s ≤ height, by label and then
by index; index 1 is the lowest positive ordinate. Turing's method proves that
none is missing.

` + targetHelp + `

One character is printed as it is proved. The zeros of a whole modulus wait in a
temporary file, in TMPDIR, until the modulus is done.`,
		Example: `  grh zeros 5.2 --height 30
  grh zeros 1 --from 7005 --height 7006 --digits 30
  grh zeros 101 --height 50 --format csv`,
		RunE: a.zeros,
	}
	config.AddFlags(cmd.Flags(), "height", "from", "digits", "algorithm", "listen")
	return cmd
}

func (a *app) zeros(cmd *cobra.Command, args []string) error {
	settings, targets, err := a.input(cmd, args, numerics.MaxModulus)
	if err != nil {
		return err
	}
	if !settings.Given("height") {
		return badInput("zeros needs --height, such as --height 100")
	}
	shape := shapeOf(targets)
	boundWidth := shape.heightWidth(settings.Height) + settings.Digits + 3
	p := a.printer(cmd.Context(), settings,
		output.Column{Name: "label", Width: shape.labelWidth()},
		output.Column{Name: "index", Kind: output.Integer, Width: shape.heightWidth(settings.Height) + 1},
		output.Column{Name: "lower", Kind: output.Decimal, Width: boundWidth},
		output.Column{Name: "upper", Kind: output.Decimal, Width: boundWidth})
	sum, listings := totals{log: a.logger(settings)}, &listings{ctx: cmd.Context(), printer: p}
	defer listings.close()
	w := work{Orders: ordersOf(targets, settings.Shard, taskOrder(settings, numerics.TaskZeros)), Begin: listings.begin}
	err = a.compute(cmd.Context(), settings, w, func(result messages.Result) error {
		_, ok := sum.add(result)
		return listings.end(ok)
	})
	return sum.finish(p, err, "")
}
