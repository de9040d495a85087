package fieldfile

import (
	"math"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/fieldfile/field"
	"github.com/sphaleron-lattice/sphaleron/internal/su2"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// Assume gives the field a model of its extents. Links alone get Φ = v, and at M_H = ∞ Φ gets length 1.
// A field that the model has and the file lacks is zero.
func (s *Source) Assume(m theory.Model) {
	planes, vacuum := planesIn(m.Layout(), s.Field), su2.Quat{m.V()}
	if m.Layout() != s.Layout() {
		s.NegativeMode = nil
	}
	s.Model = &m
	s.Planes = func(z int, plane theory.Plane) error {
		err := planes(z, plane)
		for i := range plane.Len() {
			switch phi := plane.Site(i).Higgs(); {
			case !s.HasHiggs:
				*phi = vacuum
			case m.Frozen() && math.Abs(phi.Norm()-1) > 1e-14:
				*phi = phi.Unit()
			}
		}
		return err
	}
}

// AsStart returns the field as the start of a solve in the model m, with any warning on its Φ added.
// It leaves s as it is, and can be read until s is closed.
func (s *Source) AsStart(m theory.Model) (*Source, error) {
	start := *s
	start.Warnings = slices.Clone(s.Warnings)
	if !start.LinksAlone() {
		if err := start.CheckHiggs(m); err != nil {
			return nil, err
		}
	}
	start.Assume(m)
	return &start, nil
}

// planesIn yields the planes of f in a layout. If that is not f's own, only the links and the doublet carry over.
func planesIn(layout theory.Layout, f Field) field.Planes {
	if layout == f.Layout() {
		return f.Planes
	}
	stored := f.NewPlane()
	return func(z int, plane theory.Plane) error {
		err := f.Planes(z, stored)
		for i, site := range stored.Sites() {
			plane.Site(i).Set(*site.Link(0), *site.Link(1), *site.Link(2), *site.Higgs())
		}
		return err
	}
}

// Stated is the file's model, with 0 for a coupling that it does not state.
func (s *Source) Stated() theory.Model {
	if s.Model != nil {
		return *s.Model
	}
	return theory.Model{N: s.N, Theory: s.Partial.Theory, A: s.Partial.A}
}

// LinksAlone reports whether the file has no Φ, or only the constant that a conversion put in its place.
func (s *Source) LinksAlone() bool { return !s.HasHiggs || s.UniformHiggs && !s.FromRun }
