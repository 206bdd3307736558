package runtime

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/chart"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/run"
)

// plotDigits is finer than any picture.
const plotDigits = 8

func (a *app) plotCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plot z|spacings|lowest",
		Short: "Draw Z(t), the gaps between zeros or the lowest zeros",
		Long: `Draw a picture as SVG or PNG, by the extension of --output. The zeros in it are
proved; the curves are only drawn. No state is read or written.`,
		Example: `  grh plot z 59.9 --from 10 --height 20 --output z.svg
  grh plot lowest 1009 --output lowest.png`,
		Args: cobra.ArbitraryArgs,
		RunE: func(*cobra.Command, []string) error {
			return exit.BadInput("name a picture: grh plot z, grh plot spacings or grh plot lowest; see 'grh plot --help'")
		},
	}
	cmd.AddCommand(a.plotZCommand(), a.plotSpacingsCommand(), a.plotLowestCommand())
	return cmd
}

// A drawing computes what a picture shows.
type drawing func(context.Context, config.Settings, config.Targets) (chart.Figure, error)

// picture completes cmd with the named flags, --output, and a run of draw.
func (a *app) picture(cmd *cobra.Command, draw drawing, flags ...string) *cobra.Command {
	config.AddFlags(cmd.Flags(), append(flags, "listen")...)
	path := cmd.Flags().StringP("output", "o", cmd.Name()+".svg", "write the picture to `FILE`, which ends in .svg or .png")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		settings, targets, err := a.input(cmd, args, numerics.MaxModulus)
		if err != nil {
			return err
		}
		format, ok := chart.FormatOf(*path)
		if !ok {
			return exit.BadInput("--output %q must end in .svg or .png", *path)
		}
		if err := output.CheckFile(*path); err != nil {
			return err
		}
		settings.Digits = plotDigits
		figure, err := draw(cmd.Context(), settings, targets)
		if err != nil {
			return err
		}
		image, err := figure.Encode(format)
		if err != nil {
			return err
		}
		return a.writeOutput(settings, *path, image)
	}
	return cmd
}

// complete refuses a result with zeros missing, which would mislead in a picture.
func complete(result messages.Result) error {
	if gaps := result.Statement.Unresolved; result.Err == nil && len(gaps) > 0 {
		return exit.Unresolved("no picture was drawn, as %s is unresolved between heights %v and %v",
			run.Label(result.Order.Request.Modulus, gaps[0].Label), gaps[0].From, gaps[0].To)
	}
	return result.Err
}

// targetsInTitle names the targets in a title.
func targetsInTitle(targets config.Targets) string {
	const longest = 30
	text := targets.String()
	switch shape := run.ShapeOf(targets); {
	case len(text) > longest:
		return output.Counted(targets.Len(), "target")
	case text == "1" || text == "1.1":
		return "the Riemann zeta function"
	case shape.Moduli && shape.Labels:
		return text
	case shape.Moduli:
		return "the characters modulo " + text
	case targets.Len() > 1:
		return "the characters " + text
	default:
		return "the character " + text
	}
}

// rangeInTitle names the heights in a title.
func rangeInTitle(settings config.Settings) string {
	if settings.Height.IsPaper() {
		return fmt.Sprintf("from %v to Platt's height", settings.From)
	}
	return fmt.Sprintf("%v < t ≤ %v", settings.From, settings.Height)
}

// writeOutput saves a finished picture or page, and says so.
func (a *app) writeOutput(settings config.Settings, path string, content []byte) error {
	if err := os.WriteFile(path, content, 0o666); err != nil {
		return fmt.Errorf("saving the output: %w", err)
	}
	a.logger(settings).Info("wrote", "file", path)
	return nil
}
