package formula

import (
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// plaquetteEnergy is the share in e of the plaquette with a corner at x and sides a and b.
func (k *kernel) plaquetteEnergy(x site, a, b step) vec.Value {
	return k.corner(x, a, b).value.sub(k.corner(x, b, a).value).norm2().Times(2)
}

func (k *kernel) hoppingEnergy(x site, s step) vec.Value {
	return k.hop(x, s).value.sub(k.higgs(x).value).norm2().Mul(k.kappa)
}

func (k *kernel) potentialEnergy(x site) vec.Value {
	return k.lambda.Mul(k.excess(x)).Mul(k.excess(x))
}

// torque is Im(UŨ†) for a link, grouped so that it shares its products with the energy and the other links.
func (k *kernel) torque(mu int) quat {
	sum := k.hop(here, along(mu)).value.mul(k.higgs(here).value.dag()).im().scale(k.kappa.Times(0.5))
	var below quat
	for nu := range model.Dims {
		if nu != mu {
			a, b := along(min(mu, nu)), along(max(mu, nu))
			loop := k.corner(here, a, b).value.mul(k.corner(here, b, a).value.dag()).im()
			if mu > nu {
				loop = loop.neg()
			}
			sum, below = sum.add(loop), below.add(k.staple(here, along(mu), along(nu).back()).value)
		}
	}
	return sum.addMul(k.link(here, along(mu)).value, below.dag()).im()
}

// toMidpoint carries an imaginary X from the start of the link u to its middle: √u† X √u.
func (k *kernel) toMidpoint(u, x quat) quat {
	axis := u.im()
	alongAxis := k.Constant(1).Sub(u[0]).Mul(axis.dot(x)).Div(axis.norm2().Add(k.tiny()))
	return x.mul(u).addScaled(alongAxis, axis).im()
}

// gradient: field (stencil), gradient (of the given size). Argument: a scale for the output.
// Sums: e, the links' part of Ŝ, the scalar's part, |gradient|², and the largest squared residual.
func gradient(name string, outputSize int) *vec.Program {
	k := newKernel(name, vec.Double)
	field := k.stencil(model.FieldReals, vec.Double)
	out := k.plane(model.VariationReals, outputSize)
	k.readField(field)
	scale := k.argument(0)

	energy := k.potentialEnergy(here)
	var linkPart, peak vec.Value
	for mu := range model.Dims {
		torque := k.torque(mu)
		storeVariation(out, mu, k.toMidpoint(k.link(here, along(mu)).value, torque).scale(scale.Times(2)))
		residual := torque.norm2().Times(4)
		linkPart, peak = linkPart.Add(residual), residual.Max(peak)
		for nu := range mu {
			energy = energy.Add(k.plaquetteEnergy(here, along(mu), along(nu)))
		}
	}

	phi, force := k.higgs(here).value, k.higgsForce(here).value
	for mu := range model.Dims {
		energy = energy.Add(k.hoppingEnergy(here, along(mu)))
	}
	force = force.addScaled(k.frozen.Mul(phi.dot(force)).Neg(), phi)
	// Where Φ = 0 it has no direction, and the whole force counts as the scalar's.
	radial := phi.dot(force)
	scalarPart := radial.Mul(radial).AddMul(k.Constant(1e-100), force.norm2()).Div(phi.norm2().Add(k.Constant(1e-100)))
	higgsGradient := force.scale(k.higgsUnit.Times(2))
	storeVariation(out, model.Higgs, higgsGradient.scale(scale))

	k.Sum(0, energy)
	k.Sum(1, linkPart)
	k.Sum(2, scalarPart)
	k.Sum(3, linkPart.Add(higgsGradient.norm2()))
	k.Peak(4, scalarPart.Max(peak))
	return k.Program
}

// gaugePart is Gᵀy at x, where Gθ is the change of the fields under the gauge transformation θ.
func (k *kernel) gaugePart(x site) quat {
	phi := k.higgs(x)
	theta := phi.change.mul(phi.value.dag()).im().scale(k.kappa.Times(0.5))
	for _, s := range allSteps {
		u := k.link(x, s)
		theta = theta.add(u.change.mul(u.value.dag()).im())
	}
	return theta
}

// tension is Re(UŨ†) for a link, from products that the Hessian has anyway. Its two
// parts stay apart, since the W's small mass would be rounded alike at every site.
func (k *kernel) tension(mu int) (plaquettes, mass vec.Value) {
	s := along(mu)
	for _, side := range steps(mu) {
		a, b := s, side
		if side.axis < mu {
			a, b = b, a
		}
		plaquettes = plaquettes.Add(k.corner(here, a, b).value.dot(k.corner(here, b, a).value))
	}
	return plaquettes, k.hop(here, s).value.dot(k.higgs(here).value).Mul(k.kappa.Times(0.5))
}

// hessian: field (stencil), y (stencil), (H + ξGGᵀ)y. Argument: ξ. Sums: y·(H + ξGGᵀ)y and |Gᵀy|².
// With a frozen length, y must be tangent, and the output's radial part is meaningless.
func hessian(name string, size int) *vec.Program {
	k := newKernel(name, size)
	field := k.stencil(model.FieldReals, size)
	y := k.stencil(model.VariationReals, size)
	out := k.plane(model.VariationReals, size)
	k.readField(field)
	k.vary(y)
	xi := k.argument(0)

	var curvature vec.Value
	finish := func(which int, product quat) {
		storeVariation(out, which, product)
		curvature = curvature.Add(loadVariation(y, here, which).dot(product))
	}
	theta := k.gaugePart(here).scale(xi)

	phi, force := k.higgs(here), k.higgsForce(here)
	// On the sphere |Φ| = 1, the force along Φ bends into the tangent space.
	bending := k.frozen.Mul(phi.value.dot(force.value)).Neg()
	product := force.change.addScaled(bending, phi.change).addScaled(k.kappa, theta.mul(phi.value))
	finish(model.Higgs, product.scale(k.higgsUnit))

	for mu := range model.Dims {
		u := k.link(here, along(mu)).value
		thetaAhead := k.gaugePart(here.plus(along(mu))).scale(xi)
		change := theta.mul(u).sub(u.mul(thetaAhead)).sub(k.staples(here, along(mu)).change)
		plaquettes, mass := k.tension(mu)
		own := loadVariation(y, here, mu)
		finish(mu, k.reflect(u, change).addScaled(plaquettes, own).addScaled(mass, own))
	}
	k.Sum(0, curvature)
	k.Sum(1, k.gaugePart(here).norm2())
	return k.Program
}

// displace: field, y (of the given size), the field moved by ty.
// Arguments: t, and 1 to move Φ round its sphere, not along the tangent, or else 0.
func displace(name string, size int) *vec.Program {
	k := newKernel(name, vec.Double)
	k.readField(k.plane(model.FieldReals, vec.Double))
	k.vary(k.plane(model.VariationReals, size))
	out := k.plane(model.FieldReals, vec.Double)
	for which := range model.Higgs + 1 {
		q := k.read(here, which)
		moved := q.value.addScaled(k.argument(0).Times(0.5), q.change)
		if which == model.Higgs {
			length := moved.dot(k.unit(q.value))
			length = length.AddMul(k.frozen, k.Constant(1).Sub(length))
			moved = moved.addScaled(k.argument(1), k.unit(moved).scale(length).sub(moved))
		} else {
			moved = k.unit(moved)
		}
		storeQuat(out, 4*which, moved)
	}
	return k.Program
}
