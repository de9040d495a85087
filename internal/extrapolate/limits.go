package extrapolate

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/sphaleron-lattice/sphaleron/internal/fit"
	"github.com/sphaleron-lattice/sphaleron/internal/solve"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// A refusal to give a limit wraps one of these errors, or one of package fit.
var (
	ErrSingularCore   = errors.New("the symmetric sphaleron has a singular core, so its energy is no series in a²")
	ErrUnresolvedCore = errors.New("resolves the symmetric sphaleron's core, so its energy is no series in a²")
	ErrVague          = errors.New("leave the energy open")
)

// vaguest is the greatest relative error with which an energy still says something.
const vaguest = 0.2

// Box is the continuum limit in one box. Results hold it, so its keys are for good.
type Box struct {
	fit.Continuum
	// Kind is that of the finest lattice used.
	Kind theory.Kind `json:"kind,omitempty"`
	// Omega2 is the negative mode's, if enough lattices have a certificate.
	Omega2 *fit.Estimate `json:"omega2,omitempty"`
	// MagneticMoment is nil without hypercharge, or if the lattices leave it open.
	MagneticMoment *fit.Estimate `json:"magnetic_moment,omitempty"`
	// EB is the applied magnetic field, in M_W².
	EB float64 `json:"eb"`
}

// Limit is the infinite-volume limit of one theory. Results hold it, so its keys are for good.
type Limit struct {
	fit.InfiniteVolume
	ErrorTeV float64 `json:"error_tev"`
	theory.Units
	// Omega2 is the negative mode's, if enough boxes have it.
	Omega2 *fit.Estimate `json:"omega2,omitempty"`
	// MagneticMoment is nil without hypercharge, or if the boxes leave it open.
	MagneticMoment *fit.Estimate `json:"magnetic_moment,omitempty"`
}

// NewLimit adds the units of the fit's own theory.
func NewLimit(v fit.InfiniteVolume) Limit {
	return Limit{InfiniteVolume: v, ErrorTeV: v.Error * v.Units(1).EnergyTeV, Units: v.Units(v.Energy)}
}

// ToContinuum takes the solutions of one box and one branch, from coarse to fine, to a = 0. It refuses a symmetric
// sphaleron whose core is narrower than every spacing: its energy goes with a, and a fit in a² misses by many errors.
func ToContinuum(points []solve.Result) (Box, error) {
	finest := points[len(points)-1]
	switch {
	case finest.Kind == theory.Sphaleron && finest.Frozen():
		return Box{}, ErrSingularCore
	case finest.Kind == theory.Sphaleron && finest.A > finest.SmoothCoreSpacing():
		return Box{}, fmt.Errorf("no lattice at M_W·L = %g %w; add N = %d or more",
			finest.ML, ErrUnresolvedCore, evenFrom(TwelveDigits(finest.ML/finest.SmoothCoreSpacing())))
	}
	var energies, frequencies, moments []fit.Point
	for _, p := range points {
		l := fit.Lattice{Theory: p.Theory, A: p.A, SHat: p.SHat, Deformed: p.Kind == theory.DeformedSphaleron}
		energies = append(energies, l.Energy(p.Energy))
		if len(p.Omega2) > 0 {
			frequencies = append(frequencies, l.Omega2(p.Omega2[0]))
		}
		if p.MagneticMoment != nil {
			moments = append(moments, l.Moment(*p.MagneticMoment))
		}
	}
	box, err := fitBox(finest, energies, frequencies)
	if err != nil {
		return Box{}, err
	}
	if box.Error > vaguest*box.Energy {
		return Box{}, fmt.Errorf("the lattices at M_W·L = %g %w by %.2g; add finer ones, such as N = %d and %d",
			finest.ML, ErrVague, box.Error, evenFrom(1.5*float64(finest.N[0])), 2*finest.N[0])
	}
	moment, err := fit.Spacing(finest.Theory, finest.ML, moments)
	if err == nil {
		box.MagneticMoment = surelyPositive(fit.Estimate{Value: moment.Energy, Error: moment.Error})
	}
	return box, nil
}

// PaperContinuum is ToContinuum as the paper does it, which takes every solution as exact.
func PaperContinuum(points []solve.Result) (Box, error) {
	var energies, frequencies []fit.Point
	for _, p := range points {
		energies = append(energies, fit.Point{A: p.A, Energy: p.Energy})
		if len(p.Omega2) > 0 {
			frequencies = append(frequencies, fit.Point{A: p.A, Energy: p.Omega2[0]})
		}
	}
	return fitBox(points[len(points)-1], energies, frequencies)
}

func fitBox(finest solve.Result, energies, frequencies []fit.Point) (Box, error) {
	energy, err := fit.Spacing(finest.Theory, finest.ML, energies)
	if err != nil {
		return Box{}, err
	}
	box := Box{Continuum: energy, Kind: finest.Kind, EB: TwelveDigits(finest.EB)}
	omega2, err := fit.Spacing(finest.Theory, finest.ML, frequencies)
	if err == nil {
		box.Omega2 = surelyNegative(omega2.Energy, omega2.Error)
	}
	return box, nil
}

// surelyNegative is nil if the error leaves even the sign open.
func surelyNegative(omega2, err float64) *fit.Estimate {
	if err >= -omega2 {
		return nil
	}
	return &fit.Estimate{Value: omega2, Error: err}
}

// surelyPositive is nil if the error leaves even the sign open.
func surelyPositive(e fit.Estimate) *fit.Estimate {
	if e.Error >= e.Value {
		return nil
	}
	return &e
}

// ToInfiniteVolume takes the boxes of one theory and one branch to L = ∞.
func ToInfiniteVolume(boxes []Box) (Limit, error) {
	extrapolate := sphericalLimit
	if len(boxes) > 0 && boxes[0].HasHypercharge() {
		extrapolate = dipoleLimit
	}
	limit, err := extrapolate(boxes)
	if err == nil && limit.Error > vaguest*limit.Energy {
		return Limit{}, fmt.Errorf("at %s the boxes %w by %.2g; use larger boxes that lie farther apart, and finer lattices", limit.Label(), ErrVague, limit.Error)
	}
	return limit, err
}

func sphericalLimit(boxes []Box) (Limit, error) {
	energy, err := fit.Volume(energiesOf(boxes))
	if err != nil {
		return Limit{}, err
	}
	limit := NewLimit(energy)
	// The periodic copies shift ω² by the same exponentials as the energy.
	omega2, err := fit.Volume(inPlaceOfEnergy(boxes, Box.omega2))
	if err == nil {
		limit.Omega2 = surelyNegative(omega2.Energy, omega2.Error)
	}
	return limit, nil
}

func dipoleLimit(boxes []Box) (Limit, error) {
	// A tiny angle leaves the moment open, and then the moment hardly matters to the energy.
	// This range holds that of every sphaleron without a flux.
	unknownMoment := fit.Estimate{Value: 2, Error: 2}
	var known *fit.Estimate
	moment, err := fit.ResponseVolume(inPlaceOfEnergy(boxes, Box.moment))
	if err == nil {
		known = surelyPositive(moment)
	}
	var moments []fit.Estimate
	for _, b := range boxes {
		moments = append(moments, *cmp.Or(b.MagneticMoment, &unknownMoment))
	}
	energy, err := fit.DipoleVolume(energiesOf(boxes), moments, *cmp.Or(known, &unknownMoment))
	if err != nil {
		return Limit{}, err
	}
	limit := NewLimit(energy)
	limit.MagneticMoment = known
	omega2, err := fit.ResponseVolume(inPlaceOfEnergy(boxes, Box.omega2))
	if err == nil {
		limit.Omega2 = surelyNegative(omega2.Value, omega2.Error)
	}
	return limit, nil
}

// PaperInfiniteVolume is ToInfiniteVolume with the paper's form, and for the energy alone.
func PaperInfiniteVolume(boxes []Box) (Limit, error) {
	energy, err := fit.PaperVolume(energiesOf(boxes))
	if err != nil {
		return Limit{}, err
	}
	return NewLimit(energy), nil
}

func energiesOf(boxes []Box) (energies []fit.Continuum) {
	for _, b := range boxes {
		energies = append(energies, b.Continuum)
	}
	return energies
}

func (b Box) omega2() *fit.Estimate { return b.Omega2 }

func (b Box) moment() *fit.Estimate { return b.MagneticMoment }

// inPlaceOfEnergy prepares another quantity for a fit, from the boxes that have it.
func inPlaceOfEnergy(boxes []Box, quantity func(Box) *fit.Estimate) (values []fit.Continuum) {
	for _, b := range boxes {
		e := quantity(b)
		if e != nil {
			values = append(values, fit.Continuum{Theory: b.Theory, ML: b.ML, Energy: e.Value, Error: e.Error})
		}
	}
	return values
}
