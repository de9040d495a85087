package theory

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// WithMass is the theory with another M_H, and all further couplings as they are.
func (t Theory) WithMass(mh Mass) Theory {
	t.MH = mh
	return t
}

// Family is equal for all theories that differ in M_H alone.
func (t Theory) Family() Theory { return t.WithMass(Default.MH) }

// FurtherCouplings names, in alphabetical order, the couplings besides M_H that are not zero in some of the theories.
func FurtherCouplings(theories ...Theory) []string {
	inUse := map[string]bool{}
	for _, t := range theories {
		for name, number := range t.numbers() {
			if name != MassName && *number != 0 {
				inUse[name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(inUse))
}

// FormatFurther writes the name and the value of each of the FurtherCouplings in a format such as ", %s = %g".
func (t Theory) FormatFurther(format string) string {
	text := ""
	for _, name := range FurtherCouplings(t) {
		text += fmt.Sprintf(format, name, t.Couplings()[name])
	}
	return text
}

// Label tells the theory from others in a message.
func (t Theory) Label() string { return "M_H/M_W = " + t.MH.Short() + t.FormatFurther(", %s = %.6g") }

// Order sorts theories by their further couplings, and then by M_H, so that each Family stays together.
func Order(t, u Theory) int {
	if t.Family() != u.Family() {
		for _, name := range FurtherCouplings(t, u) {
			order := cmp.Compare(t.Couplings()[name], u.Couplings()[name])
			if order != 0 {
				return order
			}
		}
	}
	return cmp.Compare(t.MH, u.MH)
}
