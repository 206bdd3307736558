package runtime

import (
	"fmt"
	goruntime "runtime"

	"github.com/spf13/cobra"

	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/version"
)

func (a *app) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version, and the vector kernels that this CPU gets",
		Example: `  grh version
  grh version --format json`,
		Args: cobra.NoArgs,
		RunE: a.version,
	}
}

func (a *app) version(cmd *cobra.Command, _ []string) error {
	settings, err := a.settings(cmd)
	if err != nil {
		return err
	}
	format, platform := output.Format(settings.Format), goruntime.GOOS+"/"+goruntime.GOARCH
	if format == output.Table {
		_, err = fmt.Fprintf(a.stdout, "grh %s (%s, %s, %s kernels)\n", version.String(), goruntime.Version(), platform, numerics.KernelSet())
		return err
	}
	w := output.New(a.stdout, format, output.Column{Name: "version"}, output.Column{Name: "go"}, output.Column{Name: "platform"}, output.Column{Name: "kernels"})
	if err := w.Text(version.String()).Text(goruntime.Version()).Text(platform).Text(numerics.KernelSet()).End(); err != nil {
		return err
	}
	return w.Flush()
}
