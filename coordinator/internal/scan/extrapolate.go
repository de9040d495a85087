package scan

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/fit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/radial"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/solve"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

// Extrapolate leaves out the points that do not belong on one curve, and fits the rest.
func (r *Result) Extrapolate() error {
	for points := range groups(r.Points, func(p Point) model.Mass { return p.MH }) {
		deformed, err := radial.Deformed(points[0].MH)
		if err != nil {
			return err
		}
		keepOneBranch(points, deformed)
		if deformed {
			continue
		}
		// A single solve knows the split only roughly.
		for i := range points {
			points[i].Warnings = filter(points[i].Warnings, func(warning string) bool { return warning != solve.SkippedDescent })
		}
	}
	r.fit(fitResolvedBox, fit.Volume)
	for _, mh := range r.masses() {
		if used, check := r.usedAt(mh), r.RadialAt(mh); len(used) > 0 && check != nil && string(used[0].Kind) != string(check.Kind) {
			mend := "finer lattices or larger boxes may find it"
			if used[0].NegativeModes == nil {
				mend = "--modes=0 skips the descent that finds it"
			}
			r.warn("At M_H/M_W = %s the points are of the kind %s, but the lowest saddle of the continuum, and so the radial check, is a %s; %s.", mh.Short(), used[0].Kind, check.Kind, mend)
		}
	}
	return nil
}

// failure tells why a point is no sphaleron at all.
func (p Point) failure() string {
	switch {
	case !p.EndedBy.Converged():
		return fmt.Sprintf("it did not converge (%s)", p.EndedBy)
	case !p.Kind.Electroweak():
		return fmt.Sprintf("its solution is of the kind %q, not a sphaleron", p.Kind)
	case p.NegativeModes != nil && *p.NegativeModes == 0:
		return "it has no negative mode"
	}
	return ""
}

// keepOneBranch takes the points of one mass. Where the continuum is deformed, one deformed
// point rules out the symmetric ones, and elsewhere one symmetric point the deformed ones.
func keepOneBranch(points []Point, deformed bool) {
	wanted := solve.Sphaleron
	if deformed {
		wanted = solve.DeformedSphaleron
	}
	found := slices.ContainsFunc(points, func(p Point) bool { return p.failure() == "" && p.Kind == wanted })
	for i := range points {
		switch p := &points[i]; {
		case p.failure() != "":
		case found && p.Kind != wanted:
			p.LeftOut = fmt.Sprintf("it is a %s, and the others are on the %s's branch", p.Kind, wanted)
		case deformed && p.NegativeModes != nil && *p.NegativeModes > 1:
			p.LeftOut = fmt.Sprintf("it has %d negative modes, so a lower saddle exists", *p.NegativeModes)
		}
	}
}

// FitAsThePaper fits all sphalerons, whatever their branch, with the paper's form for the volume.
func (r *Result) FitAsThePaper() { r.fit(fitBox, fit.PaperVolume) }

type (
	spacingFit func([]Point) (Box, error)
	volumeFit  func([]fit.Continuum) (fit.InfiniteVolume, error)
)

// fit takes every sphaleron that is not yet left out to the continuum, and then to infinite volume.
func (r *Result) fit(spacing spacingFit, volume volumeFit) {
	var doubts []string
	for i := range r.Points {
		p := &r.Points[i]
		if failure := p.failure(); failure != "" {
			p.LeftOut = failure
		}
		if p.LeftOut != "" {
			r.warn("The lattice %s is left out: %s.", p.name(), p.LeftOut)
			continue
		}
		for _, warning := range p.Warnings {
			doubts = append(doubts, p.name()+": "+warning)
		}
	}
	for _, mh := range r.masses() {
		doubts = append(doubts, r.fitMass(mh, spacing, volume)...)
		if check, err := radial.Solve(mh); err != nil {
			r.warn("There is no radial solution to compare with: %v.", err)
		} else {
			r.Radial = append(r.Radial, check)
		}
	}
	r.warnOnce(doubts)
	if len(r.Points) == 0 {
		r.ExitCode = exit.NotConverged
	}
}

func (r *Result) fitMass(mh model.Mass, spacing spacingFit, volume volumeFit) (refusals []string) {
	used := r.usedAt(mh)
	if len(used) == 0 {
		r.ExitCode = exit.NotConverged
		mend := "try other --n and --ml, or leave them to scan"
		if slices.ContainsFunc(r.Points, func(p Point) bool { return p.MH == mh && p.EndedBy == solve.ByLimit }) {
			mend = "resume the scan with a higher --max-iter"
		}
		return []string{fmt.Sprintf("No lattice at M_H/M_W = %s gave a sphaleron to fit; %s.", mh.Short(), mend)}
	}
	var boxes []fit.Continuum
	for points := range groups(used, Point.box) {
		box, err := spacing(points)
		if err != nil {
			refusals = append(refusals, fmt.Sprintf("No continuum limit at M_H/M_W = %s: %v.", mh.Short(), err))
			continue
		}
		r.Continuum, boxes = append(r.Continuum, box), append(boxes, box.Continuum)
	}
	if len(boxes) == 0 {
		return refusals
	}
	limit, err := volume(boxes)
	if err != nil {
		return append(refusals, fmt.Sprintf("No infinite-volume limit: %v.", err))
	}
	r.InfiniteVolume = append(r.InfiniteVolume, Limit{limit, limit.Energy * model.TeV, limit.Error * model.TeV})
	return refusals
}

// resolvedCore is the aM_H up to which the symmetric sphaleron's energy is a series in a².
const resolvedCore = 2

// fitResolvedBox refuses a symmetric sphaleron whose core, where Φ vanishes, is narrower
// than every spacing. Its energy then goes with a, and a fit in a² misses by many errors.
func fitResolvedBox(points []Point) (Box, error) {
	finest := points[len(points)-1]
	switch {
	case finest.Kind != solve.Sphaleron || finest.A*float64(finest.MH) <= resolvedCore:
		return fitBox(points)
	case finest.Frozen():
		return Box{}, errors.New("the symmetric sphaleron has a singular core, so its energy is no series in a²; fit the deformed one")
	}
	return Box{}, fmt.Errorf("no lattice at M_W·L = %g resolves the symmetric sphaleron's core, so its energy is no series in a²; add N = %d or more",
		finest.ML, evenFrom(finest.ML*float64(finest.MH)/resolvedCore))
}

func fitBox(points []Point) (box Box, err error) {
	var energies, frequencies []fit.Point
	for _, p := range points {
		energies = append(energies, fit.Point{A: p.A, Energy: p.Energy})
		if len(p.Omega2) > 0 {
			frequencies = append(frequencies, fit.Point{A: p.A, Energy: p.Omega2[0]})
		}
	}
	mh, ml := points[0].MH, points[0].ML
	if box.Continuum, err = fit.Spacing(mh, ml, energies); err != nil {
		return box, err
	}
	if limit, err := fit.Spacing(mh, ml, frequencies); err == nil && limit.Error < -limit.Energy {
		box.Omega2 = &fit.Estimate{Value: limit.Energy, Error: limit.Error}
	}
	return box, nil
}
