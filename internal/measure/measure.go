// Package measure measures a field in a file, with a few planes in memory and no workers.
package measure

import (
	"math"
	"math/cmplx"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
	"github.com/sphaleron-lattice/sphaleron/internal/fieldfile"
	"github.com/sphaleron-lattice/sphaleron/internal/figure"
	"github.com/sphaleron-lattice/sphaleron/internal/step"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/node"
)

// Window holds three planes of a field, and moves through it.
type Window struct {
	field    fieldfile.Field
	surveyor *node.Surveyor
	window   [3]theory.Plane
	// held is the z of each plane of the window.
	held [3]int
	sums []step.Sums
}

// New takes a field that has a model.
func New(f fieldfile.Field) *Window { return withKernel(f, "") }

func withKernel(f fieldfile.Field, kernel string) *Window {
	s := &Window{field: f, surveyor: node.NewSurveyor(*f.Model, kernel), sums: make([]step.Sums, f.N[2])}
	for i := range s.window {
		s.window[i], s.held[i] = f.NewPlane(), -1
	}
	return s
}

// Close releases the memory.
func (s *Window) Close() { s.surveyor.Close() }

// moveTo centres the window on z. A step upwards reads only one plane.
func (s *Window) moveTo(z int) error {
	s.window, s.held = [3]theory.Plane{s.window[1], s.window[2], s.window[0]}, [3]int{s.held[1], s.held[2], s.held[0]}
	height := s.field.N[2]
	for i, plane := range s.window {
		if wanted := (z + i - 1 + height) % height; s.held[i] != wanted {
			s.held[i] = -1
			if err := s.field.Planes(wanted, plane); err != nil {
				return err
			}
			s.held[i] = wanted
		}
	}
	return nil
}

// Densities serves as a Field's Densities.
func (s *Window) Densities(z int, energy, magnetic []float64) error {
	if err := s.moveTo(z); err != nil {
		return err
	}
	s.sums[z] = s.surveyor.Plane(s.window, energy, magnetic)
	// The margin lets all the planes be added.
	if plane := s.sums[z].Totals(*s.field.Model, 1); !(plane.Energy+plane.SHat+plane.MaxResidual < math.MaxFloat64/theory.MaxExtent) {
		return fault.BadInputf("the energy overflows near z = %d; check the scale of the file's Higgs field, and its amw", z)
	}
	return nil
}

// visit passes the energy density of each plane in a range, while the window is on it.
func (s *Window) visit(from, to int, visit func(z int, density []float64)) error {
	density, magnetic := make([]float64, s.field.N.Plane()), make([]float64, s.field.N.Plane())
	for z := from; z < to; z++ {
		if err := s.Densities(z, density, magnetic); err != nil {
			return err
		}
		visit(z, density)
	}
	return nil
}

// Totals measures the whole field. The weight is that of the scalar's equation in Ŝ.
func (s *Window) Totals(weight float64) (step.Totals, error) {
	err := s.visit(0, s.field.N[2], func(int, []float64) {})
	var total step.Sums
	for _, plane := range s.sums {
		total = total.Add(plane)
	}
	return total.Totals(*s.field.Model, weight), err
}

// Core is the plane along an axis that is nearest to the energy's centre.
func (s *Window) Core(axis int) (int, error) {
	centre, err := s.centre()
	return theory.CorePlane(s.field.N, centre, axis), err
}

// centre is that of the energy, in sites, taken round the periodic lattice.
func (s *Window) centre() ([theory.Dims]float64, error) {
	n := s.field.N
	shadows := [theory.Dims][]float64{make([]float64, n[0]), make([]float64, n[1]), make([]float64, n[2])}
	err := s.visit(0, n[2], func(z int, density []float64) {
		for i, energy := range density {
			for axis, shadow := range shadows {
				shadow[s.coordinate(axis, z, i)] += energy
			}
		}
	})
	var centre [theory.Dims]float64
	for axis, shadow := range shadows {
		var harmonic complex128
		for x, energy := range shadow {
			harmonic += cmplx.Rect(energy, 2*math.Pi*float64(x)/float64(n[axis]))
		}
		centre[axis] = math.Mod(1+cmplx.Phase(harmonic)/(2*math.Pi), 1) * float64(n[axis])
	}
	return centre, err
}

func (s *Window) coordinate(axis, z, i int) int {
	return [theory.Dims]int{i % s.field.N[0], i / s.field.N[0], z}[axis]
}

// Slice is the plane at a position along an axis.
func (s *Window) Slice(axis, position int) (figure.Slice, error) {
	from, to := 0, s.field.N[2]
	if axis == 2 {
		from, to = position, position+1
	}
	var energies, rho []float64
	v := s.field.Model.V()
	err := s.visit(from, to, func(z int, density []float64) {
		for i, energy := range density {
			if s.coordinate(axis, z, i) == position {
				energies, rho = append(energies, energy), append(rho, s.window[1].Site(i).Higgs().Norm()/v)
			}
		}
	})
	return figure.NewSlice(*s.field.Model, axis, position, energies, rho), err
}
