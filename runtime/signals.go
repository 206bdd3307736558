package runtime

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"golang.org/x/sys/unix"
)

// interruption is the cause of a context that a signal cancelled.
type interruption struct{ signal syscall.Signal }

func (i interruption) Error() string { return "interrupted by " + unix.SignalName(i.signal) }
func (i interruption) code() int     { return exitSignal + int(i.signal) }

// watchSignals returns a context that the first SIGINT, SIGTERM or SIGHUP
// cancels. After that a SIGINT ends the process at once. The others do not,
// since schedulers and dying terminals send them several times.
func watchSignals(stderr io.Writer) (ctx context.Context, stop func()) {
	// A write to a closed pipe must fail rather than kill, so that progress is saved.
	signal.Ignore(syscall.SIGPIPE)

	signals := make(chan os.Signal, 4)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // nohup means what it says
		signal.Notify(signals, syscall.SIGHUP)
	}

	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		for received := range signals {
			number, _ := received.(syscall.Signal)
			if ctx.Err() != nil && number == syscall.SIGINT {
				_, _ = fmt.Fprintln(stderr, "grh: interrupted again; work since the last checkpoint is dropped")
				os.Exit(interruption{number}.code())
			}
			cancel(interruption{number})
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		close(signals)
		cancel(nil)
	}
}
