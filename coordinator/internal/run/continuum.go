package run

import (
	"fmt"
	"math"
	"sync"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/radial"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

// farFromContinuum is the relative difference from which a lattice's energy no longer estimates the physical one.
const farFromContinuum = 0.05

var radialEnergies = struct {
	sync.Mutex
	of map[model.Mass]*float64
}{of: map[model.Mass]*float64{}}

// radialEnergy solves for each mass once. It is nil if the radial solver fails, which must not fail a run.
func radialEnergy(mh model.Mass) *float64 {
	radialEnergies.Lock()
	defer radialEnergies.Unlock()
	if _, known := radialEnergies.of[mh]; !known {
		radialEnergies.of[mh] = nil
		if energy, err := radial.Energy(mh); err == nil {
			radialEnergies.of[mh] = &energy
		}
	}
	return radialEnergies.of[mh]
}

// Units are an energy in the forms that papers quote.
type Units struct {
	EnergyGeV float64 `json:"energy_gev"`
	// BFactor is B in E = 4πvB/g.
	BFactor float64 `json:"b_factor"`
}

// UnitsOf converts an energy in M_W/α_W, which is 2πv/g.
func UnitsOf(energy float64) Units { return Units{energy * model.TeV * 1000, energy / 2} }

// compare sets what follows from the energy and the mass alone, and so is also known of an older program's result.
func (r *Result) compare() {
	r.Units, r.RadialEnergy = UnitsOf(r.Energy), radialEnergy(r.MH)
}

// deviation is the energy's relative difference from the continuum's, if the two are of the same object.
func (r *Result) deviation() (share float64, comparable bool) {
	if r.RadialEnergy == nil || !r.Kind.Electroweak() || !r.EndedBy.Converged() {
		return 0, false
	}
	return r.Energy / *r.RadialEnergy - 1, true
}

func deviationText(share float64) string {
	if share < 0 {
		return fmt.Sprintf("%.2f%% below", -100*share)
	}
	return fmt.Sprintf("%.2f%% above", 100*share)
}

func (r *Result) continuumWarnings() []string {
	share, _ := r.deviation()
	if math.Abs(share) < farFromContinuum {
		return nil
	}
	return []string{fmt.Sprintf("The energy is %s the continuum's %.4f, so do not quote it as the sphaleron's; use a finer lattice in a large enough box, or \"coordinator scan\" for the limit.",
		deviationText(share), *r.RadialEnergy)}
}
