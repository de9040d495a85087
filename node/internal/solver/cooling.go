package solver

import "github.com/sphaleron-lattice/sphaleron/kernels"

// Sweep updates every link and scalar once. It returns at how many
// of this rank's sites the condition for convexity failed.
//
// Planes of one class do not see each other, so ghosts are exchanged once for each class,
// and the order of the updates is the same for every cut.
func (s *Solver) Sweep(how kernels.Cooling) (violations int) {
	if s.cooler == nil {
		s.cooler = s.slab.NewCooler()
	}
	if (how.Saddle || how.Pinned) && !s.isUnitary {
		s.toUnitaryGauge()
	}
	if !s.inCooler || how.Pinned {
		s.cooler.Load(s.field, how)
		s.Group.Fill(s.cooler.Plane, kernels.CoolerGhosts, nil)
		s.cooler.CarryGhosts(nil)
	}
	classOf, classes := how.PlaneClasses(s.Model.N[2])
	var wait func()
	for class := range classes {
		// Planes far from the ghosts, and not being sent, overlap with the last class's exchange.
		var interior, boundary []int
		for z := range s.Group.Count {
			switch {
			case classOf(s.Group.First+z) != class:
			case wait != nil && (z < kernels.CoolerGhosts || z >= s.Group.Count-kernels.CoolerGhosts):
				boundary = append(boundary, z)
			default:
				interior = append(interior, z)
			}
		}
		violations += s.cooler.Update(interior, how)
		if wait != nil {
			wait()
		}
		violations += s.cooler.Update(boundary, how)
		updated := func(z int) bool { return classOf(z) == class }
		wait = then(s.Group.Exchange(s.cooler.Plane, kernels.CoolerGhosts, updated), func() { s.cooler.CarryGhosts(updated) })
	}
	if wait != nil {
		wait()
	}
	s.changed()
	s.cooler.Store(s.field)
	s.hasGhosts, s.inCooler, s.isUnitary = true, true, how.Saddle
	if s.Model.HasHypercharge() {
		s.coolPhases()
	}
	return violations
}
