package solver

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/internal/ritz"
	"github.com/sphaleron-lattice/sphaleron/kernels"
)

// The iterations in this file vary Φ alone.
const (
	// doubletTolerance is the error of the Laplacian's eigenvalue, as a share of boxMass2.
	doubletTolerance     = 1e-5
	maxDoubletIterations = 200
	// relaxedSHat is the doublet's share of Ŝ at which it is relaxed, and relaxedShare likewise as a share of the whole.
	relaxedSHat, relaxedShare = 1e-8, 1e-4
	maxRelaxations            = 20
	relaxationReduction       = 0.03
	// relaxationMass2, in M_W², lies between the massless rotations of Φ and its massive length.
	relaxationMass2 = 0.5
)

// dropLinks clears all of a tile of v but δΦ. It overwrites spare.
func (sys system) dropLinks(t kernels.Tile, v, spare *kernels.Vector) {
	t.Set(spare, v.Times(1))
	t.Constrain(sys.rounded, spare, kernels.Rigid)
	t.Set(v, v.Times(1), spare.Times(-1))
}

// lowestDoublet returns a new vector with the covariant Laplacian's lowest eigenvector in
// place of δΦ, and the eigenvalue in lattice units. Φ must be 0: without a potential, the
// Hessian is then that Laplacian. The method is LOBPCG, from a constant.
func (s *Solver) lowestDoublet() (x *kernels.Vector, eigenvalue float64) {
	couplings, slab := s.Model, s.slab
	s.edit(func(_ int, site *model.Site) { site[model.Higgs][0] = 1 })
	x = s.higgsVector()
	s.edit(func(_ int, site *model.Site) { site[model.Higgs][0] = 0 })
	slab.SetCouplings(model.Model{N: couplings.N, MH: model.Mass(math.Inf(1)), A: couplings.A})
	defer slab.SetCouplings(couplings)
	sys := s.system(Operator{})
	sys.constraint = kernels.Unconstrained
	s.freeLaplacian().ForVariations(s.boxMass2(), 0, nil)

	w, p, ax, aw, ap := slab.NewVector(), slab.NewVector(), slab.NewVector(), slab.NewVector(), slab.NewVector()
	defer slab.Free(w, p, ax, aw, ap)
	vectors, products := []*kernels.Vector{x, w, p}, []*kernels.Vector{ax, aw, ap}
	s.set(x, x.Times(1/math.Sqrt(float64(couplings.N.Sites()))))
	s.set(p)
	s.set(ap)
	eigenvalue = sys.apply(x, ax)
	for iteration := range maxDoubletIterations {
		excess := sys.precondition(aw, w,
			func(t kernels.Tile) { t.Set(aw, ax.Times(1), x.Times(-eigenvalue)) },
			0, func(t kernels.Tile) { sys.dropLinks(t, w, aw) })[0]
		if !(excess > doubletTolerance*s.boxMass2()) {
			break
		}
		sys.apply(w, aw)
		size := min(len(vectors), iteration+2)
		values, mixtures := ritz.Solve(s.gram(vectors[:size], products), s.gram(vectors[:size], vectors))
		if len(values) == 0 {
			break
		}
		mixture := append(mixtures[0], 0)
		eigenvalue = values[0]
		s.each(0, func(t kernels.Tile) {
			for _, v := range [][]*kernels.Vector{vectors, products} {
				t.Set(v[2], v[1].Times(mixture[1]), v[2].Times(mixture[2]))
				t.Set(v[0], v[0].Times(mixture[0]), v[2].Times(1))
			}
		})
	}
	return x, eigenvalue
}

// gram is the matrix of leftᵢ·rightⱼ, which must be symmetric.
func (s *Solver) gram(left, right []*kernels.Vector) *mat.SymDense {
	size := len(left)
	sums := s.each(size*size, func(t kernels.Tile) {
		for i, v := range left {
			dots(t, i*size+i, v, right[i:size]...)
		}
	})
	return mat.NewSymDense(size, append([]float64(nil), sums...))
}

// relaxHiggs lowers the energy over Φ by truncated Newton steps, as long as Ŝ falls too. A heavy
// Higgs field is a saddle even with the links fixed, and Ŝ rises as it slides off the solution.
func (s *Solver) relaxHiggs() {
	for range maxRelaxations {
		totals := s.totals()
		energy, sHat := totals[kernels.EnergySum], s.Model.SHat(totals[kernels.GradientSum])
		if !(sHat-s.Model.SHat(totals[kernels.LinkSum]) > max(relaxedSHat, relaxedShare*sHat)) {
			return
		}
		direction := s.system(Operator{}).higgsDirection(s.takeGradient())
		lowered := s.lowerAlong(direction, energy, sHat)
		s.slab.Free(direction)
		if !lowered {
			return
		}
	}
}

// lowerAlong moves the field against a scaled direction until it is below the energy and Ŝ, and reports whether it could.
func (s *Solver) lowerAlong(direction *kernels.Vector, energy, sHat float64) bool {
	for halvings := range maxHalvings {
		start := s.replace(s.moved(s.field, direction, -math.Ldexp(1.0/gradientScale, -halvings)))
		if s.totals()[kernels.EnergySum] < energy && s.sHat() < sHat {
			s.slab.Free(start)
			return true
		}
		s.slab.Free(s.replace(start))
	}
	return false
}

// higgsDirection solves Ax = r for δΦ by conjugate gradients, as long as A curves upwards. It frees r, and the caller frees x.
func (sys system) higgsDirection(r *kernels.Vector) *kernels.Vector {
	sys.setMass(relaxationMass2)
	x, z, p, product := sys.slab.NewVector(), sys.slab.NewVector(), sys.slab.NewVector(), sys.slab.NewVector()
	defer sys.slab.Free(r, z, p, product)
	sys.set(x)
	sys.set(p)
	rzOld, goal := math.Inf(1), 0.0
	for iteration := range maxKrylovIterations {
		rz := sys.precondition(r, z,
			func(t kernels.Tile) { sys.dropLinks(t, r, product) },
			0, func(t kernels.Tile) { sys.dropLinks(t, z, product) })[0]
		if iteration == 0 {
			goal = relaxationReduction * relaxationReduction * rz
		}
		if !(rz > goal) {
			break
		}
		sys.set(p, z.Times(1), p.Times(rz/rzOld))
		curvature := sys.apply(p, product)
		if !(curvature > 0) {
			if iteration == 0 {
				sys.set(x, p.Times(1))
			}
			break
		}
		sys.each(0, func(t kernels.Tile) {
			t.Set(x, x.Times(1), p.Times(rz/curvature))
			t.Set(r, r.Times(1), product.Times(-rz/curvature))
		})
		rzOld = rz
	}
	return x
}
