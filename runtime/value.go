package runtime

import (
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/run"
)

func (a *app) valueCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "value TARGET... (--s=S | --t=T)",
		Short: "Enclose L(s) and its derivatives, or L(1/2 + it) and Z(t)",
		Long: `Enclose the real and imaginary parts of L(s, χ), or of a derivative in s, for
each character and point. S is exact, such as 2, 0.4+453i or 1/2+14i, with
|Re s| ≤ 1000. --s and --t may be repeated, and take a range A..B with --step.
With --imprimitive, L is Σ χ(n)·n^−s, which has no Euler factor at a prime of q.

` + targetHelp + `

--t alone gives L(1/2 + it, χ) and the real function Z(t), which has the same
absolute value. With parity a and root number W, where −π < arg W ≤ π,

  Z(t) = exp(iϑ(t) − i·arg(W)/2) · L(1/2 + it, χ),
  ϑ(t) = (t/2)·log(q/π) + Im log Γ((1/2 + a + it)/2).`,
		Example: `  grh value zeta --s 0.4+453i
  grh value 5.2 --t=7.5
  grh value 1.1 --t=-100 --digits 40 --format json
  grh value zeta --t 0..30 --step 0.5
  grh value 101 --s 1 --log-derivative 1 --format csv
  grh value zeta --s 1 --deflate --derivative 0..3`,
		RunE: a.value,
	}
	config.AddFlags(cmd.Flags(), "s", "t", "step", "derivative", "log-derivative", "deflate", "imprimitive", "digits", "shard", "listen")
	return cmd
}

func (a *app) value(cmd *cobra.Command, args []string) error {
	settings, targets, err := a.input(cmd, args, numerics.MaxModulus)
	if err != nil {
		return err
	}
	request, err := valueRequest(cmd, settings)
	if err != nil {
		return err
	}
	// A file that serves a long run too must not keep one value from being printed.
	if targets.Len() == 1 && !cmd.Flags().Changed("shard") && !cmd.Flags().Changed("listen") {
		settings.Shard, settings.Listen = config.Shard{}, ""
	}
	widths := pointWidths(request.Points)
	columns := []output.Column{{Name: "label"}, {Name: "t", Kind: output.Decimal, Width: widths[1]}}
	if request.Z {
		columns = append(columns, boundColumns("re", "im", "z")...)
	} else {
		columns = slices.Insert(columns, 1, output.Column{Name: "sigma", Kind: output.Decimal, Width: widths[0]})
		columns = append(append(columns, output.Column{Name: "derivative", Kind: output.Integer}), boundColumns("re", "im")...)
	}
	return a.printValues(cmd, settings, targets, request, columns, func(w *output.Writer, modulus uint64, row numerics.ValueRow) error {
		sigma, t := row.S.Parts()
		var buffer [24]byte // spares each of millions of rows an allocation
		label := strconv.AppendUint(append(strconv.AppendUint(buffer[:0], modulus, 10), '.'), row.Label, 10)
		if w.Text(string(label)); request.Z {
			return writeBounds(w.Text(t), row.Re, row.Im, row.Z).End()
		}
		return writeBounds(w.Text(sigma).Text(t).Text(strconv.Itoa(row.Derivative)), row.Re, row.Im).End()
	})
}

// valueRequest is the request of every target.
func valueRequest(cmd *cobra.Command, settings config.Settings) (r numerics.ValueRequest, err error) {
	points, onLine, err := settings.Points()
	if err != nil {
		return r, err
	}
	// Points on the command line replace those of the file and the variables.
	typed := cmd.Flags().Changed
	switch {
	case typed("s") && !typed("t"):
		onLine = nil
	case typed("t") && !typed("s"):
		points = nil
	}
	r = numerics.ValueRequest{
		Points: append(points, onLine...), Derivative: settings.Derivative, LastDerivative: settings.LastDerivative,
		Digits: settings.Digits, Deflate: settings.Deflate, Imprimitive: settings.Imprimitive,
	}
	// So does a derivative of either kind.
	if r.Log = settings.LogDerivative[0] > 0 && !typed("derivative"); r.Log {
		r.Derivative, r.LastDerivative = settings.LogDerivative[0], settings.LogDerivative[1]
	}
	r.Z = len(points) == 0 && r.Derivative+r.LastDerivative == 0 && !typed("derivative") && !r.Deflate && !r.Imprimitive
	switch {
	case settings.Given("derivative") && settings.Given("log-derivative") && typed("derivative") == typed("log-derivative"):
		return r, exit.BadInput("--derivative and --log-derivative would share their fields: give one of them")
	case len(r.Points) == 0:
		return r, exit.BadInput("value needs --t or --s, such as --t=7.5, --t=0 for the centre, or --s=0.4+453i")
	case typed("step") && !slices.ContainsFunc(r.Points, func(p numerics.Progression) bool { return p.Step != numerics.Point{} }):
		return r, exit.BadInput("--step needs a range, such as --t 0..100")
	}
	return r, nil
}

// pointWidths allows for σ and t at both ends of each progression.
func pointWidths(points []numerics.Progression) (widths [2]int) {
	for _, p := range points {
		for _, k := range []int{0, 1, p.Count - 2, p.Count - 1} {
			sigma, t := p.At(min(max(k, 0), p.Count-1)).Parts()
			widths = [2]int{max(widths[0], len(sigma)), max(widths[1], len(t))}
		}
	}
	return widths
}

// printValues fills in a request for each target on the actors, and prints its rows.
func (a *app) printValues(cmd *cobra.Command, settings config.Settings, targets config.Targets, request numerics.ValueRequest,
	columns []output.Column, write func(w *output.Writer, modulus uint64, row numerics.ValueRow) error,
) error {
	ctx, sum := cmd.Context(), run.Totals{Log: a.logger(settings)}
	if shape := run.ShapeOf(targets); shape.Moduli && shape.Digits > 2 || targets.Len() > 1 {
		columns[0].Width = shape.LabelWidth()
	}
	p := a.printer(ctx, settings, columns...)
	work := run.ValueWork(targets, settings.Shard, request)
	err := a.runner(settings).Compute(ctx, work, func(result messages.Result) error {
		if _, ok := sum.Add(result); !ok {
			return nil
		}
		rowBytes := (60 + 6*request.Digits) * max(len(settings.At), 1)
		return p.PrintRows(ctx, result.Values.Len(), rowBytes, func(w *output.Writer, first, end int) error {
			for row := range result.Values.Rows(first, end) {
				if err := write(w, result.Order.Request.Modulus, row); err != nil {
					return err
				}
			}
			return nil
		})
	})
	return sum.Finish(p, err, "")
}
