package formula

import (
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// storeChange writes the variation that changes a link or the doublet by the given amount.
func (k *kernel) storeChange(y vec.Array, which int, change quat) {
	if which == theory.Higgs {
		storeVariation(y, which, change.scale(k.Constant(1).Div(k.higgsUnit)))
		return
	}
	storeVariation(y, which, k.reflect(k.read(here, which).value, change).times(2))
}

// translation: field (stencil), the variation that moves it covariantly. Arguments: the direction.
func translation(l theory.Layout) *vec.Program {
	k := newKernel(l, "Translation", vec.Double)
	k.readField(k.stencil(l.FieldReals, vec.Double))
	y := k.plane(l.VariationReals, vec.Single)
	// The central difference along the direction takes this weight from the neighbour one step away.
	weight := func(s step) vec.Value { return k.argument(s.axis).Times(0.5 * float64(s.sign)) }
	for mu := range theory.Dims {
		var change quat
		for neighbour := range (plaquetteTerm{}).staples(k, here, along(mu)) {
			// The vacuum's own field would make the change as large far from the core as within it.
			vacuum := k.photonAxis().mul(k.link(here, along(mu)).value).scale(k.fluxThrough(neighbour.side, along(mu)))
			change = change.addScaled(weight(neighbour.side), neighbour.path().value.add(vacuum))
		}
		k.storeChange(y, mu, change)
	}
	for mu := range k.phaseAxes() {
		var change vec.Value
		for _, side := range steps(mu) {
			change = change.AddMul(weight(side), k.curl(here, side, along(mu)).value.Sub(k.fluxThrough(side, along(mu))))
		}
		y.Store(theory.VariationHypercharge+mu, change.Mul(k.cotTheta().Times(2)))
	}
	var change quat
	for _, s := range allSteps {
		change = change.addScaled(weight(s), k.hop(here, s).value)
	}
	k.storeChange(y, theory.Higgs, change)
	return k.Program
}

// rotation: field (stencil), the variation Φ → Φ + Φe, less the gauge transformation
// that undoes it wherever |Φ| = v. Arguments: the imaginary quaternion e.
func rotation(l theory.Layout) *vec.Program {
	k := newKernel(l, "Rotation", vec.Double)
	k.readField(k.stencil(l.FieldReals, vec.Double))
	y := k.plane(l.VariationReals, vec.Single)
	e := imaginary(k.argument(0), k.argument(1), k.argument(2))
	theta := func(x site) quat {
		phi := k.higgs(x).value
		return phi.mul(e).mul(phi.dag()).im().scale(k.Constant(1).Div(k.vSquared))
	}
	for mu := range theory.Dims {
		u := k.link(here, along(mu)).value
		k.storeChange(y, mu, u.mul(theta(here.plus(along(mu)))).sub(theta(here).mul(u)))
	}
	phi := k.higgs(here).value
	k.storeChange(y, theory.Higgs, phi.mul(e).sub(theta(here).mul(phi)))
	k.clearPhases(y)
	return k.Program
}

// largeAngles weights the square of 1 − Re U in the roughness. Without it, a coarse lattice
// can prefer the unitary gauge's defect, across which a field cannot be interpolated.
const largeAngles = 4

// divergence: field (stencil), a vector with the links' divergence in place of δΦ.
// Sum: the roughness Σ(d + largeAngles·d²) for d = 1 − Re U, of which that is the gradient.
func divergence(l theory.Layout) *vec.Program {
	k := newKernel(l, "Divergence", vec.Double)
	k.readField(k.stencil(l.FieldReals, vec.Double))
	y := k.plane(l.VariationReals, vec.Single)
	var sum quat
	var roughness vec.Value
	for _, s := range allSteps {
		u := k.link(here, s).value
		if k.layout.Hypercharge && s.axis == 1 {
			// The vacuum's links are as smooth as can be.
			u = u.mul(k.turn(k.Scalar(abi.Background).Times(float64(s.sign))))
		}
		d := u.sub(k.one()).norm2().Times(0.5)
		sum = sum.addScaled(k.Constant(1).Add(d.Times(2*largeAngles)), u.im())
		if s.sign > 0 {
			roughness = roughness.Add(d).AddMul(d, d.Times(largeAngles))
		}
	}
	k.storeHiggsAlone(y, sum)
	k.Sum(0, roughness)
	return k.Program
}

// transformLinks stores Ω(x)U_μ(x)Ω(x+μ)†, and b as it is.
func (k *kernel) transformLinks(out vec.Array, omega func(site) quat) {
	for mu := range theory.Dims {
		u := omega(here).mul(k.link(here, along(mu)).value).mul(omega(here.plus(along(mu))).dag())
		storeQuat(out, 4*mu, k.unit(u))
	}
	k.copyPhases(out)
}

// gaugeTransform: field, θ in place of δΦ (stencil), the field transformed by Ω ∝ 1 + tθ. Argument: t.
func gaugeTransform(l theory.Layout) *vec.Program {
	k := newKernel(l, "GaugeTransform", vec.Double)
	k.readField(k.plane(l.FieldReals, vec.Double))
	theta := k.stencil(l.VariationReals, vec.Double)
	out := k.plane(l.FieldReals, vec.Double)
	omega := func(x site) quat {
		return k.unit(k.one().addScaled(k.argument(0), loadVariation(theta, x, theory.Higgs).im()))
	}
	k.transformLinks(out, omega)
	storeQuat(out, 4*theory.Higgs, omega(here).mul(k.higgs(here).value))
	return k.Program
}

// unitaryGauge: field (stencil), the same in the gauge Φ = ρ. Sites with Φ = 0 are not rotated.
func unitaryGauge(l theory.Layout) *vec.Program {
	k := newKernel(l, "UnitaryGauge", vec.Double)
	k.readField(k.stencil(l.FieldReals, vec.Double))
	out := k.plane(l.FieldReals, vec.Double)
	k.transformLinks(out, func(x site) quat {
		return k.unit(k.higgs(x).value.dag().add(quat{k.Constant(1e-100)}))
	})
	rho := k.higgs(here).value.norm2().Sqrt()
	storeQuat(out, 4*theory.Higgs, quat{rho.AddMul(k.frozen, k.Constant(1).Sub(rho))})
	return k.Program
}

// hedgehog: a sketch (stencil), the field. The sketch holds, in place of the three links,
// the direction x̂ from the centre, a gauge transformation Ω, and the profile f; then Φ.
// The link goes the share f of the way from 1 to x̂x̂′†, which would carry x̂′ to x̂.
func hedgehog(l theory.Layout) *vec.Program {
	const direction, omega, profile = 0, 1, 2
	k := newKernel(l, "Hedgehog", vec.Double)
	sketch := k.stencil(l.FieldReals, vec.Double)
	out := k.plane(l.FieldReals, vec.Double)
	at := func(x site, which int) quat { return loadQuat(sketch, x, 4*which) }
	for mu := range theory.Dims {
		ahead := here.plus(along(mu))
		whole := at(here, direction).im().mul(at(ahead, direction).im().dag())
		share := at(here, profile)[0].Add(at(ahead, profile)[0]).Times(0.5)
		u := k.one().addScaled(share, whole.sub(k.one()))
		storeQuat(out, 4*mu, k.unit(at(here, omega).mul(u).mul(at(ahead, omega).dag())))
	}
	storeQuat(out, 4*theory.Higgs, at(here, theory.Higgs))
	for mu := range k.phaseAxes() {
		out.Store(theory.Hypercharge+mu, vec.Value{})
	}
	return k.Program
}
