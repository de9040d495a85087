package mpi

const (
	// pieceSize is large enough to hide MPI's handshake, and small enough to stay in the cache between two copies.
	pieceSize = 256 << 10
	// windowSize bounds the buffers that one stream holds.
	windowSize = 4 * pieceSize
	// smallSize is the buffer for sums, requests and the like, of which many may be under way.
	smallSize = 4 << 10
)

// mpiMemory is memory from MPI_Alloc_mem, the only kind that the binding passes to MPI.
type mpiMemory []byte

// staging keeps the idle buffers. They are freed only at the end, so a network card registers each once.
type staging struct{ small, large []mpiMemory }

// freeList returns the idle buffers that suit a size, and their capacity.
func (s *staging) freeList(size int) (idle *[]mpiMemory, capacity int) {
	if size <= smallSize {
		return &s.small, smallSize
	}
	return &s.large, pieceSize
}

// get serves up to pieceSize bytes. It prefers the buffer that was used last, which is the likeliest to be in the cache.
func (s *staging) get(size int) (mpiMemory, error) {
	idle, capacity := s.freeList(size)
	if last := len(*idle) - 1; last >= 0 {
		buffer := (*idle)[last]
		*idle = (*idle)[:last]
		return buffer[:size], nil
	}
	buffer, err := allocate(capacity)
	if err != nil {
		return nil, err
	}
	return buffer[:size], nil
}

func (s *staging) put(buffer mpiMemory) {
	idle, _ := s.freeList(cap(buffer))
	*idle = append(*idle, buffer)
}

func (s *staging) free() {
	for _, buffer := range append(s.small, s.large...) {
		buffer.free()
	}
	*s = staging{}
}
