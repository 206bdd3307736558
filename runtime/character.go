package runtime

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/run"
)

// rootDigits is the default of --digits for a root number.
const rootDigits = 15

func (a *app) characterCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "character TARGET...",
		Short: "Say which character a label is",
		Long: `Give the parity, order and conjugate of each character, its discriminant if it
is real, and its root number W = τ(χ)/(i^a·√q). With --at N, give also χ(N) as
an exact fraction x of a turn: χ(N) = exp(2πix), and x is empty where χ(N) = 0.

Other systems number characters differently, so compare a few values.

` + targetHelp,
		Example: `  grh character 5 --at 2
  grh character d=-163 --at 1..10 --format json`,
		RunE: a.character,
	}
	config.AddFlags(cmd.Flags(), "at", "digits", "shard", "listen")
	cmd.Flags().Lookup("digits").DefValue = strconv.Itoa(rootDigits)
	return cmd
}

func (a *app) character(cmd *cobra.Command, args []string) error {
	settings, targets, err := a.input(cmd, args, numerics.MaxModulus)
	if err != nil {
		return err
	}
	if !settings.Given("digits") {
		settings.Digits = rootDigits
	}
	request := numerics.ValueRequest{Root: true, Digits: settings.Digits}
	columns := append([]output.Column{
		{Name: "label"}, {Name: "parity"}, {Name: "order", Kind: output.Integer},
		{Name: "conjugate"}, {Name: "discriminant", Kind: output.Integer},
	}, boundColumns("root_re", "root_im")...)
	if len(settings.At) > 0 {
		columns = append(columns, output.Column{Name: "at", Kind: output.Integer}, output.Column{Name: "turn"})
	}
	return a.printValues(cmd, settings, targets, request, columns, func(w *output.Writer, modulus uint64, row numerics.ValueRow) error {
		chi, err := numerics.NewCharacter(modulus, row.Label)
		if err != nil {
			return err
		}
		if len(settings.At) == 0 {
			return writeCharacter(w, chi, row.Value).End()
		}
		for _, n := range settings.At {
			turn := ""
			if x := chi.Turn(n); x != nil {
				turn = x.RatString()
			}
			if err := writeCharacter(w, chi, row.Value).Int(n).Text(turn).End(); err != nil {
				return err
			}
		}
		return nil
	})
}

func writeCharacter(w *output.Writer, chi numerics.Character, root numerics.Value) *output.Writer {
	discriminant := ""
	if d := chi.Discriminant(); d != 0 {
		discriminant = strconv.FormatInt(d, 10)
	}
	w.Text(chi.String()).Text([...]string{"even", "odd"}[chi.Parity()]).Uint(chi.Order())
	w.Text(run.Label(chi.Modulus(), chi.Conjugate().Label())).Text(discriminant)
	return writeBounds(w, root.Re, root.Im)
}
