package scan

import (
	"math"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/fit"
)

// Outdated reports whether a stored result claims a limit or an error that a fit of its points does not bear out.
func (r *Result) Outdated() bool {
	fresh := newResult(r.Lattices)
	for _, p := range r.Points {
		fresh.Points = append(fresh.Points, Point{Result: p.Result})
	}
	if fresh.Extrapolate() != nil {
		return false
	}
	return slices.ContainsFunc(r.Continuum, func(stored Box) bool {
		box := fresh.BoxAt(stored.MH, stored.ML)
		return box == nil || !bearsOut(&fit.Estimate{Value: box.Energy, Error: box.Error}, stored.Energy, stored.Error) ||
			stored.Omega2 != nil && !bearsOut(box.Omega2, stored.Omega2.Value, stored.Omega2.Error)
	}) || slices.ContainsFunc(r.InfiniteVolume, func(stored Limit) bool {
		limit := fresh.LimitAt(stored.MH)
		return limit == nil || !bearsOut(&fit.Estimate{Value: limit.Energy, Error: limit.Error}, stored.Energy, stored.Error)
	})
}

// bearsOut allows for a fresh error that is twice the stored one, since errors are bounds with room to spare.
func bearsOut(fresh *fit.Estimate, value, err float64) bool {
	return fresh != nil && math.Abs(fresh.Value-value) <= err && fresh.Error <= 2*err
}
