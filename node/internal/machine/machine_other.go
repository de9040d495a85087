//go:build !linux && !darwin

package machine

func affinity() []int32 { return nil }

func mapped() (addressSpace, data uint64) { return 0, 0 }

// HostBytes is 0: unknown.
func HostBytes() uint64 { return 0 }
