package compiled

import (
	"unsafe"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

// Block is a square of complex numbers: each row holds its real parts, then its imaginary parts.
type Block [abi.Lanes][2][abi.Lanes]float32

// Gathered is one quaternion for each lane of a batch.
type Gathered [4][abi.BatchLanes]float64

// Shuffles are the routines that move data between layouts.
type Shuffles struct {
	// Transpose swaps a block's rows and lanes.
	Transpose func(to, from *Block)
	// Gather fills to[i] with the quaternions that lie offsets[i] bytes from each site.
	Gather func(to *Gathered, sites *[abi.BatchLanes]unsafe.Pointer, offsets []int)
}

// Portable runs anywhere. Vector needs AVX2, and is Portable off amd64.
var (
	Portable = Shuffles{transposeGo, gatherGo}
	Vector   = Portable
)

func transposeGo(to, from *Block) {
	for row := range abi.Lanes {
		for lane := range abi.Lanes {
			to[lane][0][row], to[lane][1][row] = from[row][0][lane], from[row][1][lane]
		}
	}
}

func gatherGo(to *Gathered, sites *[abi.BatchLanes]unsafe.Pointer, offsets []int) {
	batch := unsafe.Slice(to, len(offsets))
	for i, offset := range offsets {
		for lane, site := range sites {
			for part, value := range (*[4]float64)(unsafe.Add(site, offset)) {
				batch[i][part][lane] = value
			}
		}
	}
}
