package formula

import (
	"iter"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// hoppingTerm is the doublet's gradient energy, κ Σ_μ |U_μ(x)Φ(x+μ)exp(b_μ(x)k) − Φ(x)|².
type hoppingTerm struct{}

// neighbour is the next doublet along s, turned by the hypercharge field if there is one.
func (k *kernel) neighbour(x site, s step) dual {
	if !k.layout.Hypercharge {
		return k.higgs(x.plus(s))
	}
	return k.higgs(x.plus(s)).mul(k.phaseFactor(x, s))
}

// hop is the neighbour, carried to x.
func (k *kernel) hop(x site, s step) dual { return k.link(x, s).mul(k.neighbour(x, s)) }

func (hoppingTerm) energy(k *kernel, towards octant) vec.Value {
	var sum vec.Value
	for _, s := range towards {
		sum = sum.Add(k.hop(here, s).value.sub(k.higgs(here).value).norm2())
	}
	return sum.Mul(k.kappa)
}

func (hoppingTerm) staples(k *kernel, x site, s step) iter.Seq[staple] {
	return slices.Values([]staple{{weight: k.kappa.Times(0.5), near: k.higgs(x), far: k.neighbour(x, s)}})
}

// The Laplacian's parts cancel here, before anything small is added. Otherwise rounding would shift every mass alike.
func (hoppingTerm) higgsForce(k *kernel, x site) dual {
	var hops dual
	for _, s := range allSteps {
		hops = hops.add(k.hop(x, s))
	}
	return hops.neg().addScaled(k.Constant(float64(len(allSteps))), k.higgs(x)).scale(k.kappa)
}

func (hoppingTerm) phaseForce(k *kernel, mu int) realDual {
	return k.hop(here, along(mu)).timesK().dot(k.higgs(here)).scale(k.kappa.Times(-2))
}
