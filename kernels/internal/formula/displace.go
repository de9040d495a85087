package formula

import (
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// displace: field, y (of the given size), the field moved by ty.
// Arguments: t, and 1 to move Φ round its sphere, not along the tangent, or else 0.
func displace(l theory.Layout, name string, size int) *vec.Program {
	k := newKernel(l, name, vec.Double)
	k.readField(k.plane(l.FieldReals, vec.Double))
	k.vary(k.plane(l.VariationReals, size))
	out := k.plane(l.FieldReals, vec.Double)
	for which := range theory.Higgs + 1 {
		q := k.read(here, which)
		moved := q.value.addScaled(k.argument(0).Times(0.5), q.change)
		if which == theory.Higgs {
			length := moved.dot(k.unit(q.value))
			length = length.AddMul(k.frozen, k.Constant(1).Sub(length))
			moved = moved.addScaled(k.argument(1), k.unit(moved).scale(length).sub(moved))
		} else {
			moved = k.unit(moved)
		}
		storeQuat(out, 4*which, moved)
	}
	for mu := range k.phaseAxes() {
		b := k.phase(here, along(mu))
		out.Store(theory.Hypercharge+mu, b.value.AddMul(k.argument(0).Times(0.5), b.change))
	}
	return k.Program
}
