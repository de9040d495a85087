package solve

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/crew"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/fieldfile"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/radial"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

const (
	profilePoints = 4097
	// frozenProfile is the M_H/M_W whose profile serves for a frozen length.
	frozenProfile = 8
)

func (m *Machine) start(*Stage) (Event, error) {
	request, err := m.startRequest()
	if err == nil {
		_, err = m.change(request)
	}
	m.next()
	return m.measured(), err
}

func (m *Machine) measured() Event {
	return Event{Detail: fmt.Sprintf("E = %.10f, Ŝ = %.2e", m.Totals.Energy, m.Totals.SHat)}
}

// findHiggs completes a start from links alone, whatever their gauge.
func (m *Machine) findHiggs(*Stage) (Event, error) {
	if m.smoothFirst() {
		return Event{}, nil
	}
	_, err := m.change(&pb.Request{Step: &pb.Request_FindHiggs{}})
	m.next()
	return m.measured(), err
}

func (m *Machine) startRequest() (*pb.Request, error) {
	if m.Spec.Source != nil {
		return &pb.Request{Step: &pb.Request_Measure{}}, m.load(m.Spec.Source)
	}
	start := &pb.Start{}
	switch m.Smooth = m.Spec.Start != FromRandom; m.Spec.Start {
	case FromRandom:
		start.Field = &pb.Start_Random{Random: m.Spec.Seed}
	case FromPureGauge:
		start.Field = &pb.Start_PureGauge{}
	default:
		profiles, err := ansatz(m.Spec)
		if err != nil {
			return nil, err
		}
		start.Field = &pb.Start_Ansatz{Ansatz: profiles}
	}
	return &pb.Request{Step: &pb.Request_Start{Start: start}}, m.Crew.Open(m.Spec.Model)
}

// ansatz takes the continuum's profiles, and blends them to 1 in the outer half of the largest ball in the box.
func ansatz(spec Spec) (*pb.Ansatz, error) {
	n, r := spec.Model.N, float64(spec.Model.MH)
	if spec.Model.Frozen() {
		r = frozenProfile
	}
	start := &pb.Ansatz{Radius: float64(slices.Min(n[:])) / 2}
	for axis, extent := range n {
		center := float64(extent) / 2
		if axis < model.Dims-slices.Index(Centers, spec.Center) {
			center -= 0.5
		}
		start.Center = append(start.Center, center)
	}
	reach := start.Radius * spec.Model.A
	radii := make([]float64, profilePoints)
	for i := range radii {
		radii[i] = reach * float64(i) / (profilePoints - 1)
	}
	var err error
	if start.F, start.H, err = radial.Profiles(r, radii); err != nil {
		return nil, err
	}
	for i, x := range radii {
		blend := math.Pow(math.Sin(math.Pi/2*max(0, 2*x/reach-1)), 2)
		start.F[i] += blend * (1 - start.F[i])
		start.H[i] += blend * (1 - start.H[i])
	}
	return start, nil
}

func (m *Machine) load(source *Source) error {
	began := time.Now()
	defer func() { m.Crew.Work.Timing.IO += time.Since(began).Seconds() }()
	file, err := fieldfile.Open(source.Path, fieldfile.Options{N: source.Model.N, TimeSlice: source.TimeSlice})
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	if file.N != source.Model.N || (file.Model != nil && *file.Model != source.Model) {
		return exit.BadInputf("%s has changed since the run began; start the run anew", source.Path)
	}
	if err := m.Crew.Open(source.Model); err != nil {
		return err
	}
	if file.LinksAlone() {
		m.Todo = slices.Insert(m.Todo, 1, Stage{Task: taskHiggs})
	} else if err := file.CheckHiggs(source.Model); err != nil {
		return err
	}
	m.Smooth, m.Notes = source.Smooth, append(m.Notes, file.Warnings...)
	file.Assume(source.Model)
	return crew.Write(m.Crew, crew.Field, file.Planes)
}

func (m *Machine) resize(stage *Stage) (Event, error) {
	var center []float64
	if m.Spec.Source.Embed {
		outcome, err := m.Crew.Step(&pb.Request{Step: &pb.Request_Observe{}})
		if err != nil {
			return Event{}, err
		}
		center, m.Smooth = outcome.GetShape().GetCenter(), false
	} else if m.smoothFirst() {
		return Event{}, nil
	}
	_, err := m.record(m.Crew.Resize(*stage.Model, center))
	m.next()
	return Event{Detail: fmt.Sprintf("to N = %v: E = %.10f", stage.Model.N, m.Totals.Energy)}, err
}

func (m *Machine) retune(stage *Stage) (Event, error) {
	_, err := m.record(m.Crew.Retune(*stage.Model))
	m.next()
	return Event{Detail: fmt.Sprintf("to M_H/M_W = %s, M_W·L = %.4g", stage.Model.MH.Short(), stage.Model.ML())}, err
}

func (m *Machine) precool(stage *Stage) (Event, error) {
	return m.countedSweep(stage, Cooling, m.Spec.Precool)
}

func (m *Machine) pinned(stage *Stage) (Event, error) {
	if m.Spec.Method == Cooling {
		return m.countedSweep(stage, Cooling, m.Spec.Pin)
	}
	return m.countedSweep(stage, SaddleCooling, m.Spec.Pin)
}

func (m *Machine) countedSweep(stage *Stage, method Method, count int) (Event, error) {
	err := m.sweep(method, m.Spec.Pin > 0)
	if stage.Steps++; stage.Steps >= count {
		m.next()
	}
	return Event{Iterated: true}, err
}
