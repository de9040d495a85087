// Package machine finds out how many cores and how much memory this process may use.
package machine

import (
	"math"
	"os"
	"runtime"
	"strings"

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

// BootID is unique to the running Linux kernel, and empty on other systems.
func BootID() string {
	id, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	return strings.TrimSpace(string(id))
}

// ProcessBytes is what is left within this process's own limits on the memory that it maps, or 0 if it has none.
func ProcessBytes() uint64 {
	// Go's runtime dies if it is refused a thread's stack, room for its heap, or the next piece of address space for that.
	const threadStack, heapGrowth, heapPiece = 512 << 10, 16 << 20, 64 << 20
	reserve := heapGrowth + threadStack*uint64(usableCores)
	addressSpace, data := mapped()
	least := uint64(math.MaxUint64)
	for resource, taken := range map[int]uint64{unix.RLIMIT_AS: addressSpace + reserve + heapPiece, unix.RLIMIT_DATA: data + reserve} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			least = min(least, max(limit.Cur, taken+1)-taken)
		}
	}
	if least == math.MaxUint64 {
		return 0
	}
	return least
}
