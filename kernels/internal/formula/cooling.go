package formula

import (
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// A cooler is a kernel whose lanes are unrelated sites. Its arrays are those sites, then its
// results. Its columns are the place of the results, then that of each of its Sources. Argument: the weight f.
type cooler struct {
	*kernel
	weight vec.Value
	write  func(results ...vec.Value)
}

// updated is the link that a cooler updates; the caller turns the axes.
var updated = along(0)

// newCooler starts a kernel. In the unitary gauge, it reads only the real part of Φ.
func newCooler(l theory.Layout, name string, unitary bool) cooler {
	k := newKernel(l, name, vec.Double)
	k.Dense = true
	gather, out, slot := k.Sites(), k.Pointer(), k.Column()
	k.read = func(x site, which int) dual {
		q := quat(gather(abi.Source{Offset: x, Which: which}))
		if which == theory.Higgs && unitary {
			q = quat{q[0]}
		}
		return dual{value: q}
	}
	k.readPhase = func(x site, mu int) realDual {
		return realDual{value: gather(abi.Source{Offset: x, Which: theory.Higgs + 1 + mu})[0]}
	}
	return cooler{k, k.argument(0), func(results ...vec.Value) {
		for i, result := range results {
			out.Store(slot, i*abi.BatchLanes, result)
		}
	}}
}

func (c cooler) rho(x site) vec.Value { return c.higgs(x).value[0] }

// pull is the force that the neighbours put on the doublet, which is the paper's ρ̃ in the unitary gauge.
// It is what remains of the whole force when the doublet itself is zero.
func (c cooler) pull() quat {
	without := *c.kernel
	without.read = func(x site, which int) dual {
		if x == here && which == theory.Higgs {
			return dual{}
		}
		return c.read(x, which)
	}
	return without.higgsForce(here).value.neg()
}

// scalarEquation is the left-hand side of ρ(x)'s equation of motion.
func (c cooler) scalarEquation(x site) vec.Value { return c.higgsForce(x).value[0] }

// coolLink results in Ũ/‖Ũ‖.
func coolLink(l theory.Layout) *vec.Program {
	c := newCooler(l, "CoolLink", false)
	u := c.unit(c.linkForce(here, updated).value)
	c.write(u[:]...)
	return c.Program
}

// coolScalar results in ρ̃ as a doublet, which is real in the unitary gauge.
func coolScalar(l theory.Layout) *vec.Program {
	c := newCooler(l, "CoolScalar", false)
	pull := c.pull()
	c.write(pull[:]...)
	return c.Program
}

// otherForce is the tangent part of Ũ_s(x) without its staple on the omitted side.
func (c cooler) otherForce(x site, s, omitted step) quat {
	var sum quat
	for staple := range c.staples(x, s) {
		if staple.side != omitted {
			sum = sum.addMul(staple.near.value.scale(staple.weight), staple.far.value.dag())
		}
	}
	return sum.tangent(c.link(x, s).value)
}

// saddleLink results in the new link (M−W)/‖M−W‖, then M(U) and W, where
// Ŝ = constant + Tr(UW†) − ½Tr(U M(U)†) as a function of the link U.
func saddleLink(l theory.Layout) *vec.Program {
	c := newCooler(l, "SaddleLink", true)
	ahead := here.plus(updated)
	u := c.link(here, updated).value

	var m, w quat
	for plaquette := range (plaquetteTerm{}).staples(c.kernel, here, updated) {
		side, staple := plaquette.side, plaquette.path().value
		m = m.addScaled(u.dot(staple).Times(12), staple)
		// W⁽⁰⁾+W⁽¹⁾ replaces each link of the staple in turn by the other forces on it.
		first := dual{c.link(here, side).value, c.otherForce(here, side, updated)}
		second := dual{c.link(here.plus(side), updated).value, c.otherForce(here.plus(side), updated, side.back())}
		third := dual{c.link(ahead, side).value, c.otherForce(ahead, side, updated.back())}
		w = w.addScaled(c.Constant(4), first.mul(second).mul(third.dag()).change)
	}
	staples := c.linkForce(here, updated).value
	m = m.addScaled(u.dot(staples).Times(4), staples)

	// The link enters the scalar equation at each end through −κρ Re U, with the far end's ρ.
	for _, ends := range [][2]site{{here, ahead}, {ahead, here}} {
		coupling := c.kappa.Mul(c.rho(ends[1]))
		rest := c.scalarEquation(ends[0]).AddMul(coupling, u[0])
		m[0] = m[0].AddMul(c.weight.Mul(coupling).Neg(), coupling.Mul(u[0]))
		w[0] = w[0].AddMul(c.weight.Mul(coupling).Neg(), rest)
	}
	next := c.unit(m.sub(w))
	c.write(slices.Concat(next[:], m[:], w[:])...)
	return c.Program
}

// saddleScalar results in ρ̃, B and C, where Ŝ/f = constant + (scalar equation)² + Bρ + Cρ².
func saddleScalar(l theory.Layout) *vec.Program {
	c := newCooler(l, "SaddleScalar", true)
	var linkB, linkC, b, square vec.Value
	for _, s := range allSteps {
		u, neighbour := c.link(here, s).value, here.plus(s)
		plaquettes := sumOf(plaquetteTerm{}.staples(c.kernel, here, s)).value
		// The link's equation is 2(fixed + ρ·slope), and the neighbour's is rest − ρ·coupling.
		fixed, slope := u.mul(plaquettes.dag()).im(), u.im().scale(c.kappa.Times(0.5).Mul(c.rho(neighbour)))
		linkB, linkC = linkB.Add(fixed.dot(slope)), linkC.Add(slope.norm2())
		coupling := c.kappa.Mul(u[0])
		rest := c.scalarEquation(neighbour).AddMul(coupling, c.rho(here))
		b, square = b.AddMul(rest, coupling.Times(-2)), square.AddMul(coupling, coupling)
	}
	c.write(c.pull()[0], b.Add(linkB.Times(8).Div(c.weight)), square.Add(linkC.Times(4).Div(c.weight)))
	return c.Program
}
