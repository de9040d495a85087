//go:build !cgo

package ulimit

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
)

// The least limits in KiB, and what the advice adds to them, as in start_linux.c.
const leastAddressSpace, leastData, margin = 1400000, 150000, 100000

func init() {
	require(unix.RLIMIT_AS, 'v', leastAddressSpace)
	require(unix.RLIMIT_DATA, 'd', leastData)
}

func require(resource int, option rune, least uint64) {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil || limit.Cur>>10 >= least {
		return
	}
	fmt.Fprintf(os.Stderr, "error: ulimit -%c %d is too low for any run: it counts memory that Go's runtime reserves and never uses; "+
		"raise it to %d plus the memory that --dry-run shows\n", option, limit.Cur>>10, least+margin)
	os.Exit(exit.BadInput)
}
