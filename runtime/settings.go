package runtime

import (
	"log/slog"
	"os"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
)

// settings reads the flags of a command, the environment and the settings file.
func (*app) settings(cmd *cobra.Command) (config.Settings, error) {
	return config.Load(cmd.Flags(), os.Environ())
}

// input reads the settings and the targets of a computing command.
func (a *app) input(cmd *cobra.Command, args []string, maxModulus uint64) (config.Settings, config.Targets, error) {
	settings, err := a.settings(cmd)
	if err != nil {
		return config.Settings{}, config.Targets{}, err
	}
	targets, err := config.ParseTargets(args, maxModulus)
	return settings, targets, err
}

// logger writes to standard error. --quiet leaves only warnings and errors.
func (a *app) logger(settings config.Settings) *slog.Logger {
	options := &slog.HandlerOptions{Level: slog.LevelInfo}
	if settings.Quiet {
		options.Level = slog.LevelWarn
	}
	if settings.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(a.stderr, options))
	}
	return slog.New(slog.NewTextHandler(a.stderr, options))
}
