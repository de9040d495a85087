package solve

import (
	"fmt"
	"math"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/crew"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/internal/wire"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// Machine advances a run. Unless the state is Begin's, the crew must hold its field, backup and modes.
type Machine struct {
	Spec Spec
	State
	Crew *crew.Crew
}

// Event tells what a step did.
type Event struct {
	// Label names the stage or its method.
	Label string
	// Iterated is true if the step counts as an iteration, and so is a row of the history.
	Iterated bool
	// Goal is the Ŝ at which the stage ends, or 0 if it ends otherwise.
	Goal float64
	// Detail describes a step that is no iteration, if it is worth a word.
	Detail string
}

// Exhausted reports whether the next step would pass the limit on iterations.
func (m *Machine) Exhausted() bool {
	if m.Finished() || m.Iteration < m.Spec.MaxIterations {
		return false
	}
	switch m.Todo[0].Task {
	case taskConverge:
		return m.criterion(m.Spec.Limits) == ""
	case taskPrecool, taskPinned, taskApproach, taskDescend:
		return true
	}
	return false
}

// Step takes the next step. After an error, the machine's state is of no use.
func (m *Machine) Step() (Event, error) {
	stage := &m.Todo[0]
	step, ok := map[Task]func(*Stage) (Event, error){
		taskStart: m.start, taskSmooth: m.smooth, taskHiggs: m.findHiggs, taskResize: m.resize, taskRetune: m.retune,
		taskPrecool: m.precool, taskPinned: m.pinned, taskApproach: m.approach, taskConverge: m.converge,
		taskJudge: m.judge, taskModes: m.modes, taskDescend: m.descend, taskUnitary: m.unitary, taskFlow: m.flow,
	}[stage.Task]
	if !ok {
		return Event{}, exit.BadInputf("the checkpoint is in the stage %q, which this version does not know; resume it with a newer one", stage.Task)
	}
	event, err := step(stage)
	if event.Label == "" {
		event.Label = string(stage.Task)
	}
	if event.Iterated {
		m.Iteration++
	}
	return event, err
}

// change runs a step that changes the field, and takes over its totals.
func (m *Machine) change(request *pb.Request) (*crew.Outcome, error) {
	return m.record(m.Crew.Step(request))
}

func (m *Machine) record(outcome *crew.Outcome, err error) (*crew.Outcome, error) {
	if err != nil {
		return nil, err
	}
	m.Totals = wire.Total(m.Crew.Model, outcome.GetSums(), m.Spec.Weight)
	if sum := m.Totals.Energy + m.Totals.SHat; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return nil, exit.With(exit.NotConverged, fmt.Errorf("the field's energy overflowed after %d iterations; check the parameters and the start", m.Iteration))
	}
	return outcome, nil
}

// smoothFirst puts a smoothing of the gauge before the present stage, and reports whether it had to.
func (m *Machine) smoothFirst() bool {
	if !m.Smooth {
		m.next(Stage{Task: taskSmooth}, m.Todo[0])
	}
	return !m.Smooth
}

// maxSmoothingSteps ends a smoothing that only creeps along; by then the gauge serves well.
const maxSmoothingSteps = 6

func (m *Machine) smooth(stage *Stage) (Event, error) {
	// The totals stay as they are: they are gauge invariant, and the history's last row has them.
	outcome, err := m.Crew.Step(&pb.Request{Step: &pb.Request_SmoothGauge{SmoothGauge: &pb.SmoothGauge{First: stage.Steps == 0}}})
	if stage.Steps++; outcome.GetConverged() || stage.Steps == maxSmoothingSteps {
		m.Smooth = true
		m.next()
	}
	return Event{Detail: fmt.Sprint("round ", stage.Steps)}, err
}
