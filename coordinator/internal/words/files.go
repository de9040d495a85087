package words

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sphaleron-lattice/sphaleron/internal/fieldfile/field"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// FileWarnings has a sentence for each warning about a field file.
func FileWarnings(warnings []field.Warning) []string {
	texts := make([]string, len(warnings))
	for i, warning := range warnings {
		texts[i] = fileWarning(warning)
	}
	return texts
}

func fileWarning(w field.Warning) string {
	switch w.Code {
	case field.NoChecksum:
		return "The file has no checksum, so damage may have gone unnoticed."
	case field.ExtentsAssumed:
		return fmt.Sprintf("The file states no extents; by --n and its size it was read as %dx%dx%dx%.0f.", w.N[0], w.N[1], w.N[2], w.Value)
	case field.OtherDataIgnored:
		return "The file holds other data besides the links, which was ignored."
	case field.MadeUnitary:
		return fmt.Sprintf("The file has double precision but is unitary only to %.1g, so it was made unitary again.", w.Value)
	case field.ArraysIgnored:
		return fmt.Sprintf("The file's arrays %.40q were ignored; the names that are read are links, higgs, %s, and amw or ml.", w.Names, couplingNames())
	case field.ScalarDisagrees:
		return fmt.Sprintf("The file's %s = %g was ignored: its mass and spacing give %g.", w.Names[0], w.Value, w.Limit)
	case field.ScalarIgnored:
		return fmt.Sprintf("The file's %s = %g was ignored: the couplings are read from %s, and amw or ml.", w.Names[0], w.Value, couplingNames())
	case field.HiggsRescaled:
		return "The file's Higgs field does not have length 1, which M_H = ∞ needs, so it was scaled to 1 at every site."
	case field.HiggsMisnormalised:
		return fmt.Sprintf("The file's Higgs field is no solution at these couplings: %.4g times it has less energy. "+
			"Check the couplings and the normalisation, in which the vacuum has |Φ| = v = %.6g.", w.Value, w.Limit)
	case field.HiggsUnsuited:
		return "The file's Higgs field does not suit its links at these couplings: Φ = 0 has less energy. " +
			"Check the couplings, and that both are in one gauge and in the order z, y, x."
	}
	return fmt.Sprintf("Reading the file gave the warning %q, with the value %g.", w.Code, w.Value)
}

func couplingNames() string {
	return strings.Join(slices.Sorted(maps.Keys(theory.Default.Couplings())), ", ")
}
