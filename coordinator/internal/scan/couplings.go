package scan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// CouplingColumns are the first columns of a table: M_H, and the further couplings that its theories use.
type CouplingColumns struct{ further []string }

// ColumnsFor gives the columns that tell the theories apart.
func ColumnsFor(theories []theory.Theory) CouplingColumns {
	return CouplingColumns{theory.FurtherCouplings(theories...)}
}

// Header is a table's first line. The names of the other columns are given with spaces between them.
func (c CouplingColumns) Header(others string) []byte {
	names := append([]string{theory.MassName}, c.further...)
	names = append(names, strings.Fields(others)...)
	return []byte(strings.Join(names, "\t") + "\n")
}

// Cells are one theory's entries in these columns.
func (c CouplingColumns) Cells(t theory.Theory) string {
	cells := t.MH.String()
	for _, name := range c.further {
		cells += fmt.Sprintf("\t%v", t.Couplings()[name])
	}
	return cells
}

// IfHypercharge is empty unless some theory has an angle. It serves for the columns that only then have a use.
func (c CouplingColumns) IfHypercharge(text string) string {
	if slices.Contains(c.further, theory.AngleName) {
		return text
	}
	return ""
}
