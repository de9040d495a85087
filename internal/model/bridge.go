package model

import "github.com/sphaleron-lattice/sphaleron/internal/theory"

// Limits of one extent.
const (
	MinExtent = theory.MinExtent
	MaxExtent = theory.MaxExtent
)

// Extents are the numbers of sites along x, y and z.
type Extents = theory.Extents

// ParseExtents reads "32" or "24x24x32".
var ParseExtents = theory.ParseExtents

// Layout is the field content.
func (m Model) Layout() theory.Layout { return theory.SU2Higgs }

// LatticePotential is the last term of e(x).
func (m Model) LatticePotential() theory.Potential { return theory.Potential{m.Lambda()} }

// StiffPotential reports whether aM_H is so large that ρ stays well away from zero, even at the core.
func (m Model) StiffPotential() bool { return m.A*float64(m.MH) > 4 }

// HeavyHiggs reports whether M_H is so far above M_W that a preconditioner gains by treating ρ apart.
func (m Model) HeavyHiggs() bool { return m.MH > 1.8 && !m.Frozen() }

// HiggsMass2 is the squared mass of ρ, in M_W².
func (m Model) HiggsMass2() float64 { return float64(m.MH * m.MH) }

// HeaviestMass2 is the greatest squared mass of a field that can move, in M_W².
func (m Model) HeaviestMass2() float64 {
	if m.Frozen() {
		return 1
	}
	return max(1, m.HiggsMass2())
}
