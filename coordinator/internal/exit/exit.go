// Package exit ties errors to the command's exit codes.
package exit

import (
	"errors"
	"fmt"
)

// The exit codes of docs/commands.md.
const (
	Success      = 0
	Failure      = 1
	BadInput     = 2
	NotConverged = 3
	// Stopped is EX_TEMPFAIL of sysexits.h: try again later.
	Stopped = 75
)

type codedError struct {
	error
	code int
}

func (e codedError) Unwrap() error { return e.error }

// With marks err to end the command with code. A nil error stays nil.
func With(code int, err error) error {
	if err == nil {
		return nil
	}
	return codedError{err, code}
}

// BadInputf is fmt.Errorf for a fault in a flag or a file. The text names the cause and the mend.
func BadInputf(format string, args ...any) error {
	return With(BadInput, fmt.Errorf(format, args...))
}

// Code is the exit code for err: its outermost mark, or Failure if it has none.
func Code(err error) int {
	if err == nil {
		return Success
	}
	if coded, ok := errors.AsType[codedError](err); ok {
		return coded.code
	}
	return Failure
}
