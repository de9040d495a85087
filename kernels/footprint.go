package kernels

import (
	"unsafe"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

// Footprint counts what a slab has in use at once, at the most.
type Footprint struct {
	Fields, Rounded, Vectors, Wides int
	// Masses is the number of the Laplacian's masses: 0 without one, 2 with a radial one.
	Masses int
	Cooler bool
}

// Bytes is the memory that this takes on a slab of so many planes.
func (f Footprint) Bytes(n model.Extents, planes, threads int) int {
	ghosts := 2
	if planes == n[2] {
		ghosts = 0
	}
	threads = usefulThreads(n, planes, threads)
	total := (planes+ghosts)*(f.Fields*fieldShape.planeBytes(n)+f.Rounded*roundedShape.planeBytes(n)+f.Wides*wideShape.planeBytes(n)) +
		(planes*f.Vectors+ghosts)*vectorShape.planeBytes(n) + 2*threads*localShape.planeBytes(n)
	if f.Masses > 0 {
		pairPlane := blocksIn(n[1]) * n[0] * rowBytes
		total += (planes+2)*(plainPairs+f.Masses-1)*pairPlane + f.Masses*(planes+powerTables)*pairPlane/2 + 2*threads*vectorShape.planeBytes(n)
	}
	if f.Cooler {
		total += (planes + 2*CoolerGhosts) * coolerPlaneSites(n) * int(unsafe.Sizeof(model.Site{}))
	}
	return total
}
