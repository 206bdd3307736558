package store

import (
	"errors"
	"fmt"
	"strings"
	"sync"
)

// errStalled is wrapped once Badger's work in the background has failed.
var errStalled = errors.New("the database cannot write")

// A stallDetector is Badger's logger. Badger retries a failed flush or compaction for
// ever, and makes Open, Update and Close wait for it. Only its log says so.
type stallDetector struct {
	once  sync.Once
	begun chan struct{}
	err   error // set before begun is closed
}

func newStallDetector() *stallDetector { return &stallDetector{begun: make(chan struct{})} }

func (*stallDetector) Debugf(string, ...any) {}
func (*stallDetector) Infof(string, ...any)  {}

func (s *stallDetector) Warningf(format string, args ...any) { s.Errorf(format, args...) }

// Errorf ignores the other errors, which reach the call that caused them.
func (s *stallDetector) Errorf(format string, args ...any) {
	if len(args) == 0 || !strings.HasPrefix(format, "error flushing memtable") && !strings.HasPrefix(format, "While running doCompact") {
		return
	}
	s.once.Do(func() {
		s.err = fmt.Errorf("%w: %s", errStalled, strings.Join(strings.Fields(fmt.Sprint(args[0])), " "))
		close(s.begun)
	})
}

// cause is nil until Badger stalls.
func (s *stallDetector) cause() error {
	select {
	case <-s.begun:
		return s.err
	default:
		return nil
	}
}

// await is [guard] for a call that a stall would block. The call is then
// abandoned, so what it writes may be read only if await returns nil.
func (s *stallDetector) await(call func() error) error {
	if err := s.cause(); err != nil {
		return err
	}
	returned := make(chan error, 1)
	go func() { returned <- guard(call) }()
	select {
	case err := <-returned:
		return err
	case <-s.begun:
		return s.err
	}
}
