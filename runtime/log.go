package runtime

import (
	"log/slog"

	"github.com/grh/grh/config"
)

// logger writes to standard error. --quiet leaves only warnings and errors.
func (a *app) logger(settings config.Settings) *slog.Logger {
	options := &slog.HandlerOptions{Level: slog.LevelInfo}
	if settings.Quiet {
		options.Level = slog.LevelWarn
	}
	if settings.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(a.stderr, options))
	}
	if a.console != nil { // somebody is watching, and needs no time of day
		options.ReplaceAttr = func(_ []string, attr slog.Attr) slog.Attr {
			if attr.Key == slog.TimeKey {
				return slog.Attr{}
			}
			return attr
		}
	}
	return slog.New(slog.NewTextHandler(a.stderr, options))
}
