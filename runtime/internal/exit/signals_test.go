package exit

import (
	"context"
	"os"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

func TestRunThatCannotStopIsGivenLongerAndThenEnded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		defer Saving()()
		signals := make(chan os.Signal, 2)
		signals <- syscall.SIGTERM
		signals <- syscall.SIGTERM
		ctx, cancel := context.WithCancelCause(t.Context())
		var said strings.Builder
		began := time.Now()
		code, overdue := handleSignals(signals, cancel, &said)
		if code != 143 || !overdue || time.Since(began) != savingPatience || !Interrupted(context.Cause(ctx)) || !strings.Contains(said.String(), "may be lost") {
			t.Errorf("exit code %d after %v: %s", code, time.Since(began), &said)
		}
	})
}

type blockedWriter chan struct{}

func (w blockedWriter) Write(text []byte) (int, error) {
	<-w
	return len(text), nil
}

func TestBlockedStandardErrorDoesNotKeepTheProcess(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		signals, stderr := make(chan os.Signal, 1), make(blockedWriter)
		defer close(stderr)
		signals <- syscall.SIGHUP
		if code, overdue := handleSignals(signals, func(error) {}, stderr); code != 129 || !overdue {
			t.Errorf("exit code %d", code)
		}
	})
}
