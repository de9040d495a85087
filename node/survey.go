package node

import (
	"math"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/step"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels"
	"github.com/sphaleron-lattice/sphaleron/node/internal/solver"
)

// Surveyor measures a field that passes by a plane at a time, as from a file. Nothing in it is collective.
type Surveyor struct {
	model    theory.Model
	slab     *kernels.Slab
	field    *kernels.Field
	gradient *kernels.Vector
}

// NewSurveyor takes the memory for three planes. The extents may be odd.
// It runs the named kernels if this processor can, and otherwise the fastest.
func NewSurveyor(m theory.Model, kernel string) *Surveyor {
	path := kernels.Path(kernel)
	if !slices.Contains(kernels.Paths(), path) {
		path = kernels.Fastest()
	}
	// The slab is one plane between two ghosts, whatever the lattice's height. A flux's strength depends on the true one.
	window := m
	if !m.HasFlux() {
		window.N[2] = 3
	}
	slab := kernels.NewSlab(window, 1, 1, 1, path)
	return &Surveyor{m, slab, slab.NewField(), slab.NewVector()}
}

// Close releases the memory.
func (s *Surveyor) Close() { s.slab.Close() }

// Plane measures the middle one of three planes, which must have been carried across any seam.
// For each site it sets the symmetrised energy
// density, in M_W⁴/α_W, and the magnetic field strength g√(BᵢᵃBᵢᵃ), in M_W².
func (s *Surveyor) Plane(planes [3]theory.Plane, density, magnetic []float64) step.Sums {
	for i, sites := range planes {
		s.slab.WriteSites(s.field, i-1, sites)
	}
	s.slab.Observe(s.field, 0, 1, func(_ int, sites []kernels.Local) {
		for i, site := range sites {
			density[i], magnetic[i] = s.model.Density(site.Energy), 2*math.Sqrt(site.Magnetic)/(s.model.A*s.model.A)
		}
	})
	return solver.SumsOf(s.slab.Gradient(s.field, s.gradient, 1, nil))
}

// Photon sets three numbers for each site of the plane that was last measured: the photon's field eB, in M_W². The model must have hypercharge.
func (s *Surveyor) Photon(field []float64) {
	s.slab.ObservePhoton(s.field, 0, 1, func(_ int, sites []kernels.Photon) {
		for i, site := range sites {
			atSite := s.model.MagneticField(site.Around)
			copy(field[theory.Dims*i:], atSite[:])
		}
	})
}
