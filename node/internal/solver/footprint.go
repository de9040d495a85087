package solver

import (
	"github.com/sphaleron-lattice/sphaleron/halo"
	"github.com/sphaleron-lattice/sphaleron/internal/inmemory"
	"github.com/sphaleron-lattice/sphaleron/internal/step"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels"
)

// Footprint finds out what the steps allocate by taking each once, on the smallest lattice of the theory.
// That takes about a millisecond.
func Footprint(t theory.Theory, n step.Needs) kernels.Footprint {
	const extent = theory.MinExtent
	// One quantum takes the memory of any flux, and suits so small a lattice.
	t.Flux = min(t.Flux, 1)
	m := theory.Model{N: theory.Extents{extent, extent, extent}, Theory: t, A: 1}
	s := New(m, halo.NewGroup(inmemory.New(1).Transport(0), halo.Slabs{Planes: extent, Ranks: 1}), 1, kernels.Fastest())
	defer s.Close()
	// A worker measures the field after each step that changes it.
	take := func(needed bool, run func()) {
		if needed {
			run()
			s.Measure()
		}
	}

	rising, middle := []float64{0, 1}, float64(extent-1)/2
	take(true, func() {
		s.StartAnsatz(step.Ansatz{F: rising, H: rising, Radius: extent / 2, Center: [theory.Dims]float64{middle, middle, middle}})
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
		s.RefineMode(step.Refinement{Operator: feynman, Omega2: known})
		s.MeasureMode(0, feynman)
		// Every vector lies below this bound, so the probe ends at once.
		s.Probe(step.Probe{Operator: feynman, Omega2: known, Bound: 1e6})
	})
	return s.slab.Footprint()
}
