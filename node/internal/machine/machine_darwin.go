package machine

import "golang.org/x/sys/unix"

func affinity() []int32 { return nil }

func mapped() (addressSpace, data uint64) { return 0, 0 }

// HostBytes is the host's memory, or 0 if that is unknown.
func HostBytes() uint64 {
	size, _ := unix.SysctlUint64("hw.memsize")
	return size
}
