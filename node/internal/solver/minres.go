package solver

import (
	"math"

	"github.com/sphaleron-lattice/sphaleron/kernels"
)

const (
	// A step stagnates if it leaves this share of the residual, and so many in a row are a plateau.
	stagnation, plateau = 0.85, 3
	nearGoal            = 3.3
)

// minres solves Ax = b by Paige and Saunders' method, until the residual has fallen by
// the given factor in the preconditioner's norm. It frees b, and the caller frees x.
//
// No vector is normalised: the factors go into the next sum that uses it. The update of x
// lags by one step. So an iteration needs just one pass besides those of A and P.
func (sys system) minres(b *kernels.Vector, reduction float64, maxIterations int) *kernels.Vector {
	sys.setMass(freeMass2)
	slab := sys.slab
	x, z, product := slab.NewVector(), slab.NewVector(), slab.NewVector()
	r, rOld := b, slab.NewVector()
	w, wOld := slab.NewVector(), slab.NewVector()
	defer slab.Free(z, product, r, rOld, w, wOld)

	beta := math.Sqrt(sys.precondition(r, z, nothing, 0, nothing)[0])
	// The last Givens rotation, what it left in the next column, and the pivots that scale w and wOld.
	cos, sin := -1.0, 0.0
	var betaOld, dBar, epsilon, gamma, gammaOld, phi float64
	residual, goal, step := beta, reduction*beta, 0
	for stagnant := 0; step < maxIterations && residual > goal; step++ {
		// A plateau is a nearly flat mode, which takes a dozen steps to resolve: not worth it so near the goal.
		if stagnant++; sin < stagnation {
			stagnant = 0
		}
		if stagnant > plateau && residual < nearGoal*goal {
			break
		}
		alpha := sys.apply(z, product) / (beta * beta)
		delta, gBar := cos*dBar+sin*alpha, sin*dBar-cos*alpha
		nextR := []kernels.Term{product.Times(1 / beta), r.Times(-alpha / beta), rOld.Times(-beta / betaOld)}[:min(3, step+2)]
		nextW := []kernels.Term{z.Times(1 / beta), w.Times(-delta / gamma), wOld.Times(-epsilon / gammaOld)}[:min(3, step+1)]
		nextX := []kernels.Term{w.Times(phi / gamma), x.Times(1)}[:min(2, step)]
		r, rOld, w, wOld = rOld, r, wOld, w
		rz := sys.precondition(r, z, func(t kernels.Tile) {
			t.Set(x, nextX...)
			t.Set(w, nextW...)
			t.Set(r, nextR...)
		}, 0, nothing)[0]
		betaOld, beta = beta, math.Sqrt(max(rz, 0))
		epsilon, dBar = sin*beta, -cos*beta
		gammaOld, gamma = gamma, math.Hypot(gBar, beta)
		cos, sin = gBar/gamma, beta/gamma
		phi, residual = cos*residual, sin*residual
	}
	sys.set(x, []kernels.Term{w.Times(phi / gamma), x.Times(1)}[:min(2, step)]...)
	return x
}
