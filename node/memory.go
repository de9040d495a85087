package node

import (
	"unsafe"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/node/internal/solver"
)

// Needs tells which steps a run will take.
type Needs = solver.Needs

// processBytes is what the program itself occupies, as measured on the smallest lattice.
const processBytes = 20 << 20

// Memory estimates the peak bytes of a worker that holds so many planes. Not collective.
func Memory(m model.Model, planes, threads int, needs Needs) uint64 {
	// On Go's heap: a plane for each thread, and the kernels' tables. Messages wait there too.
	heapPlanes := threads + 1
	if planes < m.N[2] {
		heapPlanes += 4
	}
	heap := heapPlanes * m.N.Plane() * int(unsafe.Sizeof(model.Site{}))
	return uint64(processBytes + heap + needs.Footprint(m).Bytes(m.N, planes, threads))
}
