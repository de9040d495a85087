package scan

import (
	"errors"
	"fmt"

	"github.com/sphaleron-lattice/sphaleron/internal/fit"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// resolvedCore is the aM_H up to which the symmetric sphaleron's energy is a series in a².
const resolvedCore = 2

// fitResolvedBox refuses a symmetric sphaleron whose core, where Φ vanishes, is narrower
// than every spacing. Its energy then goes with a, and a fit in a² misses by many errors.
func fitResolvedBox(points []Point) (Box, error) {
	finest := points[len(points)-1]
	switch {
	case finest.Kind == theory.Sphaleron && finest.Frozen():
		return Box{}, errors.New("the symmetric sphaleron has a singular core, so its energy is no series in a²; fit the deformed one, which needs finer lattices and no --modes=0")
	case finest.Kind == theory.Sphaleron && finest.A*float64(finest.MH) > resolvedCore:
		return Box{}, fmt.Errorf("no lattice at M_W·L = %g resolves the symmetric sphaleron's core, so its energy is no series in a²; add N = %d or more",
			finest.ML, evenFrom(finest.ML*float64(finest.MH)/resolvedCore))
	}
	var energies, frequencies []fit.Point
	for _, p := range points {
		l := fit.Lattice{MH: p.MH, A: p.A, SHat: p.SHat, Deformed: p.Kind == theory.DeformedSphaleron}
		energies = append(energies, l.Energy(p.Energy))
		if len(p.Omega2) > 0 {
			frequencies = append(frequencies, l.Omega2(p.Omega2[0]))
		}
	}
	box, err := fitBox(finest, energies, frequencies)
	if err == nil && box.Error > vaguest*box.Energy {
		return Box{}, fmt.Errorf("the lattices at M_W·L = %g leave the energy open by %.2g; add finer ones, such as N = %d and %d, or tighten a loose --tol",
			finest.ML, box.Error, evenFrom(1.5*float64(finest.N[0])), 2*finest.N[0])
	}
	return box, err
}

// vaguest is the greatest relative error with which an energy still says something.
const vaguest = 0.2

// fitPaperBox takes the points as exact, as the paper does.
func fitPaperBox(points []Point) (Box, error) {
	var energies, frequencies []fit.Point
	for _, p := range points {
		energies = append(energies, fit.Point{A: p.A, Energy: p.Energy})
		if len(p.Omega2) > 0 {
			frequencies = append(frequencies, fit.Point{A: p.A, Energy: p.Omega2[0]})
		}
	}
	return fitBox(points[len(points)-1], energies, frequencies)
}

func fitBox(finest Point, energies, frequencies []fit.Point) (Box, error) {
	energy, err := fit.Spacing(finest.MH, finest.ML, energies)
	if err != nil {
		return Box{}, err
	}
	box := Box{Continuum: energy, Kind: finest.Kind}
	if omega2, err := fit.Spacing(finest.MH, finest.ML, frequencies); err == nil {
		box.Omega2 = surelyNegative(omega2.Energy, omega2.Error)
	}
	return box, nil
}

const omega2Mend = "use finer lattices, and --modes=auto to find it on all of them"

// surelyNegative is nil if the error leaves even the sign open.
func surelyNegative(omega2, err float64) *fit.Estimate {
	if err >= -omega2 {
		return nil
	}
	return &fit.Estimate{Value: omega2, Error: err}
}

// fitBranch takes one mass to infinite volume, from the boxes that hold the kind of saddle which is lowest there.
func (r *Result) fitBranch(boxes []Box, kind theory.Kind) (Limit, error) {
	mh := boxes[0].MH
	mend := "use larger boxes"
	switch {
	case kind == theory.Sphaleron:
	case r.usedAt(mh)[0].NegativeModes == nil:
		mend = "drop --modes=0, which skips the descent that finds it"
	default:
		mend = "finer lattices may find it"
	}
	onBranch := filter(boxes, func(b Box) bool { return b.Kind == kind })
	if len(onBranch) == 0 {
		return Limit{}, fmt.Errorf("at M_H/M_W = %s the boxes hold a %s, but the lowest saddle of the continuum is a %s; %s", mh.Short(), boxes[0].Kind, kind, mend)
	}
	for _, b := range boxes {
		if b.Kind != kind {
			r.warn("At M_H/M_W = %s the box M_W·L = %g is left out: it holds a %s, but the lowest saddle of the continuum is a %s; %s.", mh.Short(), b.ML, b.Kind, kind, mend)
		}
	}
	energy, err := fit.Volume(energiesOf(onBranch))
	if err != nil {
		return Limit{}, err
	}
	if energy.Error > vaguest*energy.Energy {
		return Limit{}, fmt.Errorf("at M_H/M_W = %s the boxes leave the energy open by %.2g; use larger boxes that lie farther apart, and finer lattices", mh.Short(), energy.Error)
	}
	limit := newLimit(energy)
	if omega2, err := fit.Volume(frequenciesOf(onBranch)); err == nil {
		limit.Omega2 = surelyNegative(omega2.Energy, omega2.Error)
	}
	if limit.Omega2 == nil && r.usedAt(mh)[0].NegativeModes != nil {
		r.warn("At M_H/M_W = %s, ω² has no infinite-volume limit, since too few boxes tell it well enough; %s.", mh.Short(), omega2Mend)
	}
	return limit, nil
}

func energiesOf(boxes []Box) (energies []fit.Continuum) {
	for _, b := range boxes {
		energies = append(energies, b.Continuum)
	}
	return energies
}

// frequenciesOf puts ω² in the energy's place. The periodic copies shift both by the same exponentials.
func frequenciesOf(boxes []Box) (frequencies []fit.Continuum) {
	for _, b := range boxes {
		if b.Omega2 != nil {
			frequencies = append(frequencies, fit.Continuum{MH: b.MH, ML: b.ML, Energy: b.Omega2.Value, Error: b.Omega2.Error})
		}
	}
	return frequencies
}
