package solver

import (
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/kernels"
)

const (
	// freeMass2 is the squared mass, in M_W², at which the free Laplacian is closest to the Hessian.
	freeMass2 = 1.5
	// heavyHiggs is the M_H/M_W above which giving ρ its own mass repays the extra transform.
	heavyHiggs = 1.8
	// relayBytes is the least state worth a message of its own.
	relayBytes = 128 << 10
)

// Operator chooses the Hessian H + ξGGᵀ, or the paper's Hessian in the unitary gauge.
type Operator struct {
	Xi      float64
	Unitary bool
}

// feynman is the gauge in which the Hessian is closest to a Laplacian.
var feynman = Operator{Xi: 1}

// A system is an operator on the present field, with its preconditioner.
type system struct {
	*Solver
	xi         float64
	constraint kernels.Constraint
}

func (s *Solver) system(op Operator) system {
	if !s.hasRounded {
		if s.rounded == nil {
			s.rounded = s.slab.NewRounded()
		}
		s.each(0, func(t kernels.Tile) { t.Round(s.field, s.rounded) })
		s.Group.Fill(s.rounded.Plane, 1, nil)
		s.hasRounded = true
	}
	sys := system{Solver: s, xi: op.Xi}
	switch frozen := s.Model.Frozen(); {
	case op.Unitary && frozen:
		sys.xi, sys.constraint = 0, kernels.Rigid
	case op.Unitary:
		sys.xi, sys.constraint = 0, kernels.Radial
	case frozen:
		sys.constraint = kernels.Tangent
	}
	return sys
}

func (s *Solver) freeLaplacian() *kernels.Laplacian {
	if s.laplacian == nil {
		s.laplacian = s.slab.NewLaplacian()
	}
	return s.laplacian
}

func hasHeavyHiggs(m model.Model) bool { return m.MH > heavyHiggs && !m.Frozen() }

// setMass must come before precondition. A new mass costs new tables, so only its users set it.
func (sys system) setMass(mass2 float64) {
	a2, r := sys.Model.A*sys.Model.A, float64(sys.Model.MH)
	radial := 0.0
	if hasHeavyHiggs(sys.Model) {
		radial = (mass2 + r*r - 1) * a2
	}
	sys.freeLaplacian().ForVariations(mass2*a2, radial, sys.rounded)
}

// constrain projects a tile of v on the variations that the operator acts on.
func (sys system) constrain(t kernels.Tile, v *kernels.Vector) {
	t.Constrain(sys.rounded, v, sys.constraint)
}

// apply sets out to Ay, but for constrain, and returns y·Ay.
func (sys system) apply(y, out *kernels.Vector) float64 {
	sys.HessianApplications++
	return sys.Group.Sum(sys.slab.Hessian(sys.rounded, y, out, sys.xi, sys.exchange(y)))[kernels.CurvatureSum]
}

// precondition sets out to Pr, and returns r·Pr and then the other sums. To save passes over memory,
// prepare runs first on each tile and may write r, and finish runs last and may fill the sums from column 1 on.
func (sys system) precondition(r, out *kernels.Vector, prepare func(kernels.Tile), sums int, finish func(kernels.Tile)) []float64 {
	return sys.invertLaplacian(r, out, func(t kernels.Tile) {
		prepare(t)
		sys.constrain(t, r)
	}, 1+sums, func(t kernels.Tile) {
		sys.constrain(t, out)
		t.Dot(0, r, out)
		finish(t)
	})
}

func nothing(kernels.Tile) {}

func (s *Solver) invertLaplacian(r, out *kernels.Vector, prepare func(kernels.Tile), sums int, finish func(kernels.Tile)) []float64 {
	l := s.laplacian
	l.Forward(r, prepare)
	// The pipeline is idle while it fills, so it wants several parts for each rank.
	lines := l.Lines()
	parts := max(1, min(lines, 4*(s.Group.Ranks-1), len(l.State(0, lines))/relayBytes))
	s.Group.Relay(parts,
		func(part int) []byte { return l.State(part*lines/parts, (part+1)*lines/parts) },
		func(part int, up, down bool) { l.Sweep(part*lines/parts, (part+1)*lines/parts, up, down) })
	return s.Group.Sum(l.Backward(out, sums, finish))
}
