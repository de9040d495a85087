package theory

import "math"

const (
	// wMassGeV is M_W, from the Review of Particle Physics (2024).
	wMassGeV = 80.369
	// vevGeV is the Higgs field's vacuum value, from the Fermi constant.
	vevGeV = 246.22
	// TeV is the unit of energy, M_W/α_W = 2πv/g, in TeV.
	TeV = math.Pi * vevGeV * vevGeV / wMassGeV / 1000
)

// Units are an energy in the forms that papers quote.
type Units struct {
	EnergyTeV float64 `json:"energy_tev"`
	EnergyGeV float64 `json:"energy_gev"`
	// BFactor is B in E = 4πvB/g.
	BFactor float64 `json:"b_factor"`
}

// Units converts an energy in M_W/α_W.
func (t Theory) Units(energy float64) Units {
	return Units{EnergyTeV: energy * TeV, EnergyGeV: energy * TeV * 1000, BFactor: energy / 2}
}

// MassOfGeV is the ratio M_H/M_W for a mass in GeV.
func MassOfGeV(gev float64) Mass { return Mass(gev / wMassGeV) }
