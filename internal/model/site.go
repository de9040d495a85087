package model

import (
	"math"

	"github.com/sphaleron-lattice/sphaleron/internal/su2"
)

// The field content. Kernels, messages and files all take their sizes from here.
const (
	// Dims is the number of space dimensions, and of links at a site.
	Dims = 3
	// Higgs is the doublet's place among a site's quaternions, after the links.
	Higgs = Dims
	// FieldReals is the count of numbers in a Site.
	FieldReals = 4 * (Dims + 1)
	// VariationHiggs is where the doublet's four numbers start in a Variation.
	VariationHiggs = 3 * Dims
	// VariationReals is the count of numbers in a Variation.
	VariationReals = VariationHiggs + 4
)

// Site holds the links U_x, U_y, U_z that leave a site, then its doublet Φ.
// A plane of a lattice is a []Site with x running fastest.
type Site [Dims + 1]su2.Quat

// Variation is a small change of a Site, in the variables y = (2X, √(2κ) δΦ) in
// which the Hessian's eigenvalues are (aω)². X sits at the link's midpoint:
// δU = √U X √U.
type Variation [VariationReals]float32

// Change returns δU for each link and δΦ, for the variation y of the site.
func (m Model) Change(site Site, y Variation) Site {
	var change Site
	for mu := range Dims {
		root := site[mu].Add(su2.One).Unit()
		x := su2.Quat{0, float64(y[3*mu]), float64(y[3*mu+1]), float64(y[3*mu+2])}.Scale(0.5)
		change[mu] = root.Mul(x).Mul(root)
	}
	for i := range change[Higgs] {
		change[Higgs][i] = float64(y[VariationHiggs+i]) / math.Sqrt(2*m.Kappa())
	}
	return change
}
