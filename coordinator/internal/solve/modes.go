package solve

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/internal/ritz"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// Eigenvalues and their tolerances are in M_W².
const (
	// NegativeOmega2 is the eigenvalue below which a mode counts as negative.
	NegativeOmega2 = -1e-4
	modeTolerance  = 2e-7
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

// A search finds the lowest modes one at a time. The six nearly flat ones start from the
// symmetries that cause them. Every other one starts from a random vector, and so finds the
// lowest eigenvalue that is still missing: once that is not negative, no negative one is.
type search struct {
	Xi float64 `json:"xi"`
	// Omega2 is each vector's eigenvalue as far as known; Products and Overlaps are their matrices.
	Omega2   []float64   `json:"omega2"`
	Products [][]float64 `json:"products"`
	Overlaps [][]float64 `json:"overlaps"`
	// Queue lists the vectors to refine; Moved tells that one has changed since they were last mixed.
	Queue []int `json:"queue"`
	Moved bool  `json:"moved"`
	// Randoms counts the random vectors. Newest is the last one's index while it is being refined,
	// and else −1. Its eigenvalue is the Bound, below which none is missing.
	Randoms int     `json:"randoms"`
	Newest  int     `json:"newest"`
	Bound   float64 `json:"bound"`
}

func (s *search) operator() *pb.Operator { return &pb.Operator{Xi: s.Xi} }

// wanting reports whether another mode is needed, given the eigenvalues that are known.
func (s *search) wanting(known []float64, asked int) bool {
	return s.Bound < NegativeOmega2 || len(s.certain(known)) < max(asked, 1)
}

func (s *search) certain(known []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(known), func(omega2 float64) bool { return omega2 > s.Bound+tie })
}

func (m *Machine) modes(stage *Stage) (Event, error) {
	if m.smoothFirst() {
		return Event{}, nil
	}
	stage.Steps++
	switch s := stage.Search; {
	case s == nil:
		stage.Search = &search{Xi: 1}
		return Event{}, m.seed(stage.Search)
	case stage.Steps > maxSearchSteps*m.Vectors && s.Newest < 0 && len(s.Queue) > 0:
		m.note("The search for modes ended before all had converged, so the eigenvalues and their count are not certain.")
		if err := m.mix(s); err != nil {
			return Event{}, err
		}
		return m.certify(s, false)
	case len(s.Queue) > 0:
		return m.refine(s, stage.Steps > maxSearchSteps*m.Vectors)
	case s.wanting(s.Omega2, m.Spec.Modes) && m.Vectors < m.mostVectors():
		return Event{}, m.addRandom(s)
	case s.Moved:
		return Event{}, m.mix(s)
	default:
		return m.certify(s, m.Vectors < m.mostVectors() && stage.Steps <= maxSearchSteps*m.Vectors)
	}
}

// mostVectors leaves room for the symmetries' vectors, which need not be among the lowest.
func (m *Machine) mostVectors() int { return MaxModes + 2*model.Dims }

func (m *Machine) add(guess pb.AddMode_Guess, index int, op *pb.Operator) (bool, error) {
	outcome, err := m.Crew.Step(&pb.Request{Step: &pb.Request_AddMode{AddMode: &pb.AddMode{Guess: guess, Index: int32(index), Operator: op}}})
	if outcome.GetConverged() {
		m.Vectors++
	}
	return outcome.GetConverged(), err
}

func (m *Machine) seed(s *search) error {
	for _, guess := range []pb.AddMode_Guess{pb.AddMode_GUESS_TRANSLATION, pb.AddMode_GUESS_ROTATION} {
		for axis := range model.Dims {
			added, err := m.add(guess, axis, s.operator())
			if err != nil {
				return err
			}
			if added {
				s.grow()
			}
		}
	}
	// The negative mode comes first, or the others would drift towards it.
	err := m.addRandom(s)
	slices.Reverse(s.Queue)
	return err
}

func (m *Machine) addRandom(s *search) error {
	_, err := m.add(pb.AddMode_GUESS_RANDOM, s.Randoms, s.operator())
	s.Randoms, s.Newest = s.Randoms+1, len(s.Omega2)
	s.grow()
	return err
}

// grow makes room for one more vector, and queues it.
func (s *search) grow() {
	s.Queue, s.Omega2, s.Moved = append(s.Queue, len(s.Omega2)), append(s.Omega2, 0), true
	for _, matrix := range []*[][]float64{&s.Products, &s.Overlaps} {
		for i := range *matrix {
			(*matrix)[i] = append((*matrix)[i], 0)
		}
		*matrix = append(*matrix, make([]float64, len(s.Omega2)))
	}
}

func (m *Machine) refineMode(refine *pb.RefineMode) (*pb.Mode, error) {
	outcome, err := m.Crew.Step(&pb.Request{Step: &pb.Request_RefineMode{RefineMode: refine}})
	if sum := outcome.GetMode().GetOmega2() + outcome.GetMode().GetError(); math.IsNaN(sum) || math.IsInf(sum, 0) {
		err = exit.With(exit.NotConverged, errors.New("the search for the Hessian's modes overflowed; run with --modes=0 to skip it"))
	}
	return outcome.GetMode(), err
}

func (m *Machine) refine(s *search, lastChance bool) (Event, error) {
	i := s.Queue[0]
	before := m.Crew.Work.HessianApplications
	mode, err := m.refineMode(&pb.RefineMode{Mode: int32(i), Operator: s.operator(), Omega2: s.Omega2, Tolerance: modeTolerance, MaxIterations: refineIterations})
	if err != nil {
		return Event{}, err
	}
	s.Omega2[i], s.Moved = mode.GetOmega2(), s.Moved || m.Crew.Work.HessianApplications > before+1
	for j := range s.Omega2 {
		s.Products[i][j], s.Products[j][i] = mode.GetProducts()[j], mode.GetProducts()[j]
		s.Overlaps[i][j], s.Overlaps[j][i] = mode.GetOverlaps()[j], mode.GetOverlaps()[j]
	}
	converged := mode.GetError() <= modeTolerance
	if i == s.Newest && (converged || lastChance) {
		s.Newest, s.Bound = -1, mode.GetOmega2()
	}
	if converged {
		s.Queue = s.Queue[1:]
	}
	return Event{Detail: fmt.Sprintf("vector %d of %d: ω² = %.6f", i+1, m.Vectors, mode.GetOmega2())}, nil
}

// mix turns the vectors into the best eigenvectors within their span, and queues them all to be checked.
func (m *Machine) mix(s *search) error {
	n := len(s.Omega2)
	values, vectors := ritz.Solve(mat.NewSymDense(n, slices.Concat(s.Products...)), mat.NewSymDense(n, slices.Concat(s.Overlaps...)))
	s.reset(values)
	return m.mixModes(vectors)
}

// reset records orthonormal eigenvectors.
func (s *search) reset(values []float64) {
	s.Omega2, s.Products, s.Overlaps, s.Queue = nil, nil, nil, nil
	for i, value := range values {
		s.grow()
		s.Omega2[i], s.Products[i][i], s.Overlaps[i][i] = value, value, 1
	}
	s.Moved = false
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
	for i := range s.certain(s.Omega2) {
		outcome, err := m.Crew.Step(&pb.Request{Step: &pb.Request_MeasureMode{MeasureMode: &pb.MeasureMode{Mode: int32(i), Operator: s.operator()}}})
		if err != nil {
			return Event{}, err
		}
		if mode := outcome.GetMode(); mode.GetGauge() < tie || mode.GetOmega2() < NegativeOmega2 {
			physical, omega2 = append(physical, i), append(omega2, mode.GetOmega2())
		}
	}
	if len(physical) < max(m.Spec.Modes, 1) && mayGoOn {
		s.Xi *= xiGrowth
		s.reset(omega2)
		return Event{}, errors.Join(m.keep(physical...), m.addRandom(s))
	}
	if s.wanting(omega2, m.Spec.Modes) {
		m.note(fmt.Sprintf("The search for modes ended at %d; there may be more negative ones.", len(omega2)))
	}

	slices.Sort(omega2)
	negative, _ := slices.BinarySearch(omega2, NegativeOmega2)
	if m.Spec.Modes != AutoModes {
		omega2 = omega2[:min(len(omega2), m.Spec.Modes)]
	}
	m.Certificate = &Certificate{omega2, negative}
	event := Event{Detail: fmt.Sprintf("%d negative", negative)}
	if m.shouldDescend() {
		return event, m.beginDescent()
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
