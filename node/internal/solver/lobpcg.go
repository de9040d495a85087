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

// A direction is a vector with its product by A, and its overlaps with the other modes.
type direction struct {
	v, product *kernels.Vector
	overlaps   []float64
}

// RefineMode lowers one mode's Rayleigh quotient by LOBPCG until the estimated error is
// below the tolerance. Each other mode y, whose eigenvalue is roughly known, is kept out
// of the way by adding a multiple of yyᵀ to A: half the passes of projecting it out.
func (s *Solver) RefineMode(index int, op Operator, known []float64, tolerance float64, maxIterations int) Mode {
	sys, a2, count := s.system(op), s.Model.A*s.Model.A, len(s.modes)
	// The mode, its preconditioned residual, and the last step.
	x := direction{v: s.modes[index], product: s.slab.NewVector()}
	w := direction{v: s.slab.NewVector(), product: s.slab.NewVector()}
	p := direction{v: s.slab.NewVector(), product: s.slab.NewVector()}
	defer s.slab.Free(x.product, w.v, w.product, p.v, p.product)
	overlapsWith := func(t kernels.Tile, first int, v *kernels.Vector) {
		for j, other := range s.modes {
			t.Dot(first+j, other, v)
		}
	}

	quotient := sys.apply(x.v, x.product)
	x.overlaps = s.each(count, func(t kernels.Tile) { overlapsWith(t, 0, x.v) })
	quotient /= x.overlaps[index]
	shifts, update, basis := make([]float64, count), nothing, []*direction{&x, &w}
	var mode Mode
	for iteration := 0; ; iteration++ {
		shifted := quotient
		residual := []kernels.Term{x.product.Times(1), {}}
		for j, other := range s.modes {
			if j != index && !math.IsInf(known[j], 1) {
				shifts[j] = max(quotient, 0) + (deflationMargin-min(known[j], 0))*a2
				shifted += shifts[j] * x.overlaps[j] * x.overlaps[j]
				residual = append(residual, other.Times(shifts[j]*x.overlaps[j]))
			}
		}
		residual[1] = x.v.Times(-shifted)
		sys.setMass(preconditionerMass2(quotient / a2))
		sums := sys.precondition(w.product, w.v, func(t kernels.Tile) {
			update(t)
			t.Set(w.product, residual...)
		}, count, func(t kernels.Tile) { overlapsWith(t, 1, w.v) })
		mode.Error, w.overlaps = sums[0]/a2, sums[1:]
		if !(mode.Error > tolerance) || iteration == maxIterations {
			break
		}
		sys.apply(w.v, w.product)
		var c []float64
		if c, quotient = s.lowestMixture(basis, shifts); c == nil {
			break
		}
		update, basis = advance(&x, &w, &p, c), []*direction{&x, &w, &p}
	}

	rows := s.each(2*count, func(t kernels.Tile) {
		overlapsWith(t, 0, x.product)
		overlapsWith(t, count, x.v)
	})
	mode.Products, mode.Overlaps = rows[:count], rows[count:]
	floats.Scale(1/a2, mode.Products)
	mode.Omega2 = mode.Products[index] / mode.Overlaps[index]
	return mode
}

// preconditionerMass2 makes the free Laplacian resemble A − ω². It moves in coarse steps, as each needs new tables.
func preconditionerMass2(omega2 float64) float64 {
	return math.Exp2(math.Round(math.Log2(max(0.25, 1-omega2))))
}

// lowestMixture returns the factors of the basis's unit vector with the least shifted
// Rayleigh quotient, and its plain quotient. The factors are nil if the sums have failed.
func (s *Solver) lowestMixture(basis []*direction, shifts []float64) ([]float64, float64) {
	n := len(basis)
	sums := s.each(n*(n+1), func(t kernels.Tile) {
		column := 0
		for i, a := range basis {
			for _, b := range basis[:i+1] {
				t.Dot(column, a.v, b.v)
				t.Dot(column+1, a.product, b.v)
				column += 2
			}
		}
	})
	overlaps, plain, shifted := mat.NewSymDense(n, nil), mat.NewSymDense(n, nil), mat.NewSymDense(n, nil)
	for i, a := range basis {
		for j, b := range basis[:i+1] {
			element := sums[1]
			for k, shift := range shifts {
				element += shift * a.overlaps[k] * b.overlaps[k]
			}
			overlaps.SetSym(i, j, sums[0])
			plain.SetSym(i, j, sums[1])
			shifted.SetSym(i, j, element)
			sums = sums[2:]
		}
	}
	_, vectors := ritz.Solve(shifted, overlaps)
	if len(vectors) == 0 {
		return nil, 0
	}
	lowest := mat.NewVecDense(n, vectors[0])
	return vectors[0], mat.Inner(lowest, plain, lowest)
}

// advance sets p = c₁w + c₂p and x = c₀x + p: the overlaps now, and the vectors by the returned function.
func advance(x, w, p *direction, c []float64) func(kernels.Tile) {
	step := floats.ScaleTo(make([]float64, len(w.overlaps)), c[1], w.overlaps)
	if len(c) > 2 {
		floats.AddScaled(step, c[2], p.overlaps)
	}
	p.overlaps = step
	floats.AddScaledTo(x.overlaps, step, c[0], x.overlaps)
	return func(t kernels.Tile) {
		for _, v := range [2][3]*kernels.Vector{{x.v, w.v, p.v}, {x.product, w.product, p.product}} {
			terms := [2]kernels.Term{v[1].Times(c[1]), v[2].Times(c[len(c)-1])}
			t.Set(v[2], terms[:len(c)-1]...)
			t.Set(v[0], v[0].Times(c[0]), v[2].Times(1))
		}
	}
}
