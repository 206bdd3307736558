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
