package machine

import (
	"os"

	"golang.org/x/sys/unix"
)

func affinity() (cores []int32) {
	var set unix.CPUSet
	if unix.SchedGetaffinity(0, &set) != nil {
		return nil
	}
	for core := 0; len(cores) < set.Count(); core++ {
		if set.IsSet(core) {
			cores = append(cores, int32(core))
		}
	}
	return cores
}

// HostBytes is the memory that is left within the host's and the control groups' limits, or 0 if that is unknown.
func HostBytes() uint64 { return availableIn(os.DirFS("/")) }

// mapped is what this process has taken so far of ulimit -v and of ulimit -d.
func mapped() (addressSpace, data uint64) {
	addressSpace, _ = number(os.DirFS("/"), "proc/self/status", "VmSize:")
	data, _ = number(os.DirFS("/"), "proc/self/status", "VmData:")
	return addressSpace << 10, data << 10
}
