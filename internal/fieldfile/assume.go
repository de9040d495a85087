package fieldfile

import (
	"fmt"
	"math"

	"github.com/sphaleron-lattice/sphaleron/internal/fieldfile/field"
	"github.com/sphaleron-lattice/sphaleron/internal/su2"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// misfit is how far from 1 the best factor for Φ may be without a warning. A lost √2 is far beyond it.
const misfit = 0.03

// Assume gives the field a model of its extents. Links alone get Φ = v, and at M_H = ∞ Φ gets length 1.
func (s *Source) Assume(m theory.Model) {
	planes, vacuum := s.Planes, su2.Quat{m.V()}
	s.Model = &m
	s.Planes = func(z int, plane []theory.FixedSite) error {
		err := planes(z, plane)
		for i := range plane {
			switch phi := &plane[i][theory.Higgs]; {
			case !s.HasHiggs:
				*phi = vacuum
			case m.Frozen() && math.Abs(phi.Norm()-1) > 1e-14:
				*phi = phi.Unit()
			}
		}
		return err
	}
}

// Stated is the file's model, with 0 for a coupling that it does not state.
func (s *Source) Stated() theory.Model {
	if s.Model != nil {
		return *s.Model
	}
	return theory.Model{N: s.N, Theory: theory.Theory{MH: s.Partial.MH}, A: s.Partial.A}
}

// LinksAlone reports whether the file has no Φ, or only the constant that a conversion put in its place.
func (s *Source) LinksAlone() bool { return !s.HasHiggs || s.UniformHiggs && !s.fromRun }

// CheckHiggs adds a warning if the file's Φ seems to be in another normalisation than the model's.
// It must come before Assume.
//
// No factor on a solution's Φ lowers its energy. So the factor that does tells by how much Φ is off.
func (s *Source) CheckHiggs(m theory.Model) error {
	if !s.HasHiggs || s.fromRun {
		return nil
	}
	sums, err := s.sumHiggs()
	if err != nil {
		return err
	}
	warn := func(sentence string) { s.Warnings = append(s.Warnings, sentence) }
	factor2 := (m.V()*m.V()*sums.squares - m.Kappa()*sums.hopping/(2*m.Lambda())) / sums.fourths
	switch {
	case m.Frozen():
		if sums.offUnit > field.Tolerance {
			warn("The file's Higgs field does not have length 1, which M_H = ∞ needs, so it was scaled to 1 at every site.")
		}
	case sums.squares == 0:
	case factor2 > 0 && math.Abs(math.Sqrt(factor2)-1) <= misfit:
	case factor2 > 0:
		warn(fmt.Sprintf("The file's Higgs field is no solution at these couplings: %.4g times it has less energy. "+
			"Check the couplings and the normalisation, in which the vacuum has |Φ| = v = %.6g.", math.Sqrt(factor2), m.V()))
	case !s.UniformHiggs:
		warn("The file's Higgs field does not suit its links at these couplings: Φ = 0 has less energy. " +
			"Check the couplings, and that both are in one gauge and in the order z, y, x.")
	}
	return nil
}

// higgsSums are the lattice's sums of |Φ|², |Φ|⁴ and |UΦ′ − Φ|², and the greatest distance of |Φ|² from 1.
type higgsSums struct{ squares, fourths, hopping, offUnit float64 }

func (s *Source) sumHiggs() (sums higgsSums, err error) {
	err = s.Sweep(func(_ int, plane, above []theory.FixedSite) error {
		for i := range plane {
			phi := plane[i][theory.Higgs]
			square := phi.Dot(phi)
			sums.squares += square
			sums.fourths += square * square
			sums.offUnit = max(sums.offUnit, math.Abs(square-1))
			alongX, alongY := field.Ahead(s.N, i)
			for mu, ahead := range [...]*theory.FixedSite{&plane[alongX], &plane[alongY], &above[i]} {
				step := plane[i][mu].Mul(ahead[theory.Higgs]).Sub(phi)
				sums.hopping += step.Dot(step)
			}
		}
		return nil
	})
	return sums, err
}
