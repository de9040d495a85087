package formula

import (
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// A site is an offset from the site being computed.
type site [model.Dims]int

var here site

// A step is a unit vector ±μ̂.
type step struct{ axis, sign int }

func along(mu int) step { return step{mu, 1} }

func (s step) back() step { return step{s.axis, -s.sign} }

func (x site) plus(s step) site {
	x[s.axis] += s.sign
	return x
}

// steps lists ±μ̂ for every μ but the excluded one; −1 excludes none.
func steps(excluded int) []step {
	var list []step
	for mu := range model.Dims {
		if mu != excluded {
			list = append(list, along(mu), along(mu).back())
		}
	}
	return list
}

var allSteps = steps(-1)

// A kernel is a program with the couplings and the fields that it reads.
type kernel struct {
	*vec.Program
	kappa, lambda, vSquared, frozen, higgsUnit vec.Value
	// read returns a site's link along an axis, or its doublet.
	read func(x site, which int) dual
}

func newKernel(name string, size int) *kernel {
	p := vec.New(name, size)
	return &kernel{Program: p, kappa: p.Scalar(abi.Kappa), lambda: p.Scalar(abi.Lambda),
		vSquared: p.Scalar(abi.VSquared), frozen: p.Scalar(abi.Frozen), higgsUnit: p.Scalar(abi.HiggsUnit)}
}

func (k *kernel) argument(i int) vec.Value { return k.Scalar(abi.FirstArgument + i) }

// tiny keeps divisions finite where a length is zero, and changes nothing elsewhere.
func (k *kernel) tiny() vec.Value {
	if k.Size == vec.Single {
		return k.Constant(1e-30)
	}
	return k.Constant(1e-280)
}

func (k *kernel) one() quat { return quat{k.Constant(1)} }

func (k *kernel) unit(q quat) quat {
	return q.scale(k.Constant(1).Div(q.norm2().Add(k.tiny()).Sqrt()))
}

// stencil declares an array that is read on three planes, and prefetches the rows that it meets
// first. The hardware cannot foresee them, because a block's lines are read out of order.
func (k *kernel) stencil(reals, size int) vec.Array {
	array := k.Stencil(reals, size)
	for _, x := range []site{{0, 0, 1}, {0, 1, 0}, {0, 1, -1}} {
		array.Prefetch(x)
	}
	return array
}

// plane declares an array that is read or written at the site alone, and prefetches it.
func (k *kernel) plane(reals, size int) vec.Array {
	array := k.Plane(reals, size)
	array.Prefetch(here)
	return array
}

// readField makes the array the kernel's field.
func (k *kernel) readField(field vec.Array) {
	k.read = func(x site, which int) dual { return dual{value: loadQuat(field, x, 4*which)} }
}

// vary gives the field the change 2δU and 2δΦ that the variation y stands for.
func (k *kernel) vary(y vec.Array) {
	fixed := k.read
	k.read = func(x site, which int) dual {
		q := fixed(x, which)
		if which == model.Higgs {
			q.change = loadVariation(y, x, which).scale(k.higgsUnit.Times(2))
		} else {
			q.change = k.reflect(q.value, loadVariation(y, x, which))
		}
		return q
	}
}

// reflect is the mirror that swaps 1 and −u. It takes an imaginary X to √u X √u, and
// a quaternion's part tangent at u back to its own imaginary part. It loses digits
// near u = −1, which a smooth gauge keeps away from.
func (k *kernel) reflect(u, q quat) quat {
	normal := u.add(k.one())
	height := normal.dot(q)
	image := q.addScaled(height.Mul(k.Constant(-1).Div(normal[0].Max(k.tiny()))), normal)
	image[0] = q[0].Sub(height)
	return image
}

// link is U_s(x), with U_{−μ}(x) = U_μ(x−μ̂)†.
func (k *kernel) link(x site, s step) dual {
	if s.sign < 0 {
		return k.read(x.plus(s), s.axis).dag()
	}
	return k.read(x, s.axis)
}

func (k *kernel) higgs(x site) dual { return k.read(x, model.Higgs) }

// corner is the path from x along a, then along b.
func (k *kernel) corner(x site, a, b step) dual { return k.link(x, a).mul(k.link(x.plus(a), b)) }

// staple is the path from x to x+s by way of the side.
func (k *kernel) staple(x site, s, side step) dual {
	return k.corner(x, side, s).mul(k.link(x.plus(s), side).dag())
}

// hop is the neighbour's doublet, carried to x.
func (k *kernel) hop(x site, s step) dual { return k.link(x, s).mul(k.higgs(x.plus(s))) }

// higgsStaple is the hopping term's share of Ũ.
func (k *kernel) higgsStaple(x site, s step) dual {
	return k.higgs(x).scale(k.kappa.Times(0.5)).mul(k.higgs(x.plus(s)).dag())
}

// staples is the paper's Ũ_s(x): the energy depends on the link through −4 Re(UŨ†).
func (k *kernel) staples(x site, s step) dual {
	sum := k.higgsStaple(x, s)
	for _, side := range steps(s.axis) {
		sum = sum.add(k.staple(x, s, side))
	}
	return sum
}

// hops is the sum of the six neighbours' doublets, carried to x.
func (k *kernel) hops(x site) dual {
	var sum dual
	for _, s := range allSteps {
		sum = sum.add(k.hop(x, s))
	}
	return sum
}

// excess is |Φ|² − v².
func (k *kernel) excess(x site) vec.Value { return k.higgs(x).value.norm2().Sub(k.vSquared) }

// higgsForce is ½ ∂e/∂Φ(x). Its part along Φ is the paper's scalar equation of motion.
// The Laplacian's terms cancel before anything small is added, or rounding would shift every mass alike.
func (k *kernel) higgsForce(x site) dual {
	phi, hops := k.higgs(x), k.hops(x)
	laplacian := func(centre, around quat) quat { return around.neg().addScaled(k.Constant(6), centre).scale(k.kappa) }
	stiffness, stiffening := k.lambda.Times(2).Mul(k.excess(x)), k.lambda.Times(4).Mul(phi.value.dot(phi.change))
	return dual{
		laplacian(phi.value, hops.value).addScaled(stiffness, phi.value),
		laplacian(phi.change, hops.change).addScaled(stiffness, phi.change).addScaled(stiffening, phi.value),
	}
}

func loadQuat(array vec.Array, x site, first int) quat {
	return quat{array.Load(x, first), array.Load(x, first+1), array.Load(x, first+2), array.Load(x, first+3)}
}

func storeQuat(array vec.Array, first int, q quat) {
	for i, part := range q {
		array.Store(first+i, part)
	}
}

func loadVariation(y vec.Array, x site, which int) quat {
	if which == model.Higgs {
		return loadQuat(y, x, model.VariationHiggs)
	}
	return imaginary(y.Load(x, 3*which), y.Load(x, 3*which+1), y.Load(x, 3*which+2))
}

func storeVariation(y vec.Array, which int, q quat) {
	if which == model.Higgs {
		storeQuat(y, model.VariationHiggs, q)
		return
	}
	for i := range 3 {
		y.Store(3*which+i, q[1+i])
	}
}
