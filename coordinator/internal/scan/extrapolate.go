package scan

import (
	"fmt"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/words"
	"github.com/sphaleron-lattice/sphaleron/internal/fit"
	"github.com/sphaleron-lattice/sphaleron/internal/radial"
	"github.com/sphaleron-lattice/sphaleron/internal/solve"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// Extrapolate leaves out the points that do not belong on one curve, and fits the rest.
func (r *Result) Extrapolate() error {
	kinds := map[theory.Mass]theory.Kind{}
	for points := range groups(r.Points, func(p Point) theory.Mass { return p.MH }) {
		deformed, err := radial.Deformed(points[0].MH)
		if err != nil {
			return err
		}
		kinds[points[0].MH] = continuumKind(deformed)
		keepOneBranch(points, deformed)
		if deformed {
			continue
		}
		// A single solve knows the split only roughly.
		for i := range points {
			points[i].Warnings = filter(points[i].Warnings, func(warning string) bool {
				return warning != words.Finding(solve.Finding{Code: solve.SkippedDescent}, solve.Spec{}, nil)
			})
		}
	}
	r.fit(fitResolvedBox, func(boxes []Box) (Limit, error) { return r.fitBranch(boxes, kinds[boxes[0].MH]) })
	return nil
}

// FitAsThePaper fits all sphalerons, whatever their branch, with the paper's form for the volume.
func (r *Result) FitAsThePaper() {
	r.fit(fitPaperBox, func(boxes []Box) (Limit, error) {
		limit, err := fit.PaperVolume(energiesOf(boxes))
		return newLimit(limit), err
	})
}

type (
	spacingFit func([]Point) (Box, error)
	volumeFit  func([]Box) (Limit, error)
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
	r.Warnings = append(r.Warnings, condense(doubts)...)
	if len(r.Points) == 0 {
		r.ExitCode = exit.NotConverged
	}
}

func (r *Result) fitMass(mh theory.Mass, spacing spacingFit, volume volumeFit) (refusals []string) {
	used := r.usedAt(mh)
	if len(used) == 0 {
		r.ExitCode = exit.NotConverged
		mend := "try other --n and --ml, or leave them to scan"
		if slices.ContainsFunc(r.Points, func(p Point) bool { return p.MH == mh && p.EndedBy == solve.ByLimit }) {
			mend = "resume the scan with a higher --max-iter"
		}
		if slices.ContainsFunc(r.Points, func(p Point) bool { return p.MH == mh && p.EndedBy.Converged() && p.SHat > theory.NearSolutionSHat }) {
			mend = "resume the scan with a lower --tol and --max-residual"
		}
		return []string{fmt.Sprintf("No lattice at M_H/M_W = %s gave a sphaleron to fit; %s.", mh.Short(), mend)}
	}
	for points := range groups(used, Point.box) {
		box, err := spacing(points)
		if err != nil {
			refusals = append(refusals, fmt.Sprintf("No continuum limit at M_H/M_W = %s: %v.", mh.Short(), err))
			continue
		}
		r.Continuum = append(r.Continuum, box)
		if box.Omega2 == nil && slices.ContainsFunc(points, Point.certified) {
			refusals = append(refusals, fmt.Sprintf("At M_H/M_W = %s and M_W·L = %g, the lattices with ω² are too few or too coarse for its continuum limit; %s.", mh.Short(), box.ML, omega2Mend))
		}
	}
	boxes := r.boxesAt(mh)
	if len(boxes) == 0 {
		return refusals
	}
	limit, err := volume(boxes)
	if err != nil {
		return append(refusals, fmt.Sprintf("No infinite-volume limit: %v.", err))
	}
	r.InfiniteVolume = append(r.InfiniteVolume, limit)
	return refusals
}
