package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sphaleron-lattice/sphaleron/internal/ritz"
	"github.com/sphaleron-lattice/sphaleron/kernels"
)

// deflationMargin, in M_W², is how far above the sought eigenvalue the other modes are put.
const deflationMargin = 2.0

// LOBPCG's basis: the mode, the last step, and the preconditioned residual.
const (
	xAt = iota
	pAt
	wAt
	basisSize
)

// A basis holds the three vectors with their products by A, and all their inner products. Those
// of x and p follow from the last ones, so an iteration passes over memory only for those of w.
type basis struct {
	v, product [basisSize]*kernels.Vector
	// overlaps is vᵢ·vⱼ, operator is vᵢ·Avⱼ, and a row of shared is a deflated mode's overlaps.
	overlaps, operator *mat.SymDense
	shared             [][basisSize]float64
}

// RefineMode lowers one mode's Rayleigh quotient by LOBPCG until the estimated error is
// below the tolerance. Each other mode y with a finite known eigenvalue is kept out of the
// way by adding a multiple of yyᵀ to A: half the passes of projecting it out.
func (s *Solver) RefineMode(index int, op Operator, known []float64, tolerance float64, maxIterations int) (mode Mode) {
	sys, a2, slab := s.system(op), s.Model.A*s.Model.A, s.slab
	b := basis{overlaps: mat.NewSymDense(basisSize, nil), operator: mat.NewSymDense(basisSize, nil)}
	x, p, w := s.modes[index], slab.NewVector(), slab.NewVector()
	ax, ap, aw := slab.NewVector(), slab.NewVector(), slab.NewVector()
	defer slab.Free(p, w, ax, ap, aw)
	b.v, b.product = [basisSize]*kernels.Vector{x, p, w}, [basisSize]*kernels.Vector{ax, ap, aw}
	var deflated []*kernels.Vector
	var depths []float64
	// The quotient falls if x leans towards a deflated mode. If the shifts fell with it, x would end on that mode.
	floor := 0.0
	for j, other := range s.modes {
		if j != index && !math.IsInf(known[j], 1) {
			deflated, depths = append(deflated, other), append(depths, (deflationMargin-min(known[j], 0))*a2)
			floor = max(floor, (known[j]-deflationMargin/2)*a2)
		}
	}

	b.operator.SetSym(xAt, xAt, sys.apply(x, ax))
	sums := s.each(1+len(deflated), func(t kernels.Tile) {
		dots(t, 0, x, x)
		dots(t, 1, x, deflated...)
	})
	b.overlaps.SetSym(xAt, xAt, sums[0])
	for _, overlap := range sums[1:] {
		b.shared = append(b.shared, [basisSize]float64{xAt: overlap})
	}
	shifts, update := make([]float64, len(deflated)), nothing
	for iteration := 0; ; iteration++ {
		quotient := b.operator.At(xAt, xAt) / b.overlaps.At(xAt, xAt)
		residual := []kernels.Term{ax.Times(1), x.Times(-quotient)}
		for j, y := range deflated {
			shifts[j] = max(quotient, floor) + depths[j]
			residual[1].Factor -= shifts[j] * b.shared[j][xAt] * b.shared[j][xAt]
			residual = append(residual, y.Times(shifts[j]*b.shared[j][xAt]))
		}
		sys.setMass(preconditionerMass2(quotient / a2))
		sums := sys.precondition(aw, w, func(t kernels.Tile) {
			update(t)
			t.Set(aw, residual...)
		}, 4+len(deflated), func(t kernels.Tile) {
			dots(t, 1, w, w, x)
			if dots(t, 5, w, deflated...); iteration > 0 {
				dots(t, 3, w, p, ap)
			}
		})
		if mode.Error = sums[0] / a2; !(mode.Error > tolerance) || iteration == maxIterations {
			break
		}
		// w·Ax is what w·residual leaves of its other terms.
		wAx := sums[0] - residual[1].Factor*sums[2]
		for j, overlap := range sums[5:] {
			b.shared[j][wAt], wAx = overlap, wAx-residual[2+j].Factor*overlap
		}
		b.overlaps.SetSym(wAt, wAt, sums[1])
		b.overlaps.SetSym(wAt, xAt, sums[2])
		b.overlaps.SetSym(wAt, pAt, sums[3])
		b.operator.SetSym(wAt, pAt, sums[4])
		b.operator.SetSym(wAt, xAt, wAx)
		b.operator.SetSym(wAt, wAt, sys.apply(w, aw))
		if update = b.advance(shifts, iteration > 0); update == nil {
			break
		}
	}

	rows := s.each(2*len(s.modes), func(t kernels.Tile) {
		dots(t, 0, ax, s.modes...)
		dots(t, len(s.modes), x, s.modes...)
	})
	mode.Products, mode.Overlaps = rows[:len(s.modes)], rows[len(s.modes):]
	floats.Scale(1/a2, mode.Products)
	mode.Omega2 = mode.Products[index] / mode.Overlaps[index]
	return mode
}

// dots adds v's products with the others to the columns from first on.
func dots(t kernels.Tile, first int, v *kernels.Vector, others ...*kernels.Vector) {
	for j, other := range others {
		t.Dot(first+j, v, other)
	}
}

// preconditionerMass2 makes the free Laplacian resemble A − ω². It moves in coarse steps, as each needs new tables.
func preconditionerMass2(omega2 float64) float64 {
	return math.Exp2(math.Round(math.Log2(max(0.25, 1-omega2))))
}

// advance makes x the basis's unit vector with the least shifted Rayleigh quotient, and p the
// step to it: the inner products now, and the vectors by the returned function. That is nil if the sums have failed.
func (b *basis) advance(shifts []float64, hasStep bool) func(kernels.Tile) {
	shifted := mat.NewSymDense(basisSize, nil)
	shifted.CopySym(b.operator)
	for j, shift := range shifts {
		shifted.SymRankOne(shifted, shift, mat.NewVecDense(basisSize, b.shared[j][:]))
	}
	_, vectors := ritz.Solve(shifted, b.overlaps)
	if len(vectors) == 0 {
		return nil
	}
	c := vectors[0]
	// The rows are the new x and p.
	change := mat.NewDense(basisSize, basisSize, []float64{c[xAt], c[pAt], c[wAt], 0, c[pAt], c[wAt], 0, 0, 0})
	for _, matrix := range []*mat.SymDense{b.overlaps, b.operator} {
		var changed mat.Dense
		changed.Product(change, matrix, change.T())
		matrix.CopySym(mat.NewSymDense(basisSize, changed.RawMatrix().Data))
	}
	for j, row := range b.shared {
		b.shared[j] = [basisSize]float64{xAt: floats.Dot(c, row[:]), pAt: floats.Dot(c[pAt:], row[pAt:])}
	}
	return func(t kernels.Tile) {
		for _, v := range [2][basisSize]*kernels.Vector{b.v, b.product} {
			if hasStep {
				t.Set(v[pAt], v[wAt].Times(c[wAt]), v[pAt].Times(c[pAt]))
			} else {
				t.Set(v[pAt], v[wAt].Times(c[wAt]))
			}
			t.Set(v[xAt], v[xAt].Times(c[xAt]), v[pAt].Times(1))
		}
	}
}
