package measure

import (
	"math"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/figure"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// shellCount shells lie between the core and the nearest wall. Those with no site are left out.
const shellCount = 48

// shell gathers the values of its sites by Welford's method, which keeps a small scatter's digits.
type shell struct{ sites, radius, mean, squares float64 }

// shells covers the greatest sphere that fits the box. Its lengths are in sites.
type shells struct {
	model  theory.Model
	centre [theory.Dims]float64
	sums   [shellCount]shell
}

func (s *shells) add(z, i int, value float64) {
	n := s.model.N
	var squared float64
	for axis, x := range [theory.Dims]int{i % n[0], i / n[0], z} {
		nearest := math.Remainder(float64(x)-s.centre[axis], float64(n[axis]))
		squared += nearest * nearest
	}
	radius := math.Sqrt(squared)
	// The offset keeps sites at one round distance in one shell, whatever the centre's last digits.
	index := int(shellCount*radius/float64(slices.Min(n[:])/2) + 1e-3)
	if index >= shellCount {
		return
	}
	sum := &s.sums[index]
	sum.sites++
	step := value - sum.mean
	sum.radius += (radius - sum.radius) / sum.sites
	sum.mean += step / sum.sites
	sum.squares += step * (value - sum.mean)
}

func (s *shells) points(scale float64) (points []figure.Point) {
	for _, sum := range s.sums {
		if sum.sites > 0 {
			points = append(points, figure.Point{X: sum.radius * s.model.A, Y: scale * sum.mean, Error: scale * math.Sqrt(sum.squares/sum.sites)})
		}
	}
	return points
}

// Shells averages the field over spheres round the energy's centre.
func (s *Window) Shells() (figure.Shells, error) {
	centre, err := s.centre()
	if err != nil {
		return figure.Shells{}, err
	}
	density := shells{model: *s.field.Model, centre: centre}
	rho, mode := density, density
	err = s.visit(0, s.field.N[2], func(z int, energies []float64) {
		for i, energy := range energies {
			density.add(z, i, energy)
			rho.add(z, i, s.window[1].Site(i).Higgs().Norm())
		}
	})
	found := figure.Shells{Density: density.points(1), Rho: rho.points(1 / s.field.Model.V())}
	if err != nil || s.field.NegativeMode == nil {
		return found, err
	}
	scale, err := s.visitMode(func(z int, gauge, higgs []float64) {
		for i := range gauge {
			mode.add(z, i, gauge[i]+higgs[i])
		}
	})
	found.Mode = mode.points(scale)
	return found, err
}
