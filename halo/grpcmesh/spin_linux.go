package grpcmesh

import (
	"time"

	"golang.org/x/sys/unix"
)

const (
	// spinTime is longer than one rank is usually ahead of its neighbour.
	spinTime = 30 * time.Millisecond
	// If yielding the core takes longer than longestYield, another process needs the core, and the spinning stops.
	longestYield = 500 * time.Microsecond
)

// spinWait polls for a moment before the caller blocks, as MPI does. An idle core is slow
// to wake up, above all in a virtual machine.
func spinWait(done <-chan struct{}) {
	for start, last := time.Now(), time.Duration(0); last < spinTime; {
		select {
		case <-done:
			return
		default:
		}
		_, _, _ = unix.Syscall(unix.SYS_SCHED_YIELD, 0, 0, 0)
		now := time.Since(start)
		if now-last > longestYield {
			return
		}
		last = now
	}
}
