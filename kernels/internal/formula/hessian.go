package formula

import (
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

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

// phaseGaugePart is Gᵀy at x for the gauge transformations of U(1), and zero in a layout without them.
func (k *kernel) phaseGaugePart(y vec.Array, x site) vec.Value {
	if !k.layout.Hypercharge {
		return vec.Value{}
	}
	phi := k.higgs(x)
	alpha := phi.value.timesK().dot(phi.change).Mul(k.kappa.Times(0.5).Mul(k.tanTheta()))
	for mu := range theory.Dims {
		alpha = alpha.Add(y.Load(x, theory.VariationHypercharge+mu).Sub(y.Load(x.plus(along(mu).back()), theory.VariationHypercharge+mu)))
	}
	return alpha
}

// tension is a term's part of Re(UŨ†) for a link, from products that the Hessian has anyway.
func (k *kernel) tension(t term, mu int) vec.Value {
	u := k.link(here, along(mu)).value
	var sum vec.Value
	for s := range t.staples(k, here, along(mu)) {
		sum = sum.AddMul(s.weight, u.mul(s.far.value).dot(s.near.value))
	}
	return sum
}

// hessian: field (stencil), y (stencil), (H + ξGGᵀ)y. Argument: ξ. Sums: y·(H + ξGGᵀ)y and |Gᵀy|².
// With a frozen length, y must be tangent, and the output's radial part is meaningless.
func hessian(l theory.Layout, name string, size int) *vec.Program {
	k := newKernel(l, name, size)
	field := k.stencil(l.FieldReals, size)
	y := k.stencil(l.VariationReals, size)
	out := k.plane(l.VariationReals, size)
	k.readField(field)
	k.vary(y)
	xi := k.argument(0)

	var curvature vec.Value
	finish := func(which int, product quat) {
		storeVariation(out, which, product)
		curvature = curvature.Add(loadVariation(y, here, which).dot(product))
	}
	theta, alpha := k.gaugePart(here).scale(xi), k.phaseGaugePart(y, here).Mul(xi)

	phi, force := k.higgs(here), k.higgsForce(here)
	// On the sphere |Φ| = 1, the force along Φ bends into the tangent space.
	bending := k.frozen.Mul(phi.value.dot(force.value)).Neg()
	product := force.change.addScaled(bending, phi.change).addScaled(k.kappa, theta.mul(phi.value))
	product = product.addScaled(alpha.Mul(k.kappa.Mul(k.tanTheta())), phi.value.timesK())
	finish(theory.Higgs, product.scale(k.higgsUnit))

	for mu := range theory.Dims {
		u := k.link(here, along(mu)).value
		thetaAhead := k.gaugePart(here.plus(along(mu))).scale(xi)
		change := theta.mul(u).sub(u.mul(thetaAhead)).sub(k.linkForce(here, along(mu)).change)
		product := k.reflect(u, change)
		// The terms are added one by one, the small one last. In one factor, the W's mass would be rounded alike at every site.
		for _, t := range slices.Backward(k.terms()) {
			product = product.addScaled(k.tension(t, mu), loadVariation(y, here, mu))
		}
		finish(mu, product)
	}
	for mu := range k.phaseAxes() {
		alphaAhead := k.phaseGaugePart(y, here.plus(along(mu))).Mul(xi)
		product := alpha.Sub(alphaAhead).AddMul(k.Constant(0.5), k.phaseGradient(mu).change)
		out.Store(theory.VariationHypercharge+mu, product)
		curvature = curvature.AddMul(y.Load(here, theory.VariationHypercharge+mu), product)
	}
	k.Sum(0, curvature)
	k.Sum(1, k.gaugePart(here).norm2().AddMul(k.phaseGaugePart(y, here), k.phaseGaugePart(y, here)))
	return k.Program
}
