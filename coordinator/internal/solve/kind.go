package solve

import (
	"math"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/internal/wire"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// Kind is a type of solution.
type Kind string

// The kinds.
const (
	Sphaleron         Kind = "sphaleron"
	DeformedSphaleron Kind = "deformed-sphaleron"
	PureGauge         Kind = "pure-gauge"
	Vacuum            Kind = "vacuum"
	Other             Kind = "other"
)

// Electroweak reports whether this is a sphaleron, symmetric or not.
func (k Kind) Electroweak() bool { return k == Sphaleron || k == DeformedSphaleron }

// NearSolutionSHat is the Ŝ above which a field is of no kind but Other.
const NearSolutionSHat = 1e-2

// The borders between the kinds. docs/methods.md has the measured values on either side.
const (
	vacuumEnergy = 1e-3
	vanishingRho = 0.02
	recoveredRho = 0.5
	isotropic    = 0.5
	concentrated = 0.25
	leastSize    = 0.33
	handed       = 0.01
	// An unconverged field lacks its solution's symmetry, by up to this many times √Ŝ.
	handedPerResidual = 5
)

// classify judges a field by gauge-invariant features alone.
func classify(m model.Model, totals wire.Totals, shape *pb.Shape) Kind {
	switch {
	case totals.Energy < vacuumEnergy && shape.GetLeastRho() > recoveredRho:
		return Vacuum
	case totals.SHat > NearSolutionSHat:
		return Other
	case shape.GetGreatestRho() < vanishingRho && totals.Energy > m.SymmetricPhaseEnergy()+vacuumEnergy:
		return PureGauge
	case shape.GetGreatestRho() < recoveredRho || shape.GetIsotropy() < isotropic || slices.Min(shape.GetConcentration()) < concentrated:
		return Other
	case collapsed(m, shape):
		return Other
	case math.Abs(shape.GetHandedness()) > handed+handedPerResidual*math.Sqrt(totals.SHat):
		return DeformedSphaleron
	}
	return Sphaleron
}

// collapsed reports whether a lump is far smaller than 1/M_W though it has room, so that only the lattice holds it up.
func collapsed(m model.Model, shape *pb.Shape) bool {
	const roomy = 0.8
	// A Gaussian of width σ has the first harmonic exp(−½(2πσ/L)²).
	harmonic := shape.GetConcentration()[0]
	return harmonic > roomy && m.ML()/(2*math.Pi)*math.Sqrt(-2*math.Log(harmonic)) < leastSize
}

// Observe sets the kind and the centre from the field as it is.
func (m *Machine) Observe() error {
	outcome, err := m.Crew.Step(&pb.Request{Step: &pb.Request_Observe{}})
	if err != nil {
		return err
	}
	m.Kind, m.Center = classify(m.Crew.Model, m.Totals, outcome.GetShape()), outcome.GetShape().GetCenter()
	m.Handedness = outcome.GetShape().GetHandedness()
	return nil
}

// judge looks at the field that an iteration ended on, and decides what follows.
func (m *Machine) judge(*Stage) (Event, error) {
	if err := m.Observe(); err != nil {
		return Event{}, err
	}
	if refusal := m.refusal(); refusal != "" {
		return m.retreat(refusal)
	}
	m.Fallback = nil
	switch {
	case !m.Ending.Converged():
		m.next()
	case m.Spec.Modes != 0:
		m.next(Stage{Task: taskModes})
	default:
		m.conclude()
	}
	return Event{}, nil
}

// conclude queues what is left to do on the final solution.
func (m *Machine) conclude() {
	var rest []Stage
	if m.Spec.UnitarySpectrum {
		rest = append(rest, Stage{Task: taskUnitary})
	}
	if m.Spec.Barrier && m.Certificate.Negative > 0 {
		rest = append(rest, Stage{Task: taskFlow}, Stage{Task: taskFlow, Side: 1})
	}
	m.next(rest...)
}
