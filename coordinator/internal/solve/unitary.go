package solve

import (
	"fmt"
	"math"
	"slices"

	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// Without gauge fixing the preconditioner is a poor one, so the error's estimate is low and the search is long.
const (
	unitaryTolerance = 1e-10
	maxUnitarySteps  = 200
)

// unitary finds the lowest eigenvalue in the paper's convention, with one more vector.
func (m *Machine) unitary(stage *Stage) (Event, error) {
	if m.smoothFirst() {
		return Event{}, nil
	}
	op := &pb.Operator{Unitary: true}
	if stage.Steps++; stage.Steps == 1 {
		_, err := m.add(pb.AddMode_GUESS_RANDOM, 0, op)
		return Event{}, err
	}
	mode, err := m.refineMode(&pb.RefineMode{
		Mode: int32(m.Vectors - 1), Operator: op, Omega2: slices.Repeat([]float64{math.Inf(1)}, m.Vectors),
		Tolerance: unitaryTolerance, MaxIterations: 2 * refineIterations,
	})
	if err != nil {
		return Event{}, err
	}
	// Rounding may keep the estimate above the tolerance, while the value no longer moves.
	settled := m.Omega2Unitary != nil && math.Abs(*m.Omega2Unitary-mode.GetOmega2()) < modeTolerance
	m.Omega2Unitary = &mode.Omega2
	event := Event{Detail: fmt.Sprintf("ω² = %.6f", mode.GetOmega2())}
	if mode.GetError() > unitaryTolerance && !settled {
		if stage.Steps < maxUnitarySteps {
			return event, nil
		}
		m.note("The eigenvalue in the unitary gauge has not converged; it is an upper bound.")
	}
	m.next()
	if m.Vectors == 1 {
		return event, m.keep()
	}
	return event, m.keep(0)
}
