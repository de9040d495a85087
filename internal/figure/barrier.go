package figure

import "math"

// Barrier shows the energy Y against the Chern–Simons number X along a path, and marks its top.
func Barrier(title string, path []Point) Figure {
	top := Point{Y: math.Inf(-1)}
	for _, p := range path {
		if drawable(p.X) && drawable(p.Y) && p.Y > top.Y {
			top = p
		}
	}
	return charts(title, chart(chartSize(1), axis{label: "Chern–Simons number $N_{CS}$"}, axis{label: energyLabel},
		series{label: "gradient flow", points: path, look: solid(0)},
		series{label: "saddle, $E$ = " + measurement(top.Y, top.Error), points: []Point{top}, look: markers(1)}))
}
