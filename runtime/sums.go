package runtime

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/run"
)

func (a *app) sumsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sums TARGET... --height T",
		Short: "Enclose sums over the zeros of each character",
		Long: `For each character, count the zeros ρ = 1/2 + iγ with from < γ ≤ T, and enclose the
lowest γ and the sums of 1/γ, 1/|ρ| and 1/|ρ|². The list of zeros is proved
complete. A character with an unresolved interval gets no row.

--residues adds the sums of 1/|L′(ρ)|, 1/|ρ·L′(ρ)| and δ·|coth δρ|/|L′(ρ)|, where
δ = π/2T, and the least and greatest |L′(ρ)| with their ordinates.

--gaps adds the least and the greatest (γ′ − γ)·log(qγ/2π)/2π, for consecutive
ordinates γ < γ′ with qγ > 2π, and their γ.

The enclosures are what double precision gives, unless --digits is given. With
--residues, no sum is then wider than 10^-7 of itself. --midpoints implies
--digits 8; add --digits 0 for those of double precision.

Results and checkpoints are kept in the state directory. The same command resumes
an interrupted run, and joins stored ranges such as merged slices. Without
--residues, a greater height computes only the new part.

` + targetHelp,
		Example: `  grh sums 5 --height 1000
  grh sums 1 --height 1e4 --residues --format json
  grh sums 1 --height 1e5 --residues --slice 2/8
  grh sums zeta --height 1e4 --gaps
  grh sums 3.2 --from 100 --height 200 --digits 30`,
		RunE: a.sums,
	}
	config.AddFlags(cmd.Flags(), "height", "from", "residues", "gaps", "digits", "algorithm", "shard", "slice", "listen")
	return cmd
}

func (a *app) sums(cmd *cobra.Command, args []string) error {
	settings, targets, err := a.input(cmd, args, numerics.MaxModulus)
	if err != nil {
		return err
	}
	if err := completeSums(&settings); err != nil {
		return err
	}
	fields := slices.DeleteFunc(numerics.SumFields(settings.Residues, settings.Gaps), func(f numerics.SumField) bool { return !f.IsResult() })
	shape := run.ShapeOf(targets)
	columns := []output.Column{
		{Name: "label", Width: shape.LabelWidth()},
		{Name: "height", Kind: output.Decimal, Width: shape.HeightWidth(settings.Height)},
		{Name: "zeros", Kind: output.Integer},
	}
	for _, field := range fields {
		columns = append(columns, boundColumns(field.Name())...)
	}
	sliced := settings.Slice.Count > 1
	row := sumsRow{fields: fields, hasFrom: settings.Given("from") || sliced, hasCothHeight: settings.Residues && sliced}
	if row.hasFrom {
		columns = append(columns, output.Column{Name: "from", Kind: output.Decimal})
	}
	if row.hasCothHeight {
		columns = append(columns, output.Column{Name: "coth_height", Kind: output.Decimal})
	}
	p, sum := a.printer(cmd.Context(), settings, columns...), run.Totals{Log: a.logger(settings)}
	w := run.Work{Orders: run.TaskOrders(targets, settings, numerics.TaskSums), UseState: true, NeedCounts: true}
	err = a.runner(settings).Compute(cmd.Context(), w, func(result messages.Result) error {
		summary, ok := sum.Add(result)
		if !ok {
			return nil
		}
		return p.PrintRows(cmd.Context(), len(result.Sums), len(columns)*(16+settings.Digits), func(w *output.Writer, first, end int) error {
			return row.write(w, summary, result.Sums[first:end])
		})
	})
	return sum.Finish(p, err, "")
}

// completeSums leaves the digits to doubles, unless they are given or midpoints promise them.
func completeSums(settings *config.Settings) error {
	if !settings.Given("height") {
		return exit.BadInput("sums needs --height, such as --height 100")
	}
	if !settings.Given("digits") && !settings.Midpoints {
		settings.Digits = 0
	}
	return nil
}

// A sumsRow says which columns sums prints.
type sumsRow struct {
	fields                 []numerics.SumField
	hasFrom, hasCothHeight bool
}

func (r sumsRow) write(w *output.Writer, summary messages.Summary, sums []numerics.Sums) error {
	for i := range sums {
		s := &sums[i]
		w.Text(run.Label(summary.Modulus, s.Label)).Text(summary.Height.String()).Int(s.Zeros)
		for _, field := range r.fields {
			writeBounds(w, *field.In(s))
		}
		if r.hasFrom {
			w.Text(summary.From.String())
		}
		if r.hasCothHeight {
			w.Text(summary.CothHeight.String())
		}
		if err := w.End(); err != nil {
			return err
		}
	}
	return nil
}

func boundColumns(names ...string) []output.Column {
	var columns []output.Column
	for _, name := range names {
		columns = append(columns, output.Column{Name: name + "_lower", Kind: output.Decimal}, output.Column{Name: name + "_upper", Kind: output.Decimal})
	}
	return columns
}

func writeBounds(w *output.Writer, intervals ...numerics.Interval) *output.Writer {
	for _, interval := range intervals {
		w.Text(interval.Lower).Text(interval.Upper)
	}
	return w
}
