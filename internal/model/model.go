// Package model defines the lattice SU(2)-Higgs model: its field content,
// parameters and units. docs/conventions.md has the formulas.
package model

import "math"

const (
	// wMassGeV is M_W.
	wMassGeV = 80.369
	// vevGeV is the Higgs field's vacuum value, from the Fermi constant.
	vevGeV = 246.22
	// TeV is the unit of energy, M_W/α_W, in TeV.
	TeV = math.Pi * vevGeV * vevGeV / wMassGeV / 1000
)

// Model is one lattice with its couplings.
type Model struct {
	N  Extents `json:"n"`
	MH Mass    `json:"mh"`
	// A is the spacing aM_W.
	A float64 `json:"amw"`
}

// ML is M_W·L along x.
func (m Model) ML() float64 { return m.A * float64(m.N[0]) }

// Frozen reports whether M_H is infinite, which fixes |Φ| = 1.
func (m Model) Frozen() bool { return m.MH.Infinite() }

// Kappa is the hopping parameter κ.
func (m Model) Kappa() float64 {
	kappaBar := 2 * m.A * m.A
	if m.Frozen() {
		return kappaBar
	}
	r := float64(m.MH)
	b := 32 - kappaBar*r*r
	root := math.Hypot(b, 4*r)
	// Two forms of one root of a quadratic; each avoids the other's cancellation.
	if b > 0 {
		return 8 / (b + root)
	}
	return (root - b) / (2 * r * r)
}

// Lambda is the self-coupling λ, and zero when the length is frozen.
func (m Model) Lambda() float64 {
	if m.Frozen() {
		return 0
	}
	rKappa := float64(m.MH) * m.Kappa()
	return rKappa * rKappa / 8
}

// V is the length of the doublet in the vacuum.
func (m Model) V() float64 {
	if m.Frozen() {
		return 1
	}
	return m.A * math.Sqrt(2/m.Kappa())
}

// Energy converts a sum of e(x) to M_W/α_W.
func (m Model) Energy(sum float64) float64 { return sum / (4 * math.Pi * m.A) }

// Density converts one site's e(x) to M_W⁴/α_W.
func (m Model) Density(e float64) float64 { return m.Energy(e) / (m.A * m.A * m.A) }

// SHat converts a sum of squared equations of motion to M_W³/α_W.
func (m Model) SHat(sum float64) float64 { return m.Energy(sum) / (m.A * m.A) }

// SymmetricPhaseEnergy is the potential energy of the box with Φ = 0, in M_W/α_W.
func (m Model) SymmetricPhaseEnergy() float64 {
	return m.Energy(float64(m.N.Sites()) * m.Lambda() * math.Pow(m.V(), 4))
}
