package runtime

import (
	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
)

func (a *app) valueCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "value LABEL --t=T",
		Short: "Enclose L(1/2 + it) and Z(t) for one character",
		Long: `Enclose the real and imaginary parts of L(1/2 + it, χ), and the real function
Z(t), which has the same absolute value. T is an exact decimal of either sign.
LABEL is the Conrey label of a primitive character; 1.1 is the Riemann zeta
function. docs/commands.md gives the sign convention of Z.`,
		Example: `  grh value 5.2 --t=7.5
  grh value 1.1 --t=-100 --digits 40 --format json`,
		Args: cobra.ExactArgs(1),
		RunE: a.value,
	}
	config.AddFlags(cmd.Flags(), "t", "digits")
	return cmd
}

func (a *app) value(cmd *cobra.Command, args []string) error {
	settings, err := a.settings(cmd)
	if err != nil {
		return err
	}
	chi, err := numerics.ParseCharacter(args[0])
	if err != nil {
		return err
	}
	if !settings.Given("t") {
		return badInput("value needs --t, such as --t=7.5, or --t=0 for the centre")
	}
	value, err := numerics.Evaluate(cmd.Context(), chi, settings.T, settings.Digits)
	if err != nil {
		return err
	}
	columns := append([]output.Column{{Name: "label"}, {Name: "t", Kind: output.Decimal}}, boundColumns("re", "im", "z")...)
	w := output.New(a.stdout, output.Format(settings.Format), columns...)
	if err := writeBounds(w.Text(chi.String()).Text(settings.T.String()), value.Re, value.Im, value.Z).End(); err != nil {
		return err
	}
	return w.Flush()
}
