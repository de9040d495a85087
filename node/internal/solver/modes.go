package solver

import (
	"math"

	"github.com/sphaleron-lattice/sphaleron/kernels"
)

// Mode is what is known of a vector as an eigenvector. Eigenvalues are in M_W².
type Mode struct {
	Omega2, Error float64
	// Gauge is the share of Omega2 that the gauge-fixing term gives.
	Gauge float64
	// Products and Overlaps are x·Ay and x·y for every kept mode y.
	Products, Overlaps []float64
}

// AddTranslation keeps a guess for the mode that moves the field along an axis, if that changes it.
func (s *Solver) AddTranslation(axis int, op Operator) bool {
	return s.addGuess(func(v *kernels.Vector) { s.slab.Translation(s.field, v, axis) }, s.Model.A, op)
}

// AddRotation keeps a guess for the mode that turns the doublet about an axis, if that changes it.
func (s *Solver) AddRotation(axis int, op Operator) bool {
	return s.addGuess(func(v *kernels.Vector) { s.slab.Rotation(s.field, v, axis) }, 1, op)
}

// AddDecay keeps a guess for the mode along which a sphaleron decays, if there is a magnetic field.
func (s *Solver) AddDecay(op Operator) bool {
	return s.addGuess(func(v *kernels.Vector) { s.slab.MagneticField(s.field, v) }, s.Model.A, op)
}

// addGuess keeps a vector unless it is far shorter than usual: then it is only what convergence left of a zero.
func (s *Solver) addGuess(generate func(*kernels.Vector), usualLength float64, op Operator) bool {
	v := s.slab.NewVector()
	s.fillGhosts()
	generate(v)
	sys := s.system(op)
	norm := math.Sqrt(s.each(1, func(t kernels.Tile) {
		sys.constrain(t, v)
		t.Dot(0, v, v)
	})[0])
	if !(norm > 1e-2*usualLength*s.lengthUnit()) {
		s.slab.Free(v)
		return false
	}
	s.set(v, v.Times(1/norm))
	s.modes = append(s.modes, v)
	return true
}

// AddRandom keeps a smooth random vector, which overlaps with every low mode.
func (s *Solver) AddRandom(index int, op Operator) {
	v, rough, sys := s.slab.NewVector(), s.slab.NewVector(), s.system(op)
	s.randomise(v, uint64(index))
	sys.setMass(freeMass2)
	sys.precondition(v, rough, nothing, 0, nothing)
	norm2 := sys.precondition(rough, v, nothing, 1, func(t kernels.Tile) { t.Dot(1, v, v) })[1]
	s.set(v, v.Times(1/math.Sqrt(norm2)))
	s.slab.Free(rough)
	s.modes = append(s.modes, v)
}

// MixModes replaces the modes by their sums with the rows of factors.
func (s *Solver) MixModes(factors []float64) {
	old := s.modes
	s.modes = nil
	var sums [][]kernels.Term
	for ; len(factors) > 0; factors = factors[len(old):] {
		var terms []kernels.Term
		for j, v := range old {
			if factors[j] != 0 {
				terms = append(terms, v.Times(factors[j]))
			}
		}
		sums = append(sums, terms)
	}
	s.slab.Mix(old[:len(sums)], sums)
	s.modes = old[:len(sums)]
	for _, v := range old[len(sums):] {
		s.slab.Free(v)
	}
}

// MeasureMode finds a mode's eigenvalue in double precision.
func (s *Solver) MeasureMode(index int, op Operator) Mode {
	sys, v, wide, product := s.system(op), s.modes[index], s.slab.NewWide(), s.slab.NewWide()
	defer s.slab.Free(wide, product)
	norm2 := s.each(1, func(t kernels.Tile) {
		t.Widen(v, wide)
		t.Dot(0, v, v)
	})[0]
	s.fillGhosts()
	s.HessianApplications++
	sums := s.Group.Sum(s.slab.WideHessian(s.field, wide, product, sys.xi, s.exchange(wide)))
	unit := norm2 * s.Model.A * s.Model.A
	return Mode{Omega2: sums[kernels.CurvatureSum] / unit, Gauge: sys.xi * sums[kernels.GaugeSum] / unit}
}
