package theory

import (
	"unsafe"

	"github.com/sphaleron-lattice/sphaleron/internal/su2"
)

// The file formats do not take a Layout yet, and use these sizes.
const FixedFieldReals, FixedVariationReals = 16, 13

// FixedSite is a Site of SU2Higgs.
type FixedSite [4]su2.Quat

// FixedVariation is a Variation of SU2Higgs.
type FixedVariation [FixedVariationReals]float32

// Change is Vary for these types.
func (m Model) Change(site FixedSite, y FixedVariation) FixedSite {
	m.Vary(unsafe.Slice(&site[0][0], FixedFieldReals), y[:])
	return site
}

// Fixed is the plane's memory as FixedSites.
func (p Plane) Fixed() []FixedSite {
	return unsafe.Slice((*FixedSite)(unsafe.Pointer(unsafe.SliceData(p.Numbers))), len(p.Numbers)/FixedFieldReals)
}

// Fixed is the plane's memory as FixedVariations.
func (p VariationPlane) Fixed() []FixedVariation {
	return unsafe.Slice((*FixedVariation)(unsafe.Pointer(unsafe.SliceData(p.Numbers))), len(p.Numbers)/FixedVariationReals)
}

// FixedPlanes adapts a source of planes.
func FixedPlanes[T FixedSite | FixedVariation, P interface{ Fixed() []T }](planes func(int) (P, error)) func(int) ([]T, error) {
	return func(z int) ([]T, error) {
		plane, err := planes(z)
		return plane.Fixed(), err
	}
}
