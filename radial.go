package sphaleron

import (
	"context"
	"fmt"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
	"github.com/sphaleron-lattice/sphaleron/internal/radial"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// RadialOptions describe a theory in the continuum. A zero means the default.
type RadialOptions struct {
	// MH is M_H/M_W, as in [Options].
	MH float64
}

// RadialResult is the lowest saddle point with spherical symmetry.
type RadialResult struct {
	// Energy is in M_W/α_W, and good to about 1e-9.
	Energy, EnergyGeV float64
	// Kind is Sphaleron or DeformedSphaleron.
	Kind Kind
	// Omega2 is the negative mode's squared frequency, in M_W².
	Omega2 float64
	// To first order in a weak mixing angle θ, the energy falls by FallPerTan2Theta times tan²θ,
	// and the sphaleron has this MagneticMoment, in e/(α_W M_W).
	FallPerTan2Theta, MagneticMoment float64
	// Profile runs from the core to beyond the tails.
	Profile []RadialPoint
}

// RadialPoint is a spherical solution at one distance from its centre.
type RadialPoint struct {
	Radius float64
	// F is the gauge field's profile, and Rho the Higgs field's length over its vacuum value. Both rise to 1.
	F, Rho float64
	// Density is the energy density, in M_W⁴/α_W.
	Density float64
}

// Radial solves the field equations in the continuum and an infinite volume, with spherical symmetry. It takes less than a second.
func Radial(ctx context.Context, options RadialOptions) (*RadialResult, error) {
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	t, err := theory.Default.With(givenCouplings(theory.Theory{MH: theory.Mass(options.MH)}))
	if err != nil {
		return nil, fault.BadInput(err)
	}
	solution, err := radial.Solve(t)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNotConverged, err)
	}
	r := &RadialResult{Energy: solution.Energy, EnergyGeV: t.Units(solution.Energy).EnergyGeV, Kind: Kind(solution.Kind), Omega2: solution.Omega2}
	r.FallPerTan2Theta, r.MagneticMoment = solution.FallPerTan2Theta, solution.MagneticMoment
	for _, p := range solution.Profile {
		r.Profile = append(r.Profile, RadialPoint{p.X, p.F(), p.Rho(), p.Density})
	}
	return r, nil
}
