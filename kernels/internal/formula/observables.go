package formula

import (
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// leaves lists the sides of the four plaquettes around a site that face an axis, anticlockwise.
func leaves(axis int) [4][2]step {
	a, b := along((axis+1)%model.Dims), along((axis+2)%model.Dims)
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

// observe: field (stencil), and for each site the symmetrised e, |B|² and ρ.
// Sums: J·B and J·J for the Higgs current J, then Bᵢ·Bⱼ for j ≤ i.
func observe() *vec.Program {
	k := newKernel("Observe", vec.Double)
	k.readField(k.stencil(model.FieldReals, vec.Double))
	out := k.plane(3, vec.Double)

	density := k.potentialEnergy(here)
	var strength, helicity, current2 vec.Value
	sum := 2
	for i := range model.Dims {
		b := k.magnetic(i)
		strength = strength.Add(b.norm2())
		for _, leaf := range leaves(i) {
			density = density.Add(k.plaquetteEnergy(here, leaf[0], leaf[1]).Times(0.25))
		}
		forth, back := along(i), along(i).back()
		density = density.Add(k.hoppingEnergy(here, forth).Add(k.hoppingEnergy(here, back)).Times(0.5))
		current := k.hop(here, forth).value.sub(k.hop(here, back).value).mul(k.higgs(here).value.dag()).im()
		helicity, current2 = helicity.Add(current.dot(b)), current2.Add(current.norm2())
		for j := range i + 1 {
			k.Sum(sum, b.dot(k.magnetic(j)))
			sum++
		}
	}
	k.Sum(0, helicity)
	k.Sum(1, current2)
	out.Store(0, density)
	out.Store(1, strength)
	out.Store(2, k.higgs(here).value.norm2().Sqrt())
	return k.Program
}

// magneticField: field (stencil), the variation X = B, along which N_CS grows fastest.
func magneticField() *vec.Program {
	k := newKernel("MagneticField", vec.Double)
	k.readField(k.stencil(model.FieldReals, vec.Double))
	y := k.plane(model.VariationReals, vec.Single)
	for axis := range model.Dims {
		storeVariation(y, axis, k.magnetic(axis))
	}
	storeVariation(y, model.Higgs, quat{})
	return k.Program
}

// chernSimons: field (stencil), velocity y (stencil). Sum: E·B, which is 2π² dN_CS/dt.
func chernSimons() *vec.Program {
	k := newKernel("ChernSimons", vec.Double)
	k.readField(k.stencil(model.FieldReals, vec.Double))
	k.vary(k.stencil(model.VariationReals, vec.Double))
	var sum vec.Value
	for i := range model.Dims {
		forth, back := k.link(here, along(i)), k.link(here, along(i).back())
		electric := forth.change.mul(forth.value.dag()).sub(back.change.mul(back.value.dag())).im().times(0.25)
		sum = sum.Add(electric.dot(k.magnetic(i)))
	}
	k.Sum(0, sum)
	return k.Program
}
