package launch

import (
	"time"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
)

// DefaultTimeout is the time within which a hung or cut-off worker is noticed.
// It stands in for a timeout that is not positive.
const DefaultTimeout = 30 * time.Second

func checkSize(size int) error {
	if size < 1 {
		return fault.BadInputf("a run cannot have %d workers: ask for at least one", size)
	}
	return nil
}

func orDefault(timeout time.Duration) time.Duration {
	if timeout <= 0 {
		return DefaultTimeout
	}
	return timeout
}
