package formula

import (
	"iter"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// plaquetteTerm is the magnetic energy, 2 Σ_{μ<ν} |U_μ(x)U_ν(x+μ) − U_ν(x)U_μ(x+ν)|².
type plaquetteTerm struct{}

func (plaquetteTerm) energy(k *kernel, towards octant) vec.Value {
	var sum vec.Value
	for mu, a := range towards {
		for _, b := range towards[:mu] {
			sum = sum.Add(k.corner(here, a, b).value.sub(k.corner(here, b, a).value).norm2())
		}
	}
	if k.layout.Hypercharge {
		// The energy is counted from the vacuum's.
		return sum.Times(2).Sub(k.Scalar(abi.FluxEnergy))
	}
	return sum.Times(2)
}

func (plaquetteTerm) staples(k *kernel, x site, s step) iter.Seq[staple] {
	return func(yield func(staple) bool) {
		for _, side := range steps(s.axis) {
			if !yield(staple{weight: k.Constant(1), near: k.corner(x, side, s), far: k.link(x.plus(s), side), side: side}) {
				return
			}
		}
	}
}

func (plaquetteTerm) higgsForce(*kernel, site) dual { return dual{} }

func (plaquetteTerm) phaseForce(*kernel, int) realDual { return realDual{} }
