package runtime

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/run"
)

func (a *app) centralCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "central TARGET...",
		Short: "Prove that L(1/2) is not zero",
		Long: `Prove that L(1/2, χ) ≠ 0, and enclose the least |L(1/2, χ)| of each target and
of the whole run.

` + targetHelp + `

Results are kept in the state directory, and the same command resumes an
interrupted run.`,
		Example: `  grh central 3..1000
  grh central 1000003.405357 --format json`,
		RunE: a.central,
	}
	config.AddFlags(cmd.Flags(), "shard", "listen")
	return cmd
}

func (a *app) central(cmd *cobra.Command, args []string) error {
	settings, targets, err := a.input(cmd, args, numerics.MaxCentralModulus)
	if err != nil {
		return err
	}
	settings.Digits = output.NoDigits
	shape := run.ShapeOf(targets)
	p := a.printer(cmd.Context(), settings,
		output.Column{Name: "modulus", Kind: output.Integer, Width: shape.Digits},
		output.Column{Name: "characters", Kind: output.Integer},
		output.Column{Name: "status"},
		output.Column{Name: "smallest_label", Width: shape.LabelWidth()},
		output.Column{Name: "smallest_lower", Kind: output.Decimal},
		output.Column{Name: "smallest_upper", Kind: output.Decimal})
	sum := run.Totals{Log: a.logger(settings), Shape: shape}
	var least leastValue
	w := run.Work{Orders: run.Orders(targets, settings.Shard, run.CentralOrder), UseState: true}
	err = a.runner(settings).Compute(cmd.Context(), w, func(result messages.Result) error {
		s, ok := sum.Add(result)
		if !ok {
			return nil
		}
		label := ""
		if s.Characters > 0 {
			label = run.Label(s.Modulus, s.SmallestLabel)
		}
		if s.Characters > 0 && len(s.Unresolved) == 0 {
			least.offer(label, s.Smallest)
		}
		return p.Print(func(w *output.Writer) error {
			return w.Uint(s.Modulus).Int(int64(s.Characters)).Text(s.Status()).Text(label).Text(s.Smallest.Lower).Text(s.Smallest.Upper).End()
		})
	})
	conclusion := "No character is proved to have L(1/2) ≠ 0."
	if least.label != "" {
		conclusion = fmt.Sprintf("Proved for %s (%s): L(1/2) ≠ 0. The least |L(1/2)| lies in [%s, %s], at %s.",
			sum.Scope(targets, settings.Shard, "nonzero"), output.Counted(sum.Characters, "character"), least.Lower, least.Upper, least.label)
		if err == nil && output.Format(settings.Format) != output.Table {
			sum.Log.Info("least |L(1/2)|", "label", least.label, "lower", least.Lower, "upper", least.Upper)
		}
	} else if sum.AllProved() {
		conclusion = sum.NothingToProve()
	}
	return sum.Finish(p, err, conclusion)
}

// leastValue encloses the least of many enclosed numbers. Its label is that of
// the least upper bound, so that character's value lies in the interval too.
type leastValue struct {
	numerics.Interval
	label string
}

func (l *leastValue) offer(label string, value numerics.Interval) {
	first := l.label == ""
	if first || isBelow(value.Lower, l.Lower) {
		l.Lower = value.Lower
	}
	if first || isBelow(value.Upper, l.Upper) {
		l.Upper, l.label = value.Upper, label
	}
}

// isBelow compares two bounds exactly. Doubles that differ already give the order.
func isBelow(x, y string) bool {
	a, _ := strconv.ParseFloat(x, 64) // a bound is always a decimal
	b, _ := strconv.ParseFloat(y, 64)
	if a != b {
		return a < b
	}
	c, _ := numerics.ParseDecimal(x)
	d, _ := numerics.ParseDecimal(y)
	return c.Cmp(d) < 0
}
