package formula

import (
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// The kernels in this file do what theory.Model.CarryPlane does, in place, to one row of a ghost plane.
// Their arguments are the cosine and the sine of χ in that row, and then in the next.

// carried is gqg′†, where g′ is g at the far end of a link, and g itself for the doublet.
func (k *kernel) carried(q quat, which int, back bool) quat {
	g, end := quat{0: k.argument(0), 3: k.argument(1)}, quat{0: k.argument(0), 3: k.argument(1)}
	if which == 1 {
		end = quat{0: k.argument(2), 3: k.argument(3)}
	}
	if back {
		g, end = g.dag(), end.dag()
	}
	return g.mul(q).mul(end.dag())
}

// carryField: a field of the given size. It leaves b_y to the caller.
func carryField(l theory.Layout, name string, size int) *vec.Program {
	k := newKernel(l, name, size)
	field := k.Plane(l.FieldReals, size)
	for which := range theory.Higgs + 1 {
		storeQuat(field, 4*which, k.carried(loadQuat(field, here, 4*which), which, false))
	}
	return k.Program
}

// carryVariation: a field that has been carried already, and its variation, both of the given size.
// A link's X sits at its middle, so along y, where g changes, its new value depends on the link.
func carryVariation(l theory.Layout, name string, size int) *vec.Program {
	k := newKernel(l, name, size)
	field, y := k.Plane(l.FieldReals, size), k.Plane(l.VariationReals, size)
	for which := range theory.Higgs + 1 {
		change := loadVariation(y, here, which)
		if which != 1 {
			storeVariation(y, which, k.carried(change, which, false))
			continue
		}
		after := loadQuat(field, here, 4*which)
		before := k.carried(after, which, true)
		storeVariation(y, which, k.reflect(after, k.carried(k.reflect(before, change), which, false)))
	}
	return k.Program
}
