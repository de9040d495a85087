package solve

import (
	"fmt"
	"math"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/wire"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// Flow times are in 1/M_W².
const (
	// flowKick lowers the energy by about 1e-4.
	flowKick = 0.03
	// flowInterval is the time between two points of the path; one step takes about a²/8.
	flowInterval = 0.03
	// The flow has arrived when this share of the energy is left. N_CS is then as close to its end.
	flowRemainder = 1e-5
	// The flow has come to rest elsewhere when Ŝ is this share of E.
	flowRest      = 1e-9
	maxFlowPoints = 100_000
	// A point is kept if it is this far from the last one, in N_CS or in the share of the energy.
	pointSpacing = 0.004
)

// PathPoint is a field on the way down from a saddle.
type PathPoint struct {
	NCS    float64 `json:"ncs"`
	Energy float64 `json:"energy"`
}

// flow follows the gradient down one side of the saddle, and returns to it.
func (m *Machine) flow(stage *Stage) (Event, error) {
	path := &m.Barrier[stage.Side]
	request := &pb.Request{Step: &pb.Request_Flow{Flow: &pb.Flow{Steps: int32(math.Ceil(8 * flowInterval / (m.Spec.Model.A * m.Spec.Model.A)))}}}
	if stage.Steps++; stage.Steps == 1 {
		m.Fallback = &Fallback{m.Kind, m.Totals.Energy}
		*path = slices.Repeat([]PathPoint{{0, m.Totals.Energy}}, 2)
		if _, err := m.Crew.Step(&pb.Request{Step: &pb.Request_Backup{}}); err != nil {
			return Event{}, err
		}
		request.Step = &pb.Request_Kick{Kick: &pb.Kick{Length: flowKick * float64(1-2*stage.Side)}}
	}
	outcome, err := m.Crew.Step(request)
	if err != nil {
		return Event{}, err
	}
	// The last point follows the flow, until it is far enough from the one before to stay.
	totals, last := wire.Total(m.Crew.Model, outcome.GetSums(), 1), len(*path)-1
	point, kept := PathPoint{(*path)[last].NCS + outcome.GetChernSimons(), totals.Energy}, (*path)[last-1]
	(*path)[last] = point
	arrived := totals.Energy < flowRemainder*m.Totals.Energy
	if !arrived && totals.SHat > flowRest*totals.Energy && stage.Steps < maxFlowPoints {
		if math.Hypot(point.NCS-kept.NCS, (point.Energy-kept.Energy)/m.Totals.Energy) > pointSpacing {
			*path = append(*path, point)
		}
		return Event{Detail: fmt.Sprintf("side %d: ΔN_CS = %+.4f, E = %.6f", stage.Side+1, point.NCS, point.Energy)}, nil
	}
	if !arrived {
		m.note(fmt.Sprintf("The flow down one side came to rest at E = %.6f, not in the vacuum.", totals.Energy))
	}
	m.Fallback = nil
	m.next()
	_, err = m.Crew.Step(&pb.Request{Step: &pb.Request_Restore{}})
	return Event{}, err
}

// Path joins the two sides, with N_CS rising from 0 at one end. It is nil until both are known.
func (s *State) Path() []PathPoint {
	if !s.Finished() || s.Barrier[1] == nil {
		return nil
	}
	left, right := s.Barrier[0], s.Barrier[1]
	if left[len(left)-1].NCS > right[len(right)-1].NCS {
		left, right = right, left
	}
	path := slices.Clone(left)
	slices.Reverse(path)
	path = append(path, right[1:]...)
	origin := path[0].NCS
	for i := range path {
		path[i].NCS -= origin
	}
	return path
}

// ReachedVacua reports whether the Path ends in the vacuum on both sides.
func (s *State) ReachedVacua() bool {
	path := s.Path()
	return path != nil && max(path[0].Energy, path[len(path)-1].Energy) < flowRemainder*s.Totals.Energy
}
