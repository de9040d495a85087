package solver

import (
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/internal/raw"
	"github.com/sphaleron-lattice/sphaleron/kernels"
)

// Nothing in this file is collective. Planes have the lattice's numbers, and must be this rank's.
// What is returned lasts until that thread's next call. Outside EachPlane, the thread is 0.

// buffer is a thread's room for one plane.
func (s *Solver) buffer(thread int) []model.Site {
	if s.sites[thread] == nil {
		s.sites[thread] = make([]model.Site, s.Model.N.Plane())
	}
	return s.sites[thread]
}

func (s *Solver) variationBuffer(thread int) []model.Variation {
	return raw.View[model.Variation](raw.Bytes(s.buffer(thread)))[:s.Model.N.Plane()]
}

func (s *Solver) chosen(backup bool) *kernels.Field {
	if !backup {
		return s.field
	}
	if s.backup == nil {
		s.backup = s.slab.NewField()
	}
	return s.backup
}

// Sites returns a plane of the field or of its backup.
func (s *Solver) Sites(thread int, backup bool, z int) []model.Site {
	s.slab.ReadSites(s.chosen(backup), z-s.Group.First, s.buffer(thread))
	return s.buffer(thread)
}

// SetSites sets a plane of the field or of its backup. Every rank must set some before the next collective call.
func (s *Solver) SetSites(backup bool, z int, sites []model.Site) {
	s.changed()
	s.slab.WriteSites(s.chosen(backup), z-s.Group.First, sites)
}

// Mode returns a plane of a mode.
func (s *Solver) Mode(thread, mode, z int) []model.Variation {
	s.slab.ReadVariations(s.modes[mode], z-s.Group.First, s.variationBuffer(thread))
	return s.variationBuffer(thread)
}

// SetMode sets a plane of a mode, which may be one past the last.
func (s *Solver) SetMode(mode, z int, sites []model.Variation) {
	if mode == len(s.modes) {
		s.modes = append(s.modes, s.slab.NewVector())
	}
	s.slab.WriteVariations(s.modes[mode], z-s.Group.First, sites)
}

// EachPlane visits this rank's planes, on several threads at once.
func (s *Solver) EachPlane(visit func(thread, z int)) {
	s.slab.Parallel(s.Group.Count, func(thread, z int) { visit(thread, s.Group.First+z) })
}

// fill sets every plane of the field.
func (s *Solver) fill(plane func(z int, sites []model.Site)) {
	s.changed()
	s.EachPlane(func(thread, z int) {
		plane(z, s.buffer(thread))
		s.slab.WriteSites(s.field, z-s.Group.First, s.buffer(thread))
	})
}

// edit changes every site of the field.
func (s *Solver) edit(change func(index int, site *model.Site)) {
	s.fill(func(z int, sites []model.Site) {
		s.slab.ReadSites(s.field, z-s.Group.First, sites)
		for i := range sites {
			change(z*len(sites)+i, &sites[i])
		}
	})
}
