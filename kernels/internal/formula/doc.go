// Package formula holds each kernel's arithmetic, once. Running a function here
// builds the kernel's graph, and package vec compiles it; after an edit, run
// go generate ./kernels/... and commit the result.
//
// A kernel's comment lists its arrays in the order of abi.Call.Base, then its
// arguments and its sums. docs/conventions.md has the notation.
package formula

import (
	"slices"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// All returns every kernel.
func All() []*vec.Program {
	return slices.Concat(
		[]*vec.Program{
			gradient("Gradient64", vec.Double), gradient("Gradient32", vec.Single),
			hessian("Hessian64", vec.Double), hessian("Hessian32", vec.Single),
			displace("Displace64", vec.Double), displace("Displace32", vec.Single),
			round(), widen(), dot(), constrain(), splitRadial(), mergeRadial(),
			translation(), rotation(), magneticField(), observe(), chernSimons(),
			divergence(), gaugeTransform(), unitaryGauge(), hedgehog(),
			coolLink(), coolScalar(), saddleLink(), saddleScalar(),
			sweepUp(), sweepTurn(), sweepDown(), denseStage("DenseFirst", false), denseStage("DenseRest", true),
		},
		combinations(), butterflies())
}
