package measure

import (
	"github.com/sphaleron-lattice/sphaleron/internal/fault"
	"github.com/sphaleron-lattice/sphaleron/internal/figure"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// visitMode passes the two parts of the negative mode's square for each plane. Each link is shared
// between its ends, as in the energy density. The scale that it returns makes the integral over space 1.
func (s *Window) visitMode(visit func(z int, gauge, higgs []float64)) (scale float64, err error) {
	n := s.field.N
	below, plane := s.field.NewVariationPlane(), s.field.NewVariationPlane()
	gauge, higgs := make([]float64, n.Plane()), make([]float64, n.Plane())
	if err := s.field.NegativeMode(n[2]-1, below); err != nil {
		return 0, err
	}
	var total float64
	for z := range n[2] {
		if err := s.field.NegativeMode(z, plane); err != nil {
			return 0, err
		}
		for i := range plane.Len() {
			x, site := i%n[0], plane.Site(i)
			behind := [theory.Dims]theory.Variation{plane.Site(i - x + (x+n[0]-1)%n[0]), plane.Site((i + n.Plane() - n[0]) % n.Plane()), below.Site(i)}
			gauge[i] = square(site[:theory.VariationHiggs]) / 2
			higgs[i] = square(site[theory.VariationHiggs:theory.SU2Higgs.VariationReals])
			for mu, neighbour := range behind {
				gauge[i] += square(neighbour[3*mu:3*mu+3]) / 2
			}
			// The numbers of any further field count as gauge field.
			gauge[i] += square(site[theory.SU2Higgs.VariationReals:])
			total += gauge[i] + higgs[i]
		}
		visit(z, gauge, higgs)
		below, plane = plane, below
	}
	if !(total > 0) {
		return 0, fault.BadInputf("the file's negative mode is zero or not finite; find it again with --start")
	}
	a := s.field.Model.A
	return 1 / (total * a * a * a), nil
}

func square(numbers []float32) (sum float64) {
	for _, y := range numbers {
		sum += float64(y) * float64(y)
	}
	return sum
}

// ModeSlice is the negative mode in the plane at a position along an axis. The field must have one.
func (s *Window) ModeSlice(axis, position int) (figure.Slice, error) {
	slice := figure.NewSlice(*s.field.Model, axis, position, nil, nil)
	scale, err := s.visitMode(func(z int, gauge, higgs []float64) {
		for i := range gauge {
			if s.coordinate(axis, z, i) == position {
				slice.ModeGauge, slice.ModeHiggs = append(slice.ModeGauge, gauge[i]), append(slice.ModeHiggs, higgs[i])
			}
		}
	})
	for i := range slice.ModeGauge {
		slice.ModeGauge[i] *= scale
		slice.ModeHiggs[i] *= scale
	}
	return slice, err
}
