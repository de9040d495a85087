package fieldfile

import (
	"math"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

// Assume gives the field a model of its extents. Links alone get ρ = v, and at M_H = ∞ Φ gets length 1.
func (s *Source) Assume(m model.Model) {
	planes, v := s.Planes, m.V()
	s.Model = &m
	s.Planes = func(z int, plane []model.Site) error {
		err := planes(z, plane)
		for i := range plane {
			switch phi := &plane[i][model.Higgs]; {
			case !s.HasHiggs:
				*phi = phi.Scale(v)
			case m.Frozen() && math.Abs(phi.Norm()-1) > 1e-14:
				*phi = phi.Unit()
			}
		}
		return err
	}
}
