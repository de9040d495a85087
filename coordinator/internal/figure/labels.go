package figure

import (
	"fmt"
	"math"
	"strings"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

const (
	energyLabel  = "$E$  [$M_W/α_W$]"
	densityLabel = "energy density  [$M_W^4/α_W$]"
	lengthUnit   = "  [$1/M_W$]"
)

// MassTitle names a Higgs mass, for a title or a legend.
func MassTitle(mh model.Mass) string {
	switch {
	case mh.Infinite():
		return "$M_H$ = ∞"
	case mh == 1:
		return "$M_H = M_W$"
	}
	return fmt.Sprintf("$M_H$ = %.5g $M_W$", float64(mh))
}

// BoxTitle names a box size M_W·L, for a title or a legend.
func BoxTitle(ml float64) string { return fmt.Sprintf("$M_WL$ = %.5g", ml) }

// ModelTitle names a lattice and its parameters.
func ModelTitle(m model.Model) string {
	return fmt.Sprintf("%s,  %s,  $N$ = %s", MassTitle(m.MH), BoxTitle(m.ML()), strings.ReplaceAll(m.N.String(), "x", "×"))
}

// measurement writes a value with two digits of its error, as in 3.6406(12).
func measurement(value, err float64) string {
	if !(err > 1e-12 && err < 1) {
		return fmt.Sprintf("%.7g", value)
	}
	decimals := 1 - int(math.Floor(math.Log10(err)))
	return fmt.Sprintf("%.*f(%.0f)", decimals, value, err*math.Pow10(decimals))
}
