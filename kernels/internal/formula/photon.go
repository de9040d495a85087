package formula

import (
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// photonField is eBa²/2 = cos²θ curl b − sin²θ arcsin X₃ in one plaquette, where X = Φ̂†UΦ̂ for its loop U.
func (k *kernel) photonField(a, b step) vec.Value {
	loop := k.corner(here, a, b).value.mul(k.corner(here, b, a).value.dag())
	phi := k.higgs(here).value
	x3 := phi.timesK().mul(phi.dag()).im().dot(loop.im()).Div(phi.norm2().Add(k.tiny()))
	// The series is good to 1e-9 for |X₃| < 0.2, which holds wherever the lattice resolves the field.
	var arcsin vec.Value
	for _, factor := range []float64{35.0 / 1152, 5.0 / 112, 3.0 / 40, 1.0 / 6, 1} {
		arcsin = k.Constant(factor).AddMul(arcsin, x3.Mul(x3))
	}
	sin, cos := k.mixing()
	return k.curl(here, a, b).value.Mul(cos.Mul(cos)).AddMul(sin.Mul(sin).Neg(), arcsin.Mul(x3))
}

func (k *kernel) mixing() (sin, cos vec.Value) {
	return k.Scalar(abi.CosTheta).Mul(k.tanTheta()), k.Scalar(abi.CosTheta)
}

// photon: field (stencil), and for each site the photonField across each axis: first
// in the plaquette that starts there, and then as the mean over the four round the site.
func photon(l theory.Layout) *vec.Program {
	k := newKernel(l, "Photon", vec.Double)
	k.readField(k.stencil(l.FieldReals, vec.Double))
	out := k.plane(2*theory.Dims, vec.Double)
	for axis := range theory.Dims {
		var sum vec.Value
		for i, leaf := range leaves(axis) {
			field := k.photonField(leaf[0], leaf[1])
			if i == 0 {
				out.Store(axis, field)
			}
			sum = sum.Add(field)
		}
		out.Store(theory.Dims+axis, sum.Times(0.25))
	}
	return k.Program
}

// dipole: field (stencil). Sums: Φ†B_xΦ, the direction in isospin whose hypercharge current would circle the x axis.
func dipole(l theory.Layout) *vec.Program {
	k := newKernel(l, "Dipole", vec.Double)
	k.readField(k.stencil(l.FieldReals, vec.Double))
	phi := k.higgs(here).value
	direction := phi.dag().mul(k.magnetic(0)).mul(phi)
	for i := range 3 {
		k.Sum(i, direction[1+i])
	}
	return k.Program
}

// splitPhoton: a vector, and its Z and photon parts in place of W³ and b. Sums: for each axis, the
// sum of cos θ·photon + c·sin θ·Z, which is proportional to the mean of b after the inverse Laplacian;
// then for each axis, b itself. Argument: c, the photon's squared mass over the Z's.
func splitPhoton(l theory.Layout) *vec.Program {
	k := newKernel(l, "SplitPhoton", vec.Single)
	y, parts := k.vector(), k.vector()
	sin, cos := k.mixing()
	for mu := range theory.Dims {
		w3, b := y.Load(here, 3*mu+2), y.Load(here, theory.VariationHypercharge+mu)
		z, photon := w3.Mul(cos).AddMul(sin, b), b.Mul(cos).AddMul(sin.Neg(), w3)
		parts.Store(3*mu+2, z)
		parts.Store(theory.VariationHypercharge+mu, photon)
		k.Sum(mu, photon.Mul(cos).AddMul(k.argument(0).Mul(sin), z))
		k.Sum(theory.Dims+mu, b)
	}
	return k.Program
}

// mergePhoton undoes splitPhoton, with the same arrays. Arguments: c again, and for each axis a constant m.
// It first takes m·cos θ from the photon and m·c·sin θ from the Z.
func mergePhoton(l theory.Layout) *vec.Program {
	k := newKernel(l, "MergePhoton", vec.Single)
	y, parts := k.vector(), k.vector()
	sin, cos := k.mixing()
	for mu := range theory.Dims {
		mean := k.argument(1 + mu).Neg()
		z := parts.Load(here, 3*mu+2).AddMul(mean, k.argument(0).Mul(sin))
		photon := parts.Load(here, theory.VariationHypercharge+mu).AddMul(mean, cos)
		y.Store(3*mu+2, z.Mul(cos).AddMul(sin.Neg(), photon))
		y.Store(theory.VariationHypercharge+mu, photon.Mul(cos).AddMul(sin, z))
	}
	return k.Program
}

// movePhases: a field, and a vector. The field's b moves by t·y, and then by a constant. Arguments: t, and that constant
// for each axis. Sums: the new b along each axis.
func movePhases(l theory.Layout) *vec.Program {
	k := newKernel(l, "MovePhases", vec.Double)
	field, y := k.Plane(l.FieldReals, vec.Double), k.vector()
	for mu := range theory.Dims {
		change := y.Load(here, theory.VariationHypercharge+mu).Mul(k.tanTheta().Times(0.5))
		b := field.Load(here, theory.Hypercharge+mu).AddMul(k.argument(0), change).Add(k.argument(1 + mu))
		k.Sum(mu, b)
		field.Store(theory.Hypercharge+mu, b)
	}
	return k.Program
}

// shiftPhases: a variation of the given size. Arguments: what to add to its part along each b_μ.
func shiftPhases(l theory.Layout, name string, size int) *vec.Program {
	k := newKernel(l, name, size)
	y := k.Plane(l.VariationReals, size)
	for mu := range theory.Dims {
		y.Store(theory.VariationHypercharge+mu, y.Load(here, theory.VariationHypercharge+mu).Add(k.argument(mu)))
	}
	return k.Program
}

// phaseDivergence: field (stencil), a vector with div b in place of the first number of δΦ. Sum: its square.
func phaseDivergence(l theory.Layout) *vec.Program {
	k := newKernel(l, "PhaseDivergence", vec.Double)
	k.readField(k.stencil(l.FieldReals, vec.Double))
	y := k.plane(l.VariationReals, vec.Single)
	var sum vec.Value
	for _, s := range allSteps {
		sum = sum.Add(k.phase(here, s).value)
	}
	k.storeHiggsAlone(y, quat{sum})
	k.Sum(0, sum.Mul(sum))
	return k.Program
}

// phaseTransform: field, an angle in place of the first number of δΦ (stencil), and the field
// after the U(1) gauge transformation by α = t·angle. Argument: t.
func phaseTransform(l theory.Layout) *vec.Program {
	k := newKernel(l, "PhaseTransform", vec.Double)
	k.readField(k.plane(l.FieldReals, vec.Double))
	angles := k.stencil(l.VariationReals, vec.Double)
	out := k.plane(l.FieldReals, vec.Double)
	alpha := func(x site) vec.Value { return angles.Load(x, theory.VariationHiggs).Mul(k.argument(0)) }
	for mu := range theory.Dims {
		storeQuat(out, 4*mu, k.link(here, along(mu)).value)
		out.Store(theory.Hypercharge+mu, k.phase(here, along(mu)).value.Add(alpha(here).Sub(alpha(here.plus(along(mu))))))
	}
	storeQuat(out, 4*theory.Higgs, k.higgs(here).value.mul(k.turn(alpha(here))))
	return k.Program
}
