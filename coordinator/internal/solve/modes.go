package solve

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/internal/krylov"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// Eigenvalues and their tolerances are in M_W².
const (
	// negativeOmega2 is the eigenvalue below which a mode counts as negative.
	negativeOmega2 = -1e-4
	modeTolerance  = 2e-7
	// A flat mode lies far below the rest, so its error is no more than its estimate.
	flatTolerance = 1e-6
	// clearly is the eigenvalue from which a mode is no longer flat.
	clearly = 0.05
	// tie is the difference within which two eigenvalues are one.
	tie = 1e-4
	// refineIterations bounds one step, and maxSearchSteps the whole search for each vector.
	refineIterations = 40
	maxSearchSteps   = 40
	// xiGrowth lifts the gauge modes when one of them is in the way.
	xiGrowth = 2.5
)

// Certificate is the bottom of the Hessian's physical spectrum.
type Certificate struct {
	// Omega2 is ascending, with no eigenvalue left out.
	Omega2   []float64 `json:"omega2"`
	Negative int       `json:"negative"`
}

func (m *Machine) modes(stage *Stage) (Event, error) {
	if m.smoothFirst() {
		return Event{}, nil
	}
	stage.Steps++
	// The guesses need not be among the lowest modes, so they get room of their own.
	patient, roomy := stage.Steps <= maxSearchSteps*max(m.Vectors, 1), m.Vectors < MaxModes+len(guesses)
	switch s := stage.Search; {
	case s == nil:
		stage.Search = &search{Xi: 1, Guessing: true}
		return Event{}, m.guess(stage.Search)
	case len(s.Queue) > 0:
		return m.refine(s, patient)
	case s.Moved:
		return Event{}, m.mix(s, patient)
	case m.Vectors < max(m.Spec.Modes, 1):
		return Event{}, m.addRandom(s)
	case !s.Complete && roomy:
		return m.probe(s)
	default:
		return m.certify(s, patient && roomy)
	}
}

// guesses has the negative mode first, or the others would drift towards it.
var guesses = []struct {
	guess pb.AddMode_Guess
	axis  int
}{
	{pb.AddMode_GUESS_DECAY, 0},
	{pb.AddMode_GUESS_TRANSLATION, 0}, {pb.AddMode_GUESS_TRANSLATION, 1}, {pb.AddMode_GUESS_TRANSLATION, 2},
	{pb.AddMode_GUESS_ROTATION, 0}, {pb.AddMode_GUESS_ROTATION, 1}, {pb.AddMode_GUESS_ROTATION, 2},
}

func (m *Machine) add(guess pb.AddMode_Guess, index int, op *pb.Operator) (bool, error) {
	outcome, err := m.Crew.Step(&pb.Request{Step: &pb.Request_AddMode{AddMode: &pb.AddMode{Guess: guess, Index: int32(index), Operator: op}}})
	if outcome.GetFound() {
		m.Vectors++
	}
	return outcome.GetFound(), err
}

func (m *Machine) guess(s *search) error {
	for _, g := range guesses {
		added, err := m.add(g.guess, g.axis, s.operator())
		if err != nil {
			return err
		}
		if added {
			s.grow()
		}
	}
	return nil
}

func (m *Machine) addRandom(s *search) error {
	_, err := m.add(pb.AddMode_GUESS_RANDOM, s.Randoms, s.operator())
	s.Randoms, s.Guessing = s.Randoms+1, false
	s.grow()
	return err
}

// modeSearchNote begins every note that puts the count of negative modes in doubt.
const (
	modeSearchNote = "The search for modes ended"
	uncertainModes = modeSearchNote + " before it had converged, so the eigenvalues and their count are not certain."
)

// CountInDoubt reports whether a run's warnings tell that its search for modes was cut short.
func CountInDoubt(warnings []string) bool {
	return slices.ContainsFunc(warnings, func(warning string) bool { return strings.HasPrefix(warning, modeSearchNote) })
}

func (m *Machine) probe(s *search) (Event, error) {
	probe := &pb.Probe{Seed: int32(s.Randoms), Operator: s.operator(), Omega2: s.Omega2, Bound: s.bound(m.Spec.Modes)}
	outcome, err := m.Crew.Step(&pb.Request{Step: &pb.Request_Probe{Probe: probe}})
	if s.Randoms++; outcome.GetFound() {
		m.Vectors++
		s.grow()
		return Event{Detail: "one more is missing"}, err
	}
	if s.Complete = true; !outcome.GetConverged() {
		m.note(uncertainModes)
		return Event{Detail: "a lower one may be missing"}, err
	}
	return Event{Detail: "no lower one is missing"}, err
}

func (m *Machine) refineMode(refine *pb.RefineMode) (*pb.Mode, error) {
	outcome, err := m.Crew.Step(&pb.Request{Step: &pb.Request_RefineMode{RefineMode: refine}})
	if sum := outcome.GetMode().GetOmega2() + outcome.GetMode().GetError(); math.IsNaN(sum) || math.IsInf(sum, 0) {
		err = exit.With(exit.NotConverged, errors.New("the search for the Hessian's modes overflowed; run with --modes=0 to skip it"))
	}
	return outcome.GetMode(), err
}

// refine works on the first vector of the queue.
func (m *Machine) refine(s *search, patient bool) (Event, error) {
	i, before, tolerance := s.Queue[0], m.Crew.Work.HessianApplications, modeTolerance
	if s.Guessing && i > 0 {
		tolerance = flatTolerance
	}
	mode, err := m.refineMode(&pb.RefineMode{Mode: int32(i), Operator: s.operator(), Omega2: s.deflation(), Tolerance: tolerance, MaxIterations: refineIterations})
	if err != nil {
		return Event{}, err
	}
	s.record(i, mode)
	s.Moved = s.Moved || m.Crew.Work.HessianApplications > before+1
	if converged := mode.GetError() <= tolerance; converged || !patient {
		if s.Queue = s.Queue[1:]; !converged {
			m.note(uncertainModes)
		}
	}
	return Event{Detail: fmt.Sprintf("vector %d: ω² = %.6f", i+1, mode.GetOmega2())}, nil
}

// mix turns the vectors into the best eigenvectors within their span. If they were far
// from independent, that magnifies their errors, and they are checked again.
func (m *Machine) mix(s *search, patient bool) error {
	n := len(s.Omega2)
	values, vectors := krylov.RayleighRitz(mat.NewSymDense(n, slices.Concat(s.Products...)), mat.NewSymDense(n, slices.Concat(s.Overlaps...)))
	s.reset(values, patient && slices.ContainsFunc(vectors, func(factors []float64) bool { return floats.Dot(factors, factors) > 2 }))
	return m.mixModes(vectors)
}

func (m *Machine) mixModes(rows [][]float64) error {
	m.Vectors = len(rows)
	_, err := m.Crew.Step(&pb.Request{Step: &pb.Request_MixModes{MixModes: &pb.MixModes{Factors: slices.Concat(rows...)}}})
	return err
}

// keep drops all modes but the given ones.
func (m *Machine) keep(indices ...int) error {
	rows := make([][]float64, len(indices))
	for row, i := range indices {
		rows[row] = make([]float64, m.Vectors)
		rows[row][i] = 1
	}
	return m.mixModes(rows)
}

// certify measures the modes in double precision, and leaves out those that are only gauge
// transformations. If too few remain and mayGoOn, it lifts the gauge modes and searches on.
func (m *Machine) certify(s *search, mayGoOn bool) (Event, error) {
	var physical []int
	var omega2 []float64
	// The flat modes are measured even if they are not listed, since they may count as negative.
	for i := range max(reported(s.Omega2, m.Spec.Modes), reported(s.Omega2, AutoModes)) {
		outcome, err := m.Crew.Step(&pb.Request{Step: &pb.Request_MeasureMode{MeasureMode: &pb.MeasureMode{Mode: int32(i), Operator: s.operator()}}})
		if err != nil {
			return Event{}, err
		}
		if mode := outcome.GetMode(); mode.GetGauge() < tie || mode.GetOmega2() < negativeOmega2 {
			physical, omega2 = append(physical, i), append(omega2, mode.GetOmega2())
		}
	}
	if len(physical) < max(m.Spec.Modes, 1) && mayGoOn {
		s.Xi, s.Complete = s.Xi*xiGrowth, false
		s.reset(omega2, true)
		return Event{}, m.keep(physical...)
	}
	if !s.Complete || len(physical) < max(m.Spec.Modes, 1) {
		m.note(fmt.Sprintf(modeSearchNote+" at %d; there may be more negative ones.", len(omega2)))
	}

	slices.Sort(omega2)
	negative, _ := slices.BinarySearch(omega2, negativeOmega2)
	m.Certificate = &Certificate{omega2, negative}
	if m.Spec.Modes != AutoModes {
		m.Certificate.Omega2 = omega2[:min(len(omega2), m.Spec.Modes)]
	}
	event := Event{Detail: fmt.Sprintf("%d negative", negative)}
	if m.shouldDescend() {
		return event, m.beginDescent(omega2[1])
	}
	if m.shouldRollOff() {
		return event, m.rollOff()
	}
	m.conclude()
	if negative == 0 {
		return event, m.keep()
	}
	return event, m.keep(0)
}
