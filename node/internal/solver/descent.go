package solver

import (
	"math"

	"github.com/sphaleron-lattice/sphaleron/kernels"
)

const (
	// The lowest mode is refreshed this far, in M_W², before each step.
	descentModeTolerance  = 1e-4
	descentModeIterations = 20
	descentReduction      = 1e-2
	// The radius shrinks or grows when the energy misses its prediction by these shares of the step's effect.
	poorPrediction, goodPrediction = 0.75, 0.3
	// energyRounding is the relative error of the energy's sum.
	energyRounding = 1e-14
)

// DescentStep climbs along the first mode and goes down in all other directions, by at
// most radius. It returns the radius for the next step, and whether this one ended at the
// stationary point of the quadratic model. The first mode must be the only one kept.
func (s *Solver) DescentStep(radius float64) (next float64, inside bool) {
	sys, mode := s.system(feynman), s.modes[0]
	// With a frozen length, the tangent space has turned with the field.
	s.each(0, func(t kernels.Tile) { sys.constrain(t, mode) })
	lowest := s.RefineMode(0, feynman, []float64{0}, descentModeTolerance, descentModeIterations)
	s.set(mode, mode.Times(1/math.Sqrt(lowest.Overlaps[0])))
	curvature, limit := lowest.Omega2*s.Model.A*s.Model.A, radius*s.lengthUnit()
	before := s.totals()[kernels.EnergySum]
	gradient := s.takeGradient()
	slope := s.dot(mode, gradient) / gradientScale
	climb := math.Copysign(min(limit, math.Abs(slope/curvature)), slope)
	rise := climb*slope + climb*climb*curvature/2

	s.set(gradient, gradient.Times(-1.0/gradientScale), mode.Times(slope))
	sys.setMass(freeMass2)
	step, fall, inside := sys.trustRegionStep(gradient, mode, limit)
	defer s.slab.Free(step)
	s.set(step, step.Times(1), mode.Times(climb))
	start := s.replace(s.moved(s.field, step, 1))
	change := s.totals()[kernels.EnergySum] - before
	miss := math.Abs(change-rise+fall) / (math.Abs(rise) + fall + energyRounding*before)

	switch length := math.Sqrt(s.dot(step, step)) / s.lengthUnit(); {
	case !(miss < 2):
		start, next, inside = s.replace(start), min(length, radius)/3, false
	case miss > poorPrediction:
		next = min(length, radius) / 1.5
	case miss < goodPrediction && !inside:
		next = 1.5 * radius
	default:
		next = radius
	}
	s.slab.Free(start)
	return next, inside
}

// trustRegionStep lowers ½x·Ax − r·x over x ⊥ mode and |x| ≤ limit, by Steihaug's conjugate
// gradients. It frees r, and returns x, how far that fell, and whether x is the minimum.
func (sys system) trustRegionStep(r, mode *kernels.Vector, limit float64) (x *kernels.Vector, fall float64, inside bool) {
	x = sys.slab.NewVector()
	z, p, product := sys.slab.NewVector(), sys.slab.NewVector(), sys.slab.NewVector()
	defer sys.slab.Free(r, z, p, product)
	sys.set(x)
	sys.set(p)
	update, rzOld, goal := nothing, math.Inf(1), 0.0
	for iteration := range maxKrylovIterations {
		sums := sys.precondition(r, z, update, 1, func(t kernels.Tile) { t.Dot(1, mode, z) })
		rz, along := sums[0], sums[1]
		if iteration == 0 {
			goal = descentReduction * descentReduction * rz
		}
		if !(rz > goal) {
			return x, fall, true
		}
		norms := sys.each(3, func(t kernels.Tile) {
			t.Set(p, z.Times(1), mode.Times(-along), p.Times(rz/rzOld))
			t.Dot(0, x, x)
			t.Dot(1, x, p)
			t.Dot(2, p, p)
		})
		xx, xp, pp := norms[0], norms[1], norms[2]
		curvature := sys.apply(p, product)
		alpha, toEdge := rz/curvature, (math.Sqrt(xp*xp+pp*(limit*limit-xx))-xp)/pp
		if !(curvature > 0 && alpha < toEdge) {
			sys.set(x, x.Times(1), p.Times(toEdge))
			return x, fall + toEdge*rz - toEdge*toEdge*curvature/2, false
		}
		leak := sys.each(1, func(t kernels.Tile) {
			t.Set(x, x.Times(1), p.Times(alpha))
			t.Dot(0, mode, product)
		})[0]
		update = func(t kernels.Tile) { t.Set(r, r.Times(1), product.Times(-alpha), mode.Times(alpha*leak)) }
		fall, rzOld = fall+alpha*rz/2, rz
	}
	return x, fall, false
}
