package runtime

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/grh/grh/runtime/internal/exchange"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/store"
)

func (a *app) mergeCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "merge FILE...",
		Short: "Add exported results to the state",
		Long: `Add the results in files from 'grh export' to the state. Merging a file again
changes nothing. If any line is damaged or has an impossible count (exit 2), or
does not add up with other lines and the state (exit 1), it is named and nothing
is merged. The file - is standard input, and any file may be compressed by gzip.

A checksum guards against accidents, not forgery: 'grh audit' recomputes results.`,
		Example: `  grh verify 3..30 --height 100 --shard 1/2 --state one
  grh verify 3..30 --height 100 --shard 2/2 --state two
  grh export --state one > one.jsonl
  grh export --state two > two.jsonl
  grh merge one.jsonl two.jsonl --state all`,
		Args: cobra.MinimumNArgs(1),
		RunE: a.merge,
	}
}

func (a *app) merge(cmd *cobra.Command, paths []string) (err error) {
	settings, err := a.stateSettings(cmd)
	if err != nil {
		return err
	}
	log := a.logger(settings)
	inbox, err := exchange.NewInbox(nearestDirectory(settings.State), settings.Memory)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, inbox.Close()) }()
	total := 0
	for _, path := range paths {
		read, err := untilSignal(cmd.Context(), func() (int, error) { return inbox.ReadFile(cmd.Context(), path) })
		switch {
		case errors.Is(err, exchange.ErrBadLine):
			return exit.BadInput("%w", err)
		case err != nil:
			return err
		case read == 0:
			log.Warn("the file holds no results", "file", path)
		}
		total += read
	}

	state, err := store.Open(settings.State, log)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, state.Close()) }()
	added, err := inbox.Merge(cmd.Context(), state)
	if err != nil {
		return err
	}
	return a.tell(settings, fmt.Sprintf("Added %s of the %s read; 'grh status' shows what is proved and what is missing.",
		output.Counted(added, "new record"), output.Counted(total, "line")), figure{"read", int64(total)}, figure{"added", int64(added)})
}

// nearestDirectory returns path or the closest directory above it that exists.
func nearestDirectory(path string) string {
	for {
		if info, err := os.Stat(path); err == nil && info.IsDir() || path == filepath.Dir(path) {
			return path
		}
		path = filepath.Dir(path)
	}
}
