package formula

import (
	"iter"

	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// A term is one part of the energy e(x), with its forces on the fields.
// Forces are computed on duals, so that they give the Hessian too.
type term interface {
	// energy is the term's part of e(here). It takes the links and plaquettes that lie in the given octant.
	energy(k *kernel, towards octant) vec.Value
	// staples yields the term's part of Ũ_s(x), where the energy depends on the link U_s(x) through −4 Re(UŨ†).
	staples(k *kernel, x site, s step) iter.Seq[staple]
	// higgsForce is the term's part of ½ ∂Σe/∂Φ(x).
	higgsForce(k *kernel, x site) dual
	// phaseForce is the term's part of ∂Σe/∂b_μ(here). It is asked for only if the layout has that field.
	phaseForce(k *kernel, mu int) realDual
}

// terms lists the energy's terms for the kernel's layout.
func (k *kernel) terms() []term {
	terms := []term{hoppingTerm{}, plaquetteTerm{}, potentialTerm{}}
	if k.layout.Hypercharge {
		terms = append(terms, hyperchargeTerm{})
	}
	return terms
}

// An octant is a step along each axis.
type octant [theory.Dims]step

// forward is the octant of e(x) itself.
var forward = octant{along(0), along(1), along(2)}

// A staple is weight·near·far†, a way from a link's start to its end that avoids the link.
// Near starts at the link's start and far at its end, and the two meet.
type staple struct {
	weight    vec.Value
	near, far dual
	// side is the first step of a plaquette's staple, and zero for any other.
	side step
}

func (s staple) path() dual { return s.near.scale(s.weight).mul(s.far.dag()) }

func noStaples(func(staple) bool) {}

func (k *kernel) energy(towards octant) vec.Value {
	var sum vec.Value
	for _, t := range k.terms() {
		sum = sum.Add(t.energy(k, towards))
	}
	return sum
}

// staples yields every term's.
func (k *kernel) staples(x site, s step) iter.Seq[staple] {
	return func(yield func(staple) bool) {
		for _, t := range k.terms() {
			t.staples(k, x, s)(yield)
		}
	}
}

func sumOf(staples iter.Seq[staple]) dual {
	var sum dual
	for s := range staples {
		sum = sum.add(s.path())
	}
	return sum
}

// linkForce is the paper's Ũ_s(x).
func (k *kernel) linkForce(x site, s step) dual { return sumOf(k.staples(x, s)) }

// higgsForce is ½ ∂Σe/∂Φ(x). Its part along Φ is the paper's scalar equation of motion.
func (k *kernel) higgsForce(x site) dual {
	var sum dual
	for _, t := range k.terms() {
		sum = sum.add(t.higgsForce(k, x))
	}
	return sum
}

// phaseGradient is the gradient along b_μ(here), in the variable y = 2cot θ δb.
func (k *kernel) phaseGradient(mu int) realDual {
	var sum realDual
	for _, t := range k.terms() {
		sum = sum.add(t.phaseForce(k, mu))
	}
	return sum.scale(k.tanTheta().Times(0.5))
}
