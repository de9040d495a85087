package kernels

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

// sitesPerThread is the least work that repays waking a thread.
const sitesPerThread = 4096

// Slab is a run of planes with the means to compute on them. One goroutine uses it at a time.
type Slab struct {
	model         model.Model
	first, planes int
	path          Path
	threads       []*thread

	memory       arena
	unused       map[shape][]array
	vectorGhosts [][]byte
	observed     [][]byte

	tables   sync.Map // from *abi.Kernel to *table
	partials []abi.Sum
	sums     []float64
}

// NewSlab prepares the planes first … first+planes−1 of the model's lattice.
func NewSlab(m model.Model, first, planes, threads int, path Path) *Slab {
	s := &Slab{first: first, planes: planes, path: path, unused: map[shape][]array{}}
	for index := range usefulThreads(m.N, planes, threads) {
		s.threads = append(s.threads, &thread{slab: s, index: index})
	}
	s.SetCouplings(m)
	return s
}

func usefulThreads(n model.Extents, planes, threads int) int {
	return max(1, min(threads, planes, planes*n.Plane()/sitesPerThread))
}

// SetCouplings changes to a model of the same extents.
func (s *Slab) SetCouplings(m model.Model) {
	s.model = m
	for _, t := range s.threads {
		scalars := &t.call.Scalars
		scalars[abi.Kappa], scalars[abi.Lambda], scalars[abi.VSquared] = m.Kappa(), m.Lambda(), m.V()*m.V()
		scalars[abi.HiggsUnit] = 1 / math.Sqrt(2*m.Kappa())
		if scalars[abi.Frozen] = 0; m.Frozen() {
			scalars[abi.Frozen] = 1
		}
	}
}

// Close releases the memory of everything made from the slab.
func (s *Slab) Close() { s.memory.release() }

// Threads is the number of threads that the slab has enough work for.
func (s *Slab) Threads() int { return len(s.threads) }

// Parallel runs jobs 0 … count−1 on the slab's threads.
func (s *Slab) Parallel(count int, job func(thread, i int)) {
	s.parallel(count, func(t *thread, i int) { job(t.index, i) })
}

func (s *Slab) parallel(count int, job func(t *thread, i int)) {
	if len(s.threads) == 1 || count <= 1 {
		for i := range count {
			job(s.threads[0], i)
		}
		return
	}
	var next atomic.Int64
	work := func(t *thread) {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			job(t, i)
		}
	}
	var helpers sync.WaitGroup
	for _, t := range s.threads[1:min(count, len(s.threads))] {
		helpers.Go(func() { work(t) })
	}
	work(s.threads[0])
	helpers.Wait()
}

// startSums clears width accumulators for each plane.
func (s *Slab) startSums(width int) {
	s.partials = slices.Grow(s.partials[:0], width*s.planes)[:width*s.planes]
	clear(s.partials)
}

func (s *Slab) partial(z, column int) *abi.Sum {
	if len(s.partials) == 0 {
		return nil
	}
	return &s.partials[z*(len(s.partials)/s.planes)+column]
}

// finishSums adds each accumulator's lanes in order. The result lasts until the next kernel.
func (s *Slab) finishSums() []float64 {
	s.sums = s.sums[:0]
	for i := range s.partials {
		var sum float64
		for _, lane := range &s.partials[i] {
			sum += lane
		}
		s.sums = append(s.sums, sum)
	}
	return s.sums
}
