package runtime

import (
	"context"
	"errors"
	"fmt"
	"syscall"

	"github.com/grh/grh/config"
	"github.com/grh/grh/numerics"
)

// The exit codes. A signal gives 128 plus its number.
const (
	exitProved     = 0
	exitFailure    = 1
	exitBadInput   = 2
	exitUnresolved = 3
	exitSignal     = 128
)

// exitError is an error that asks for a particular exit code.
type exitError struct {
	code int
	err  error
}

func (e exitError) Error() string { return e.err.Error() }
func (e exitError) Unwrap() error { return e.err }

// badInput formats an error that exits with 2.
func badInput(format string, args ...any) error {
	return exitError{exitBadInput, fmt.Errorf(format, args...)}
}

// unresolved formats an error that exits with 3.
func unresolved(format string, args ...any) error {
	return exitError{exitUnresolved, fmt.Errorf(format, args...)}
}

// outcome turns the error of a command into an exit code and last words.
func outcome(ctx context.Context, err error) (code int, message string) {
	var exit exitError
	var signal interruption
	switch {
	case err == nil:
		return exitProved, ""
	case errors.As(err, &exit):
		return exit.code, err.Error()
	case errors.As(err, &signal):
		return signal.code(), err.Error()
	case errors.Is(err, context.Canceled) && errors.As(context.Cause(ctx), &signal):
		return signal.code(), signal.Error()
	case errors.Is(err, syscall.EPIPE):
		return exitSignal + int(syscall.SIGPIPE), "stopped early because the reader of the output closed it"
	case errors.Is(err, numerics.ErrLimit), errors.Is(err, config.ErrInput):
		return exitBadInput, err.Error()
	}
	return exitFailure, err.Error()
}
