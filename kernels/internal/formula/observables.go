package formula

import (
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// leaves lists the sides of the four plaquettes around a site that face an axis, anticlockwise.
func leaves(axis int) [4][2]step {
	a, b := along((axis+1)%theory.Dims), along((axis+2)%theory.Dims)
	return [4][2]step{{a, b}, {b, a.back()}, {a.back(), b.back()}, {b.back(), a}}
}

// magnetic is the clover field a²B along an axis.
func (k *kernel) magnetic(axis int) quat {
	var sum quat
	for _, leaf := range leaves(axis) {
		sum = sum.addMul(k.corner(here, leaf[0], leaf[1]).value, k.corner(here, leaf[1], leaf[0]).value.dag())
	}
	return sum.im().times(0.25)
}

// excessMagnetic is that less the vacuum's.
func (k *kernel) excessMagnetic(axis int) quat {
	leaf := leaves(axis)[0]
	return k.magnetic(axis).addScaled(k.fluxThrough(leaf[0], leaf[1]), k.photonAxis())
}

// density is e(x) with each link and plaquette shared equally among its corners: its mean over the eight octants.
func (k *kernel) density() vec.Value {
	const octants = 1 << theory.Dims
	var sum vec.Value
	for mirror := range octants {
		towards := forward
		for axis := range towards {
			if mirror>>axis&1 == 1 {
				towards[axis] = towards[axis].back()
			}
		}
		sum = sum.Add(k.energy(towards))
	}
	return sum.Times(1.0 / octants)
}

// observe: field (stencil), and for each site the symmetrised e, |B|² and ρ.
// Sums: J·B and J·J for the Higgs current J, then Bᵢ·Bⱼ for j ≤ i. In these, B is less the vacuum's.
func observe(l theory.Layout) *vec.Program {
	k := newKernel(l, "Observe", vec.Double)
	k.readField(k.stencil(l.FieldReals, vec.Double))
	out := k.plane(3, vec.Double)

	var strength, helicity, current2 vec.Value
	sum := 2
	for i := range theory.Dims {
		b := k.excessMagnetic(i)
		strength = strength.Add(k.magnetic(i).norm2())
		forth, back := along(i), along(i).back()
		current := k.hop(here, forth).value.sub(k.hop(here, back).value).mul(k.higgs(here).value.dag()).im()
		helicity, current2 = helicity.Add(current.dot(b)), current2.Add(current.norm2())
		for j := range i + 1 {
			k.Sum(sum, b.dot(k.excessMagnetic(j)))
			sum++
		}
	}
	k.Sum(0, helicity)
	k.Sum(1, current2)
	out.Store(0, k.density())
	out.Store(1, strength)
	out.Store(2, k.higgs(here).value.norm2().Sqrt())
	return k.Program
}

// magneticField: field (stencil), the variation X = B, along which N_CS grows fastest.
func magneticField(l theory.Layout) *vec.Program {
	k := newKernel(l, "MagneticField", vec.Double)
	k.readField(k.stencil(l.FieldReals, vec.Double))
	y := k.plane(l.VariationReals, vec.Single)
	for axis := range theory.Dims {
		storeVariation(y, axis, k.excessMagnetic(axis))
	}
	storeVariation(y, theory.Higgs, quat{})
	k.clearPhases(y)
	return k.Program
}

// chernSimons: field (stencil), velocity y (stencil). Sum: E·B, which is 2π² dN_CS/dt.
// The hypercharge field's E·B counts against the rest, as in the anomaly, so that a photon adds nothing.
func chernSimons(l theory.Layout) *vec.Program {
	k := newKernel(l, "ChernSimons", vec.Double)
	k.readField(k.stencil(l.FieldReals, vec.Double))
	k.vary(k.stencil(l.VariationReals, vec.Double))
	var sum vec.Value
	for i := range theory.Dims {
		forth, back := k.link(here, along(i)), k.link(here, along(i).back())
		electric := forth.change.mul(forth.value.dag()).sub(back.change.mul(back.value.dag())).im().times(0.25)
		sum = sum.Add(electric.dot(k.magnetic(i)))
	}
	for i := range k.phaseAxes() {
		electric := k.phase(here, along(i)).sub(k.phase(here, along(i).back())).change.Times(0.25)
		for _, leaf := range leaves(i) {
			sum = sum.AddMul(electric.Times(-0.25), k.curl(here, leaf[0], leaf[1]).value)
		}
	}
	k.Sum(0, sum)
	return k.Program
}
