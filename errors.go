package sphaleron

import (
	"errors"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
)

// Test for these with [errors.Is].
var (
	// ErrBadInput is an option or a file that cannot be used, or a lattice that does not fit in memory.
	ErrBadInput = fault.ErrBadInput
	// ErrNotConverged is a solve that did not reach a solution, or lost its saddle point to the vacuum.
	ErrNotConverged = errors.New("the solve did not converge")
)
