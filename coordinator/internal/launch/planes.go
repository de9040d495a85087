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

// release drops the buffer, so that the coordinator's memory does not grow with the number
// of workers. The last plane stays valid for whoever still uses it.
func (b *planeBuffer) release() { b.memory.Store(nil) }

// rankRange is the ranks that one Call addresses.
type rankRange struct{ first, count int }

func (s rankRange) contains(rank int) bool { return rank >= s.first && rank < s.first+s.count }

// moveTo replaces the range by next, and calls dropped for each rank that is no longer in it.
func (s *rankRange) moveTo(next rankRange, dropped func(rank int)) {
	for rank := s.first; s.contains(rank); rank++ {
		if !next.contains(rank) {
			dropped(rank)
		}
	}
	*s = next
}
