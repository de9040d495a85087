package kernels

import "golang.org/x/sys/unix"

// adviseHugePages saves most page faults and TLB misses. The kernel is free to refuse.
func adviseHugePages(mapping []byte) { _ = unix.Madvise(mapping, unix.MADV_HUGEPAGE) }
