// Package survey measures a field in a file, with a few planes in memory and no workers.
package survey

import (
	"math"
	"math/cmplx"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/fieldfile"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/figure"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/internal/raw"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/internal/wire"
	"github.com/sphaleron-lattice/sphaleron/node"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// Survey is a window of three planes that moves over a field.
type Survey struct {
	field    fieldfile.Field
	surveyor *node.Surveyor
	window   [3][]model.Site
	// held is the z of each plane of the window.
	held [3]int
	sums []*pb.Sums
}

// New takes a field that has a model.
func New(f fieldfile.Field) *Survey { return withKernel(f, "") }

func withKernel(f fieldfile.Field, kernel string) *Survey {
	s := &Survey{field: f, surveyor: node.NewSurveyor(*f.Model, kernel), sums: make([]*pb.Sums, f.N[2])}
	for i := range s.window {
		s.window[i], s.held[i] = make([]model.Site, f.N.Plane()), -1
	}
	return s
}

// Close releases the memory.
func (s *Survey) Close() { s.surveyor.Close() }

// moveTo centres the window on z. A step upwards reads only one plane.
func (s *Survey) moveTo(z int) error {
	s.window, s.held = [3][]model.Site{s.window[1], s.window[2], s.window[0]}, [3]int{s.held[1], s.held[2], s.held[0]}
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
func (s *Survey) Densities(z int, energy, magnetic []float64) error {
	if err := s.moveTo(z); err != nil {
		return err
	}
	s.sums[z] = s.surveyor.Plane(asPlanes(s.window), energy, magnetic)
	// The margin lets all the planes be added.
	if plane := wire.Total(*s.field.Model, s.sums[z:z+1], 1); !(plane.Energy+plane.SHat+plane.MaxResidual < math.MaxFloat64/model.MaxExtent) {
		return exit.BadInputf("the energy overflows near z = %d; check the scale of the file's Higgs field, and its amw", z)
	}
	return nil
}

// visit passes the energy density of each plane in a range, while the window is on it.
func (s *Survey) visit(from, to int, visit func(z int, density []float64)) error {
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
func (s *Survey) Totals(weight float64) (wire.Totals, error) {
	err := s.visit(0, s.field.N[2], func(int, []float64) {})
	return wire.Total(*s.field.Model, s.sums, weight), err
}

// Core is the plane along an axis that is nearest to the energy's centre.
func (s *Survey) Core(axis int) (int, error) {
	centre, err := s.centre()
	return run.CorePlane(s.field.N, centre, axis), err
}

// centre is that of the energy, in sites, taken round the periodic lattice.
func (s *Survey) centre() ([]float64, error) {
	n := s.field.N
	shadows := [model.Dims][]float64{make([]float64, n[0]), make([]float64, n[1]), make([]float64, n[2])}
	err := s.visit(0, n[2], func(z int, density []float64) {
		for i, energy := range density {
			for axis, shadow := range shadows {
				shadow[s.coordinate(axis, z, i)] += energy
			}
		}
	})
	centre := make([]float64, model.Dims)
	for axis, shadow := range shadows {
		var harmonic complex128
		for x, energy := range shadow {
			harmonic += cmplx.Rect(energy, 2*math.Pi*float64(x)/float64(n[axis]))
		}
		centre[axis] = math.Mod(1+cmplx.Phase(harmonic)/(2*math.Pi), 1) * float64(n[axis])
	}
	return centre, err
}

func (s *Survey) coordinate(axis, z, i int) int {
	return [model.Dims]int{i % s.field.N[0], i / s.field.N[0], z}[axis]
}

// Slice is the plane at a position along an axis.
func (s *Survey) Slice(axis, position int) (figure.Slice, error) {
	from, to := 0, s.field.N[2]
	if axis == 2 {
		from, to = position, position+1
	}
	var energies, rho []float64
	v := s.field.Model.V()
	err := s.visit(from, to, func(z int, density []float64) {
		for i, energy := range density {
			if s.coordinate(axis, z, i) == position {
				energies, rho = append(energies, energy), append(rho, s.window[1][i][model.Higgs].Norm()/v)
			}
		}
	})
	return run.Slice(*s.field.Model, axis, position, energies, rho), err
}

func asPlanes(window [3][]model.Site) (planes [3]theory.Plane) {
	for i, sites := range window {
		planes[i] = theory.SU2Higgs.PlaneOf(raw.View[float64](raw.Bytes(sites)))
	}
	return planes
}
