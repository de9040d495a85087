package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg/draw"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

// Extrapolation is a set of energies with the fit that takes them to a limit.
type Extrapolation struct {
	Label  string
	Points []Point
	// Curve is the fit as a function of the points' X. Without one, the limit is not shown.
	Curve        func(x float64) float64
	Limit, Error float64
	// Radial is the radial solver's energy, which Volume shows unless it is zero.
	Radial float64
}

// SpacingPanel holds the boxes of one Higgs mass.
type SpacingPanel struct {
	Title string
	Boxes []Extrapolation
}

// Spacings shows energies against (aM_W)², with each fit and its continuum limit, in a panel
// for each Higgs mass. The points' X is aM_W.
func Spacings(masses ...SpacingPanel) Figure {
	var panels []panel
	for _, mass := range masses {
		p := chart(chartSize(len(masses)), axis{label: "$(aM_W)^2$"}, axis{label: energyLabel}, spacingSeries(mass.Boxes)...)
		p.title = mass.Title
		panels = append(panels, p)
	}
	return charts("", panels...).wrapped(3)
}

func spacingSeries(boxes []Extrapolation) []series {
	var all []series
	for i, box := range boxes {
		squared := slices.Clone(box.Points)
		for j := range squared {
			squared[j].X *= squared[j].X
		}
		if box.Curve != nil {
			_, coarsest := extent(squared)
			fitted := curve(func(a2 float64) float64 { return box.Curve(math.Sqrt(a2)) }, 0, coarsest)
			limit := look{colour: solid(i).colour, marker: draw.RingGlyph{}}
			all = append(all, series{points: fitted, look: solid(i)}, series{points: []Point{{0, box.Limit, box.Error}}, look: limit})
		}
		all = append(all, series{label: box.Label, points: squared, look: markers(i)})
	}
	return all
}

// Volume shows continuum energies against M_W·L, with the fit and its limit, in a
// panel for each Higgs mass. With three it is the paper's Figure 2.
func Volume(masses ...Extrapolation) Figure {
	var panels []panel
	for _, mass := range masses {
		var all []series
		if mass.Curve != nil {
			low, high := extent(mass.Points)
			all = append(all,
				series{label: "$E_∞$ = " + measurement(mass.Limit, mass.Error), points: []Point{{0, mass.Limit, mass.Error}}, look: patterned(1), level: true},
				series{label: "fit", points: curve(mass.Curve, low-0.03*(high-low), high+0.3*(high-low)), look: solid(0)})
		}
		if mass.Radial != 0 {
			all = append(all, series{label: fmt.Sprintf("radial: %.6f", mass.Radial), points: []Point{{Y: mass.Radial}}, look: patterned(2), level: true})
		}
		all = append(all, series{label: "lattice, $a$ → 0", points: mass.Points, look: markers(0)})
		p := chart(chartSize(len(masses)), axis{label: "$M_WL$"}, axis{label: energyLabel}, all...)
		p.title = mass.Label
		panels = append(panels, p)
	}
	return charts("", panels...).wrapped(3)
}

// wrapped breaks a figure's one row into rows of at most so many panels.
func (f Figure) wrapped(columns int) Figure {
	if f.err == nil {
		f.rows = slices.Collect(slices.Chunk(f.rows[0], columns))
	}
	return f
}

// MassPoint is the sphaleron at one Higgs mass.
type MassPoint struct {
	MH            model.Mass
	Energy, Error float64
	// Omega2 is the negative mode's ω² in M_W², or zero if it is not known.
	Omega2, Omega2Error float64
}

// Masses shows the lattice's E and ω² against M_H, over the radial solver's curve
// if one is given. A value at M_H = ∞ is a level line.
func Masses(title string, lattice, radial []MassPoint) Figure {
	energy := func(p MassPoint) Point { return Point{float64(p.MH), p.Energy, p.Error} }
	omega2 := func(p MassPoint) Point { return Point{float64(p.MH), cmp.Or(p.Omega2, math.NaN()), p.Omega2Error} }
	var contents [][]series
	for _, quantity := range []func(MassPoint) Point{energy, omega2} {
		curve, curveLimit := massSeries("radial", radial, quantity, solid(1), patterned(1))
		dots, dotsLimit := massSeries("lattice", lattice, quantity, markers(0), patterned(2))
		contents = append(contents, []series{dotsLimit, curveLimit, curve, dots})
	}
	low, high := extent(slices.Concat(contents[0][2].points, contents[0][3].points))
	x := axis{label: "$M_H/M_W$", log: high > 15*low}
	frequencies := chart(chartSize(2), x, axis{label: "$ω^2$  [$M_W^2$]"}, contents[1]...)
	if len(frequencies.series) == 0 {
		return charts(title, chart(chartSize(1), x, axis{label: energyLabel}, contents[0]...))
	}
	return charts(title, chart(chartSize(2), x, axis{label: energyLabel}, contents[0]...), frequencies)
}

func massSeries(label string, points []MassPoint, quantity func(MassPoint) Point, finiteLook, infiniteLook look) (finite, infinite series) {
	finite = series{label: label, look: finiteLook}
	infinite = series{label: label + ", $M_H$ = ∞", look: infiniteLook, level: true}
	for _, p := range points {
		if p.MH.Infinite() {
			infinite.points = []Point{quantity(p)}
		} else {
			finite.points = append(finite.points, quantity(p))
		}
	}
	slices.SortFunc(finite.points, func(p, q Point) int { return cmp.Compare(p.X, q.X) })
	return finite, infinite
}
