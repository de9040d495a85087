package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sphaleron-lattice/sphaleron/kernels"
)

const (
	// missChance bounds the probability that Probe overlooks a mode.
	missChance         = 1e-3
	maxProbeIterations = 300
)

// Probe looks for an eigenvalue below bound, in M_W², apart from those of the kept modes, which are known.
// If it finds a vector that low, it keeps it. Otherwise it reports whether it has ruled one out.
//
// It runs conjugate gradients on A − bound, with the known modes lifted, from white noise.
// As long as no direction has negative curvature, the residual cannot lose any of its part
// along a negative mode. So once it is far below the part that noise has along every mode, there is none.
// An eigensolver gives no such promise: it can settle on the second-lowest mode.
func (s *Solver) Probe(seed int, op Operator, known []float64, bound float64) (found, ruledOut bool) {
	sys, a2, slab := s.system(op), s.Model.A*s.Model.A, s.slab
	r, z, p, product := slab.NewVector(), slab.NewVector(), slab.NewVector(), slab.NewVector()
	defer slab.Free(r, z, product)
	s.randomise(r, uint64(seed))
	s.set(p)
	sys.setMass(preconditionerMass2(bound))
	// In the preconditioner's norm, even the roughest mode has this share of the noise's square.
	leastShare := 1 / (40 * float64(s.Model.N.Sites()))

	overlaps, update, rzOld, goal := make([]float64, len(known)), nothing, math.Inf(1), 0.0
	for iteration := range maxProbeIterations {
		sums := sys.precondition(r, z, update, len(known), func(t kernels.Tile) { dots(t, 1, z, s.modes...) })
		rz := sums[0]
		if iteration == 0 {
			goal = missChance * missChance * leastShare * rz
		}
		if ruledOut = rz <= goal; !(rz > goal) {
			break
		}
		floats.AddScaledTo(overlaps, sums[1:], rz/rzOld, overlaps)
		norm2 := s.each(1, func(t kernels.Tile) {
			t.Set(p, z.Times(1), p.Times(rz/rzOld))
			t.Dot(0, p, p)
		})[0]
		curvature := sys.apply(p, product) - bound*a2*norm2
		terms := []kernels.Term{r.Times(1), product.Times(1), p.Times(-bound * a2)}
		for j, mode := range s.modes {
			lift := max(bound+deflationMargin-known[j], 0) * a2
			curvature += lift * overlaps[j] * overlaps[j]
			terms = append(terms, mode.Times(lift*overlaps[j]))
		}
		if curvature <= 0 {
			s.set(p, p.Times(1/math.Sqrt(norm2)))
			s.modes = append(s.modes, p)
			return true, false
		}
		for i := range terms[1:] {
			terms[1+i].Factor *= -rz / curvature
		}
		update, rzOld = func(t kernels.Tile) { t.Set(r, terms...) }, rz
	}
	slab.Free(p)
	return false, ruledOut
}
