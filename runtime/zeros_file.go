package runtime

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/grh/grh/config"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/run"
	"github.com/grh/grh/runtime/internal/zerolist"
)

// zerosToFile writes the rows that the file at path lacks.
func (a *app) zerosToFile(ctx context.Context, path string, settings config.Settings, targets config.Targets, columns []output.Column) error {
	command, err := zerolist.CommandOf(targets, settings, columns)
	if err != nil {
		return err
	}
	file, err := zerolist.Open(path, command)
	if err != nil {
		return err
	}
	defer exit.Saving()()
	log, at := a.logger(settings), file.Start()
	for _, gap := range at.Unresolved {
		log.Warn("unresolved in an earlier run", "label", gap.Label, "from", gap.From.String(), "to", gap.To.String())
	}
	if !file.Finished() {
		if file.Begun() || len(file.SpooledTargets()) > 0 {
			log.Info("resuming", "file", path, "rows", at.Rows)
		}
		at, err = a.fillFile(ctx, file, settings, targets, columns)
	}
	switch failure := file.Close(err == nil); {
	case failure != nil && (err == nil || exit.Interrupted(err)):
		return failure
	case exit.Interrupted(err):
		return fmt.Errorf("%w; the same command resumes %s", err, path)
	case err != nil:
		return err
	case len(at.Unresolved) > 0:
		return exit.Unresolved("%s has no rows in %s, listed above; nothing is claimed there", path, output.Counted(len(at.Unresolved), "unresolved interval"))
	}
	logComplete(log.With("file", path, "rows", at.Rows), file.Finished(), settings, targets)
	return nil
}

func (a *app) fillFile(ctx context.Context, file *zerolist.File, settings config.Settings, targets config.Targets, columns []output.Column) (zerolist.Position, error) {
	// No signal abandons a write to the file.
	p := a.printerTo(context.WithoutCancel(ctx), file, settings, columns)
	if file.Begun() {
		p.OmitHeader()
	}
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	defer file.SaveInBackground(settings.CheckpointEvery, fail)()

	queue := zerolist.NewQueue(ctx, p)
	orders, err := queue.Resume(file, run.TaskOrders(targets, settings, numerics.TaskZeros), settings.CheckpointEvery)
	if err == nil {
		err = a.listZeros(ctx, settings, orders, queue, &run.Totals{Log: a.logger(settings)})
	}
	if errors.Is(err, context.Canceled) && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	queue.Close()
	if err = p.Close(err, ""); err == nil {
		file.SetResumePoint(queue.Position()) // a list without targets has got its header only now
	}
	return queue.Position(), err
}

func logComplete(log *slog.Logger, already bool, settings config.Settings, targets config.Targets) {
	if settings.Slice.Count > 1 {
		log = log.With("holds", zerosOfSlice(settings, targets))
	}
	if already {
		log.Info("the list was already complete, and is left as it is")
	} else {
		log.Info("the list is complete")
	}
}
