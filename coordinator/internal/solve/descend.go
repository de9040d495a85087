package solve

import (
	"cmp"
	"fmt"
	"math"

	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// Lengths are in the norm of proto.Kick, in which the sphaleron is about 7 from the vacuum.
const (
	kickLength      = 0.15
	firstRadius     = 0.15
	greatestRadius  = 0.4
	leastRadius     = 1e-6
	maxDescents     = 6
	maxDescentSteps = 150
	// Newton's method takes over below this Ŝ, unless the last step met negative curvature.
	handOverSHat = 1e-8
	// It would return to the start from a gradient that is more than this share of the kick's.
	handOverShare = 0.1
)

func (m *Machine) shouldDescend() bool {
	// Extra negative modes of a pure-gauge solution switch on the Higgs field, and lead to another kind.
	return m.Spec.Descend && m.Spec.Method == Newton && m.Certificate.Negative > 1 &&
		m.Kind != PureGauge && m.Refusal == "" && m.Descents < maxDescents
}

// shouldRollOff reports whether ordinary cooling has come to rest on a saddle, not in a minimum.
func (m *Machine) shouldRollOff() bool {
	return m.Spec.Descend && m.Spec.Method == Cooling && m.Certificate.Negative > 0 && m.Descents < maxDescents
}

// rollOff kicks the field along its lowest mode, the less the flatter that is, so that the energy falls.
func (m *Machine) rollOff() error {
	length := kickLength * min(1, math.Sqrt(-m.Certificate.Omega2[0]))
	m.Certificate = nil
	m.Descents++
	m.next(Stage{Task: taskConverge}, Stage{Task: taskJudge})
	if _, err := m.change(&pb.Request{Step: &pb.Request_Kick{Kick: &pb.Kick{Length: length}}}); err != nil {
		return err
	}
	return m.keep()
}

// beginDescent keeps the solution to fall back on, and kicks it along its second mode.
func (m *Machine) beginDescent(secondOmega2 float64) error {
	gradient := handOverShare * secondOmega2 * kickLength
	goal := min(handOverSHat, gradient*gradient)
	m.Fallback, m.Certificate = &Fallback{m.Kind, m.Totals.Energy}, nil
	m.Descents++
	m.next(Stage{Task: taskDescend, Radius: firstRadius, Goal: goal}, Stage{Task: taskConverge}, Stage{Task: taskJudge})
	if _, err := m.Crew.Step(&pb.Request{Step: &pb.Request_Backup{}}); err != nil {
		return err
	}
	if _, err := m.change(&pb.Request{Step: &pb.Request_Kick{Kick: &pb.Kick{Mode: 1, Length: kickLength}}}); err != nil {
		return err
	}
	return m.keep(0)
}

func (m *Machine) descend(stage *Stage) (Event, error) {
	outcome, err := m.change(&pb.Request{Step: &pb.Request_DescentStep{DescentStep: &pb.DescentStep{Radius: stage.Radius}}})
	if err != nil {
		return Event{}, err
	}
	stage.Radius = min(outcome.GetRadius(), greatestRadius)
	stage.Steps++
	arrived := outcome.GetConverged() && m.Totals.SHat < cmp.Or(stage.Goal, handOverSHat)
	if arrived || stage.Radius < leastRadius || stage.Steps == maxDescentSteps || m.Totals.Energy < m.Fallback.Energy/10 {
		m.next()
		err = m.keep()
	}
	return Event{Iterated: true}, err
}

// refusal tells why the field at the end of a descent is no better than the one at its start.
func (m *Machine) refusal() string {
	switch {
	case m.Fallback == nil:
		return ""
	case m.Kind == Vacuum:
		return "ends in the vacuum"
	case !m.Ending.Converged():
		return "does not converge"
	case m.Fallback.Kind.Electroweak() && !m.Kind.Electroweak():
		return fmt.Sprintf("ends on a different kind of solution (%s, E = %.6f)", m.Kind, m.Totals.Energy)
	case !(m.Totals.Energy < m.Fallback.Energy*(1-1e-12)):
		return "finds no lower solution"
	}
	return ""
}

// retreat returns to the solution at which the descent began.
func (m *Machine) retreat(refusal string) (Event, error) {
	m.Refusal, m.Fallback = refusal, nil
	m.next(Stage{Task: taskConverge}, Stage{Task: taskJudge})
	_, err := m.change(&pb.Request{Step: &pb.Request_Restore{}})
	return Event{Label: "return", Iterated: true}, err
}
