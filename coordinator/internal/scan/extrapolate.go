package scan

import (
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
	}
	r.Fit(fit.Volume)
	for _, mh := range r.masses() {
		if used, check := r.usedAt(mh), r.RadialAt(mh); len(used) > 0 && check != nil && string(used[0].Kind) != string(check.Kind) {
			r.warn("At M_H/M_W = %s the fits are of the kind %s, but the lowest saddle of the continuum is a %s; finer lattices or larger boxes may find it.", mh.Short(), used[0].Kind, check.Kind)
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

// Fit takes every sphaleron that is not yet left out to the continuum, and then with volume to infinite volume.
func (r *Result) Fit(volume func([]fit.Continuum) (fit.InfiniteVolume, error)) {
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
		doubts = append(doubts, r.fitMass(mh, volume)...)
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

func (r *Result) fitMass(mh model.Mass, volume func([]fit.Continuum) (fit.InfiniteVolume, error)) (refusals []string) {
	used := r.usedAt(mh)
	if len(used) == 0 {
		r.ExitCode = exit.NotConverged
		return []string{fmt.Sprintf("No lattice at M_H/M_W = %s gave a sphaleron to fit; try other --n and --ml, or leave them to scan.", mh.Short())}
	}
	var boxes []fit.Continuum
	for points := range groups(used, Point.box) {
		box, err := fitBox(points)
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
