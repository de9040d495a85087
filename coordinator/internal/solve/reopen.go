package solve

import (
	"slices"
	"strings"

	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// solutionNotes begin the notes that describe one solution, and not the way to it.
var solutionNotes = []string{modeSearchNote, "The eigenvalue in the unitary gauge", "The flow down one side"}

// Reopens reports whether an iteration that ended under the earlier limits must go on under these.
func (l Limits) Reopens(s *State, earlier Limits) bool {
	if slices.ContainsFunc(s.Todo, func(stage Stage) bool { return stage.Task == taskConverge }) {
		return false
	}
	if s.Ending == ByStall {
		return l.MetBy(s.Totals) != "" || l.Stall > earlier.Stall
	}
	return l.MetBy(s.Totals) == ""
}

// Reconsider brings a state that was reached under earlier limits in line with the spec's.
// If the iteration must go on, all that was found out about its last field is forgotten.
func (m *Machine) Reconsider(earlier Limits) error {
	if !m.Spec.Reopens(&m.State, earlier) {
		if met := m.criterion(m.Spec.Limits); met != "" && m.Ending.Converged() {
			m.Ending = met
		}
		return nil
	}
	if !m.Finished() && m.Todo[0].Task == taskFlow && m.Fallback != nil {
		// The field is on its way down, and the saddle is in the backup.
		if _, err := m.Crew.Step(&pb.Request{Step: &pb.Request_Restore{}}); err != nil {
			return err
		}
		m.Fallback = nil
	}
	if m.Fallback == nil {
		m.Descents, m.Refusal = 0, ""
	}
	m.Todo = []Stage{{Task: taskConverge}, {Task: taskJudge}}
	m.Ending, m.Certificate, m.Omega2Unitary, m.Barrier = "", nil, nil, [2][]PathPoint{}
	m.Notes = slices.DeleteFunc(m.Notes, func(note string) bool {
		return slices.ContainsFunc(solutionNotes, func(start string) bool { return strings.HasPrefix(note, start) })
	})
	if m.Vectors == 0 {
		return nil
	}
	return m.keep()
}
