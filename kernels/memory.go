package kernels

import (
	"fmt"

	"golang.org/x/sys/unix"
)

const cacheLine = 64

// An arena owns memory outside Go's heap, where a slab's arrays would double the
// collector's allowance for garbage.
type arena struct{ mappings [][]byte }

// OutOfMemory is the value of the panic by which an allocation fails. Package node turns it into an error.
type OutOfMemory struct{ error }

// allocate returns zeroed, aligned memory, with a readable line of zeros at each end
// because loads shifted by one site overhang.
func (a *arena) allocate(size int) []byte {
	// Arrays that all began at the same place in a page would compete for cache sets.
	start := cacheLine * (1 + 19*len(a.mappings)%63)
	mapping, err := unix.Mmap(-1, 0, start+size+cacheLine, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		panic(OutOfMemory{fmt.Errorf("cannot get %d more bytes of memory: %w; use a smaller lattice, more hosts or a higher limit", size, err)})
	}
	adviseHugePages(mapping)
	a.mappings = append(a.mappings, mapping)
	return mapping[start : start+size]
}

// planes returns count planes, each followed by a line that is never written.
func (a *arena) planes(count, size int) [][]byte {
	memory, planes := a.allocate(count*(size+cacheLine)), make([][]byte, count)
	for z := range planes {
		planes[z] = memory[z*(size+cacheLine):][:size]
	}
	return planes
}

// latest is the whole mapping behind the last allocation.
func (a *arena) latest() []byte { return a.mappings[len(a.mappings)-1] }

// forget gives a mapping's pages back to the system. It stays usable, but loses its content.
func forget(mapping []byte) { _ = unix.Madvise(mapping, unix.MADV_DONTNEED) }

func (a *arena) release() {
	for _, mapping := range a.mappings {
		_ = unix.Munmap(mapping) // Fails only for memory that was never mapped.
	}
	a.mappings = nil
}
