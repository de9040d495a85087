package sph

import (
	"fmt"

	"github.com/zeebo/xxh3"

	"github.com/sphaleron-lattice/sphaleron/internal/raw"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// Planes returns plane z, which need only stay valid until the next call.
type Planes[T theory.FixedSite | theory.FixedVariation] func(z int) ([]T, error)

// bytes returns plane z as it is stored.
func (planes Planes[T]) bytes(n theory.Extents, z int) ([]byte, error) {
	plane, err := planes(z)
	if err == nil && len(plane) != n.Plane() {
		err = fmt.Errorf("plane %d has %d sites instead of %d", z, len(plane), n.Plane())
	}
	return raw.Bytes(plane), err
}

// Checksum returns the field checksum that Write would, without writing.
func Checksum(n theory.Extents, field Planes[theory.FixedSite]) (string, error) {
	digests := make([]uint64, n[2])
	for z := range digests {
		data, err := field.bytes(n, z)
		if err != nil {
			return "", err
		}
		digests[z] = xxh3.Hash(data)
	}
	return fieldChecksum(n, digests), nil
}

func fieldChecksum(n theory.Extents, digests []uint64) string {
	words := append([]uint64{uint64(n[0]), uint64(n[1]), uint64(n[2])}, digests...)
	return fmt.Sprintf("%016x", hashWords(words...))
}

// seal is the checksum stored after a plane. It ties the plane's digest to its
// header and place, so that a plane which is whole but misplaced fails too.
func seal(headerSum uint64, offset int64, digest uint64) uint64 {
	return hashWords(headerSum, uint64(offset), digest)
}

func hashWords(words ...uint64) uint64 {
	data := make([]byte, 0, 8*len(words))
	for _, word := range words {
		data = little.AppendUint64(data, word)
	}
	return xxh3.Hash(data)
}
