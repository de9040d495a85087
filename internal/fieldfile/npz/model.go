package npz

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
	"github.com/sphaleron-lattice/sphaleron/internal/fieldfile/field"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

type scalar struct {
	name  string
	value float64
}

// writtenScalars are those that Write stores.
func writtenScalars(m theory.Model) []scalar {
	return []scalar{{"mh", float64(m.MH)}, {"amw", m.A}, {"kappa", m.Kappa()}, {"lambda", m.Lambda()}, {"v", m.V()}}
}

func knownScalars(m theory.Model) []scalar { return append(writtenScalars(m), scalar{"ml", m.ML()}) }

// readModel takes the mass from mh, and the spacing from amw or else ml. One that is not stated is 0.
// The other scalars follow from these.
func (r *Reader) readModel(n theory.Extents) (m theory.Model, warnings []string, err error) {
	found := map[string]float64{}
	for _, s := range knownScalars(m) {
		a, err := r.openArray(s.name)
		if a != nil {
			found[s.name], err = a.scalar()
		}
		if err != nil {
			return m, nil, err
		}
	}
	m = theory.Model{N: n, Theory: theory.Theory{MH: theory.Mass(found["mh"])}, A: found["amw"]}
	_, hasMass := found["mh"]
	if err := m.MH.Check(); hasMass && err != nil {
		return m, nil, fault.BadInputf("in its scalar mh, %w", err)
	}
	for _, name := range []string{"amw", "ml"} {
		if length, ok := found[name]; ok && (!(length > 0) || math.IsInf(length, 0)) {
			return m, nil, fault.BadInputf("its scalar %s is %v; save a positive spacing or box", name, length)
		}
	}
	if m.A == 0 {
		m.A = found["ml"] / float64(n[0])
	}
	for _, s := range knownScalars(m) {
		value, ok := found[s.name]
		switch {
		case !ok || value == s.value || math.Abs(value-s.value) <= field.Tolerance*s.value:
		case hasMass && m.A > 0:
			warnings = append(warnings, fmt.Sprintf("The file's %s = %g was ignored: its mass and spacing give %g.", s.name, value, s.value))
		default:
			warnings = append(warnings, fmt.Sprintf("The file's %s = %g was ignored: the couplings are read from mh, and amw or ml.", s.name, value))
		}
	}
	return m, warnings, nil
}

func (a *array) scalar() (float64, error) {
	if a.kind == 'c' || slices.ContainsFunc(a.shape, func(extent int) bool { return extent != 1 }) {
		return 0, fault.BadInputf("its %q is not one real number; save it as a scalar", a.name)
	}
	if err := a.checkSize(); err != nil {
		return 0, err
	}
	data := make([]byte, a.itemSize())
	if _, err := io.ReadFull(a.stream, data); err != nil {
		return 0, arrayFault(a.name, err)
	}
	return real(a.item(data)), a.finish()
}
