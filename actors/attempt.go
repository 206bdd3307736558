package actors

import (
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/grh/grh/numerics"
)

// maxAttempts is how often one step may fail before its modulus does.
const maxAttempts = 3

// panicError is a recovered panic.
type panicError struct {
	reason string
	stack  []byte
}

func (p *panicError) Error() string { return "panic: " + p.reason }

// attempt turns a panic of work into an error. Protoactor's own recovery would
// lose the message, its credit and the stack.
func attempt(work func() error) (err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = &panicError{reason: fmt.Sprint(reason), stack: debug.Stack()}
		}
	}()
	return work()
}

// retryable excludes refusals, which would recur, and contradictions, which a
// lucky second attempt must not hide.
func retryable(err error) bool {
	return !errors.Is(err, numerics.ErrLimit) && !errors.Is(err, numerics.ErrContradiction)
}

// verdict counts a failed attempt, and returns an error if it was the last.
func (m *modulus) verdict(s step, err error) error {
	if m.failures == nil {
		m.failures = map[step]int{}
	}
	m.failures[s]++
	what := s.stage.String()
	if s.stage != preparing && s.index != noBlock {
		what = fmt.Sprintf("%v block %d", s.stage, s.index)
	}
	switch {
	case !retryable(err) || s.index == noBlock:
		return fmt.Errorf("%v: %s: %w", m.order, what, err)
	case m.failures[s] == maxAttempts:
		return fmt.Errorf("%v: %s failed %d times: %w", m.order, what, maxAttempts, err)
	}
	m.Monitor.retry()
	log := m.Log.With("target", m.order.String(), "step", what, "error", err)
	if crash, ok := errors.AsType[*panicError](err); ok && m.failures[s] == 1 {
		log = log.With("stack", string(crash.stack))
	}
	log.Warn("a step failed and will be tried again")
	return nil
}
