package solver

import (
	"math"

	"github.com/sphaleron-lattice/sphaleron/halo"
	"github.com/sphaleron-lattice/sphaleron/internal/alone"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels"
)

// Needs tells which steps a run will take.
type Needs struct {
	Newton, Cooling, SmoothGauge, FindHiggs, Backup bool
	// Modes is the most that are kept at once.
	Modes int
}

// Footprint finds out what the steps allocate by taking each once, on the smallest lattice of the model's theory.
// That takes about a millisecond.
func (n Needs) Footprint(m model.Model) kernels.Footprint {
	const extent = theory.MinExtent
	m.N, m.A = theory.Extents{extent, extent, extent}, 1
	s := New(m, halo.NewGroup(alone.Transport{}, halo.Slabs{Planes: extent, Ranks: 1}), 1, kernels.Fastest())
	defer s.Close()
	// A worker measures the field after each step that changes it.
	take := func(needed bool, step func()) {
		if needed {
			step()
			s.Measure()
		}
	}

	rising, middle := []float64{0, 1}, float64(extent-1)/2
	take(true, func() {
		s.StartAnsatz(Ansatz{F: rising, H: rising, Radius: extent / 2, Center: [theory.Dims]float64{middle, middle, middle}})
	})
	take(true, func() { s.Observe() })
	take(n.Backup, s.Backup)
	take(n.SmoothGauge, func() { s.SmoothGauge(true) })
	take(n.FindHiggs, s.FindHiggs)
	take(n.Newton, func() { s.NewtonStep(1) })
	take(n.Cooling, func() { s.Sweep(kernels.Cooling{Pinned: true}) })
	for i := range n.Modes {
		s.AddRandom(i, feynman)
	}
	take(n.Modes > 0, func() {
		known := make([]float64, n.Modes)
		s.RefineMode(0, feynman, known, math.Inf(1), 0)
		s.MeasureMode(0, feynman)
		// Every vector lies below this bound, so the probe ends at once.
		s.Probe(0, feynman, known, 1e6)
	})
	return s.slab.Footprint()
}
