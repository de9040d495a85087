// Package machine finds out how many cores and how much memory this process may use.
package machine

import (
	"math"
	"runtime"

	"golang.org/x/sys/unix"
)

// usableCores is read at start-up, before a transport raises GOMAXPROCS. It respects a container's quota.
var usableCores = runtime.GOMAXPROCS(0)

// Cores lists the cores that this process may use.
func Cores() []int32 {
	cores := affinity()
	if cores == nil {
		for core := range usableCores {
			cores = append(cores, int32(core))
		}
	}
	return cores[:min(len(cores), usableCores)]
}

// ProcessBytes is this process's own limit on the memory that it maps, or 0 if it has none.
func ProcessBytes() uint64 {
	least := uint64(math.MaxInt64)
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil {
			least = min(least, limit.Cur)
		}
	}
	if least == math.MaxInt64 {
		return 0
	}
	return least
}
