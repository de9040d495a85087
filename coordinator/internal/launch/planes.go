package launch

import "sync/atomic"

// planeBuffer is the memory that successive planes from one sender arrive in.
type planeBuffer struct{ memory atomic.Pointer[[]byte] }

func (b *planeBuffer) take(size int) []byte {
	memory := b.memory.Load()
	if memory == nil || len(*memory) < size {
		memory = new(make([]byte, size))
		b.memory.Store(memory)
	}
	return (*memory)[:size:size]
}

// release leaves the memory to whoever still holds the last plane, or to the
// collector. So a coordinator's memory does not grow with the number of workers.
func (b *planeBuffer) release() { b.memory.Store(nil) }

// span is the ranks of one Call.
type span struct{ first, count int }

func (s span) holds(rank int) bool { return rank >= s.first && rank < s.first+s.count }

// moveTo makes s the next span, and calls left for each rank that drops out.
func (s *span) moveTo(next span, left func(rank int)) {
	for rank := s.first; s.holds(rank); rank++ {
		if !next.holds(rank) {
			left(rank)
		}
	}
	*s = next
}
