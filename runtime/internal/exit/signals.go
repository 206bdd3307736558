package exit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// interruption is the cause of a context that a signal cancelled.
type interruption struct{ signal syscall.Signal }

func (i interruption) Error() string { return "interrupted by " + unix.SignalName(i.signal) }
func (i interruption) code() int     { return codeSignal + int(i.signal) }

// Interrupted reports whether a signal caused err.
func Interrupted(err error) bool {
	_, ok := errors.AsType[interruption](err)
	return ok
}

const (
	// echo is how soon a signal counts as a copy of the first: timeout(1) signals
	// both its child and their group.
	echo = 20 * time.Millisecond

	// A signal ends the process after so long, whatever it is waiting for. The
	// longer time is just under the 30 s after which Slurm and Kubernetes kill.
	patience       = 3 * time.Second
	savingPatience = 25 * time.Second
)

// saving counts the runs that have progress to save.
var saving atomic.Int32

// Saving makes a signal wait longer for the process, until done is called.
func Saving() (done func()) {
	saving.Add(1)
	return func() { saving.Add(-1) }
}

// WatchSignals returns a context that the first SIGINT, SIGTERM or SIGHUP
// cancels, and ends the process if that does not. A second SIGINT ends it at
// once. The others do not, since schedulers and dying terminals send them
// several times. From now on a crash ends the process with SIGABRT.
func WatchSignals() (ctx context.Context, stop func()) {
	abortOnCrash()

	// A write to a closed pipe must fail rather than kill, so that progress is saved.
	signal.Ignore(syscall.SIGPIPE)

	signals := make(chan os.Signal, 4)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // nohup means what it says
		signal.Notify(signals, syscall.SIGHUP)
	}

	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		if code, overdue := handleSignals(signals, cancel, os.Stderr); overdue {
			os.Exit(code)
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		close(signals)
		cancel(nil)
	}
}

// handleSignals passes on the first signal, and returns when the process must end or signals is closed.
func handleSignals(signals <-chan os.Signal, cancel context.CancelCauseFunc, stderr io.Writer) (code int, overdue bool) {
	received, open := <-signals
	if !open {
		return 0, false
	}
	number, _ := received.(syscall.Signal)
	first, began := interruption{number}, time.Now()
	wait, lastWords := patience, first.Error()
	if saving.Load() > 0 {
		wait = savingPatience
		lastWords += fmt.Sprintf(", and unable to stop in %v; the work since the last checkpoint may be lost", wait)
	}
	cancel(first)
	for deadline := time.After(wait); ; {
		select {
		case received, open = <-signals:
			if !open {
				return 0, false
			} else if received == syscall.SIGINT && time.Since(began) > echo {
				return interruption{syscall.SIGINT}.code(), true
			}
		case <-deadline:
			tryToSay(stderr, lastWords)
			return first.code(), true
		}
	}
}

// tryToSay does not wait long, as standard error may be what blocks the process.
func tryToSay(stderr io.Writer, message string) {
	said := make(chan struct{})
	go func() {
		defer close(said)
		_, _ = fmt.Fprintln(stderr, "grh:", message) // nowhere is left to report a failure
	}()
	select {
	case <-said:
	case <-time.After(time.Second):
	}
}
