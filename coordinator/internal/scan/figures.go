package scan

import (
	"math"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/figure"
	"github.com/sphaleron-lattice/sphaleron/internal/radial"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

const (
	// maxPanels masses have a panel of their own; beyond that only the figure of masses is drawn.
	maxPanels = 12
	// radialSamples make the radial solver's curve look smooth.
	radialSamples = 32
)

// Drawing is a figure with its file's name, less the extension.
type Drawing struct {
	Name string
	figure.Figure
}

// Figures lists those that have something to show.
func (r *Result) Figures() []Drawing {
	return slices.DeleteFunc(r.Drawings(), Drawing.Blank)
}

// Drawings lists the figures that there are data for, even if only for a single dot.
func (r *Result) Drawings() (drawings []Drawing) {
	masses := filter(r.masses(), func(mh theory.Mass) bool { return len(r.usedAt(mh)) > 0 })
	if len(masses) > 0 && len(masses) <= maxPanels {
		drawings = append(drawings, Drawing{spacingFigure, r.spacingFigure(masses)})
		if slices.ContainsFunc(masses, func(mh theory.Mass) bool { return len(r.boxesAt(mh)) > 1 }) {
			drawings = append(drawings, Drawing{volumeFigure, r.VolumeFigure()})
		}
	}
	if len(masses) > 1 {
		drawings = append(drawings, Drawing{massesFigure, r.massesFigure(masses)})
	}
	return drawings
}

func (r *Result) spacingFigure(masses []theory.Mass) figure.Figure {
	var panels []figure.SpacingPanel
	for _, mh := range masses {
		panel := figure.SpacingPanel{Title: figure.MassTitle(mh)}
		for points := range groups(r.usedAt(mh), Point.box) {
			curve := figure.Extrapolation{Label: figure.BoxTitle(points[0].ML)}
			for _, p := range points {
				curve.Points = append(curve.Points, figure.Point{X: p.A, Y: p.Energy})
			}
			if box := r.BoxAt(mh, points[0].ML); box != nil {
				curve.Curve, curve.Limit, curve.Error = box.At, box.Energy, box.Error
			}
			panel.Boxes = append(panel.Boxes, curve)
		}
		panels = append(panels, panel)
	}
	return figure.Spacings(panels...)
}

// VolumeFigure shows the continuum limits against the box, with a panel for each mass.
func (r *Result) VolumeFigure() figure.Figure {
	var panels []figure.Extrapolation
	for boxes := range groups(r.Continuum, func(b Box) theory.Mass { return b.MH }) {
		mh := boxes[0].MH
		panel := figure.Extrapolation{Label: figure.MassTitle(mh)}
		for _, box := range boxes {
			panel.Points = append(panel.Points, figure.Point{X: box.ML, Y: box.Energy, Error: box.Error})
		}
		if limit := r.LimitAt(mh); limit != nil {
			panel.Curve, panel.Limit, panel.Error = limit.At, limit.Energy, limit.Error
		}
		if check := r.RadialAt(mh); check != nil {
			panel.Radial = check.Energy
		}
		panels = append(panels, panel)
	}
	return figure.Volume(panels...)
}

func (r *Result) massesFigure(masses []theory.Mass) figure.Figure {
	var points []figure.MassPoint
	for _, mh := range masses {
		points = append(points, r.bestAt(mh))
	}
	return figure.Masses("", points, radialCurve(masses))
}

// bestAt goes as far towards both limits as the data do, and says how far that is.
func (r *Result) bestAt(mh theory.Mass) figure.MassPoint {
	const finest, continuum, unbounded = "finest in the largest box", "$a$ → 0 in the largest box", "$a$ → 0, $L$ → ∞"
	point := figure.MassPoint{MH: mh, Origin: finest, Omega2Origin: finest}
	for _, p := range r.usedAt(mh) {
		point.Energy = p.Energy
		if len(p.Omega2) > 0 {
			point.Omega2 = p.Omega2[0]
		}
	}
	for _, box := range r.boxesAt(mh) {
		point.Energy, point.Error, point.Origin = box.Energy, box.Error, continuum
		if box.Omega2 != nil {
			point.Omega2, point.Omega2Error, point.Omega2Origin = box.Omega2.Value, box.Omega2.Error, continuum
		}
	}
	if limit := r.LimitAt(mh); limit != nil {
		point.Energy, point.Error, point.Origin = limit.Energy, limit.Error, unbounded
		if limit.Omega2 != nil {
			point.Omega2, point.Omega2Error, point.Omega2Origin = limit.Omega2.Value, limit.Omega2.Error, unbounded
		}
	}
	return point
}

// radialCurve spans the finite masses, and has a point at infinity if they do.
func radialCurve(masses []theory.Mass) (curve []figure.MassPoint) {
	samples := filter(masses, theory.Mass.Infinite)
	if finite := filter(masses, func(mh theory.Mass) bool { return !mh.Infinite() }); len(finite) > 0 {
		low, high := float64(slices.Min(finite))/1.1, float64(slices.Max(finite))*1.1
		for i := range radialSamples + 1 {
			fraction := float64(i) / radialSamples
			mh := low * math.Pow(high/low, fraction)
			if len(finite) == 1 {
				// The figure's axis is then 1/M_H, and reaches to the infinite mass.
				mh = low / (1 - fraction)
			}
			samples = append(samples, theory.Mass(mh))
		}
	}
	for _, mh := range samples {
		// A sample beyond the allowed masses only shortens the curve.
		if s, err := radial.Solve(mh); err == nil {
			curve = append(curve, figure.MassPoint{MH: mh, Energy: s.Energy, Omega2: s.Omega2})
		}
	}
	return curve
}
