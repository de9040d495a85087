package solve

import (
	"math"

	"github.com/sphaleron-lattice/sphaleron/internal/wire"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// approachLimits suffice on the way through other couplings.
var approachLimits = map[Method]Limits{
	Newton:        {Tolerance: 1e-6, MaxIterations: 15},
	SaddleCooling: {Tolerance: 1e-3, MaxIterations: 1000},
	Cooling:       {Tolerance: 1e-3, MaxIterations: 100},
}

// progressFactors are the factors by which Ŝ must fall to count as progress.
var progressFactors = map[Method]float64{Newton: 0.5, SaddleCooling: 1 - 1e-4, Cooling: 1 - 1e-4}

// MetBy returns the criterion of convergence that a field meets, if any.
func (l Limits) MetBy(totals wire.Totals) Ending {
	switch {
	case totals.SHat < l.Tolerance:
		return BySHat
	case totals.MaxResidual < l.MaxResidual:
		return ByResidual
	}
	return ""
}

func (m *Machine) criterion(limits Limits) Ending { return limits.MetBy(m.Totals) }

func (m *Machine) approach(stage *Stage) (Event, error) {
	limits := approachLimits[m.Spec.Method]
	if m.criterion(limits) != "" || stage.Steps >= limits.MaxIterations {
		m.next()
		return Event{}, nil
	}
	event, _, err := m.iterate(stage, limits)
	event.Label = ""
	return event, err
}

func (m *Machine) converge(stage *Stage) (Event, error) {
	if m.Ending = m.criterion(m.Spec.Limits); m.Ending != "" {
		m.next()
		return Event{}, nil
	}
	event, moved, err := m.iterate(stage, m.Spec.Limits)
	if !event.Iterated || err != nil {
		return event, err
	}
	// Ordinary cooling may raise Ŝ for a long time while it lowers E.
	falling := m.Spec.Method == Cooling && m.Totals.Energy < stage.Best.Energy*(1-1e-12)
	if stage.Steps == 1 || falling || m.Totals.SHat < progressFactors[m.Spec.Method]*stage.Best.SHat {
		stage.Best, stage.BestAt = m.Totals, stage.Steps
	}
	if m.criterion(m.Spec.Limits) == "" && (!moved || stage.Steps-stage.BestAt >= m.Spec.Stall) {
		m.Ending = ByStall
		m.next()
	}
	return event, nil
}

// iterate takes one step or sweep of the run's method, and reports whether the field moved.
func (m *Machine) iterate(stage *Stage, limits Limits) (event Event, moved bool, err error) {
	if m.Spec.Method == Newton && m.smoothFirst() {
		return Event{}, false, nil
	}
	stage.Steps++
	event = Event{Label: string(m.Spec.Method), Iterated: true, Goal: limits.Tolerance}
	if m.Spec.Method != Newton {
		return event, true, m.sweep(m.Spec.Method, false)
	}
	outcome, err := m.change(&pb.Request{Step: &pb.Request_NewtonStep{NewtonStep: &pb.NewtonStep{Reduction: m.reduction(limits)}}})
	return event, outcome.GetConverged(), err
}

// reduction is how far a Newton step's linear solve should go: not beyond the error of the
// linearisation, of single precision, or of what is asked for.
func (m *Machine) reduction(limits Limits) float64 {
	linearisation := 0.3 * math.Sqrt(m.Totals.SHat)
	enough := 0.3 * math.Sqrt(limits.Tolerance/m.Totals.SHat)
	return min(0.1, max(2e-4, linearisation, enough))
}

func (m *Machine) sweep(method Method, pinned bool) error {
	sweep := &pb.Sweep{Saddle: method == SaddleCooling, NewtonScalar: !m.Spec.CubicScalar, Step: m.Spec.ScalarStep, Weight: m.Spec.Weight, Pinned: pinned}
	if m.Crew.Model.Frozen() {
		sweep.Weight = 0
	}
	before, a := m.Totals.SHat, m.Crew.Model.A
	outcome, err := m.change(&pb.Request{Step: &pb.Request_Sweep{Sweep: sweep}})
	// Pinning itself raises Ŝ, and so does rounding once the residuals are at its level.
	if sweep.Saddle && !pinned && m.Totals.SHat > before*(1+1e-6) && m.Totals.MaxResidual*a*a*a > 1e-10 {
		m.note("Ŝ rose in a sweep of saddle-point cooling, which may have lost the solution; lower --weight, or use --scalar-update=newton.")
	}
	m.Smooth = false
	m.Violations += outcome.GetViolations()
	return err
}
