package compiled

import (
	"unsafe"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

func init() { Vector = Shuffles{transposeAVX2, gatherAVX2} }

//go:noescape
func transposeAVX2(to, from *Block)

//go:noescape
func gatherAVX2(to *Gathered, sites *[abi.BatchLanes]unsafe.Pointer, offsets []int)
