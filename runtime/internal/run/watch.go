package run

import (
	"context"
	"log/slog"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/progress"
	"github.com/grh/grh/runtime/internal/store"
)

// watchEvery is also how long a run lasts before it shows any bars.
const watchEvery = 250 * time.Millisecond

// A watcher shows a run on standard error, and publishes it for 'grh status'.
type watcher struct {
	meter   *progress.Meter
	log     *slog.Logger
	console *progress.Console // nil for log lines
	state   *store.Store      // may be nil

	bars                *progress.Bars
	lineDue, publishDue time.Duration
}

// watch follows a run until stop is called.
func (r Runner) watch(ctx context.Context, meter *progress.Meter, state *store.Store) (stop func()) {
	w := &watcher{meter: meter, log: r.Log, state: state, lineDue: progress.NextLine(0)}
	if !r.Settings.Quiet && r.Settings.LogFormat == "text" {
		w.console = r.Console
	}
	done := make(chan struct{})
	var watching sync.WaitGroup
	watching.Go(func() {
		w.publish(meter.Report(time.Now()), false)
		w.follow(ctx, done)
		last := meter.Report(time.Now())
		w.publish(last, true)
		if w.console == nil && last.Elapsed >= progress.NextLine(0) {
			progress.Log(w.log, "ended", last)
		}
	})
	return func() {
		close(done)
		watching.Wait()
	}
}

func (w *watcher) follow(ctx context.Context, done <-chan struct{}) {
	ticker := time.NewTicker(watchEvery)
	defer ticker.Stop()
	for {
		select {
		case now := <-ticker.C:
			w.show(w.meter.Report(now))
		case <-ctx.Done():
			w.hideBars()
			select {
			case <-time.After(watchEvery):
				if exit.Interrupted(context.Cause(ctx)) {
					w.log.Info("stopping; Ctrl-C now drops the work since the last checkpoint")
				}
				<-done
			case <-done:
			}
			return
		case <-done:
			w.hideBars()
			return
		}
	}
}

func (w *watcher) show(report progress.Report) {
	switch {
	case w.bars != nil:
		w.bars.Update(report)
	case w.console != nil:
		w.bars = progress.NewBars(w.console, report)
	case report.Elapsed >= w.lineDue:
		progress.Log(w.log, "progress", report)
		w.lineDue = report.Elapsed + progress.NextLine(report.Elapsed)
	}
	if report.Elapsed >= w.publishDue {
		w.publish(report, false)
	}
}

func (w *watcher) hideBars() {
	if w.bars != nil {
		w.bars.Close()
	}
}

func (w *watcher) publish(report progress.Report, ended bool) {
	if w.state == nil {
		return
	}
	w.publishDue = report.Elapsed + min(max(report.Elapsed, time.Second), store.PublishEvery)
	err := w.state.Publish(store.Run{
		Command: strings.Join(os.Args[1:], " "), Started: w.meter.Start.UTC(), Ended: ended,
		Done: int64(report.Known + report.Done), Total: int64(report.Total),
		Rate: report.Rate, Unit: report.Unit, SecondsLeft: report.Left.Seconds(),
	})
	if err != nil {
		w.log.Warn("'grh status' will not show the rate of this run", "error", err)
		w.state = nil
	}
}
