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

// addressSpace is what this process has mapped so far.
func addressSpace() uint64 {
	kibibytes, _ := number(os.DirFS("/"), "proc/self/status", "VmSize:")
	return kibibytes << 10
}
