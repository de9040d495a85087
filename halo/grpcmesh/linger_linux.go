package grpcmesh

import (
	"time"

	"golang.org/x/sys/unix"
)

const (
	// lingerTime covers the usual lead of one slab over the next.
	lingerTime = 30 * time.Millisecond
	// A core that was offered and stayed away this long is needed by another process.
	contestedTime = 500 * time.Microsecond
)

// linger polls for a moment before a wait, as MPI does. A core that falls asleep is slow
// to come back, above all in a virtual machine.
func linger(done <-chan struct{}) {
	for start, last := time.Now(), time.Duration(0); last < lingerTime; {
		select {
		case <-done:
			return
		default:
		}
		_, _, _ = unix.Syscall(unix.SYS_SCHED_YIELD, 0, 0, 0)
		now := time.Since(start)
		if now-last > contestedTime {
			return
		}
		last = now
	}
}
