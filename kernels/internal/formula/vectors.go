package formula

import (
	"fmt"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// round: a field, the same in single precision.
func round() *vec.Program { return convert("Round", model.FieldReals, vec.Double, vec.Single) }

// widen: a variation, the same in double precision.
func widen() *vec.Program { return convert("Widen", model.VariationReals, vec.Single, vec.Double) }

func convert(name string, reals, fromSize, toSize int) *vec.Program {
	p := vec.New(name, vec.Double)
	from, to := p.Plane(reals, fromSize), p.Plane(reals, toSize)
	for i := range reals {
		to.Store(i, from.Load(here, i))
	}
	return p
}

func (k *kernel) vector() vec.Array { return k.Plane(model.VariationReals, vec.Single) }

// combinations: Σ cᵢvᵢ, then one to four vectors vᵢ, any of which may be the output. Arguments: cᵢ.
func combinations() []*vec.Program {
	var programs []*vec.Program
	for terms := 1; terms <= 4; terms++ {
		k := newKernel(fmt.Sprint("Combine", terms), vec.Single)
		out := k.vector()
		vectors := make([]vec.Array, terms)
		for t := range vectors {
			vectors[t] = k.vector()
		}
		for i := range model.VariationReals {
			var sum vec.Value
			for t, v := range vectors {
				sum = sum.AddMul(k.argument(t), v.Load(here, i))
			}
			out.Store(i, sum)
		}
		programs = append(programs, k.Program)
	}
	return programs
}

// dot: two vectors. Sum: their product.
func dot() *vec.Program {
	k := newKernel("Dot", vec.Single)
	a, b := k.vector(), k.vector()
	var sum vec.Value
	for which := range model.Higgs + 1 {
		sum = sum.Add(loadVariation(a, here, which).dot(loadVariation(b, here, which)))
	}
	k.Sum(0, sum)
	return k.Program
}

// constrain: a rounded field, and a vector whose δΦ becomes aδΦ + b·(its part along Φ). Arguments: a, b.
func constrain() *vec.Program {
	k := newKernel("Constrain", vec.Single)
	k.readField(k.Plane(model.FieldReals, vec.Single))
	y := k.vector()
	phi, change := k.higgs(here).value, loadVariation(y, here, model.Higgs)
	radial := phi.dot(change).Div(phi.norm2().Add(k.tiny()))
	storeVariation(y, model.Higgs, change.scale(k.argument(0)).addScaled(k.argument(1).Mul(radial), phi))
	return k.Program
}

// radialNumber is where splitRadial leaves δΦ's part along Φ: just before the rest of δΦ.
const radialNumber = model.VariationHiggs - 1

// radialAxis is Φ/v, which stays smooth through the core, unlike Φ/|Φ|.
func (k *kernel) radialAxis() quat {
	k.readField(k.Plane(model.FieldReals, vec.Single))
	return k.higgs(here).value.scale(k.argument(0))
}

// splitRadial: a rounded field, a vector, and the radial and remaining parts of its δΦ. Argument: 1/v.
func splitRadial() *vec.Program {
	k := newKernel("SplitRadial", vec.Single)
	axis, y, parts := k.radialAxis(), k.vector(), k.vector()
	change := loadVariation(y, here, model.Higgs)
	parts.Store(radialNumber, change.dot(axis))
	storeVariation(parts, model.Higgs, change.tangent(axis))
	return k.Program
}

// mergeRadial is the transpose of splitRadial, with the same arrays.
func mergeRadial() *vec.Program {
	k := newKernel("MergeRadial", vec.Single)
	axis, y, parts := k.radialAxis(), k.vector(), k.vector()
	rest := loadVariation(parts, here, model.Higgs).tangent(axis)
	storeVariation(y, model.Higgs, rest.addScaled(parts.Load(here, radialNumber), axis))
	return k.Program
}
