package figure

// Step is one row of a run's history.
type Step struct {
	Iteration                 int
	Energy, SHat, MaxResidual float64
}

// History shows how Ŝ, the largest residual and the energy converge.
func History(title string, steps []Step) Figure {
	var sHat, residual, energy []Point
	for _, s := range steps {
		x := float64(s.Iteration)
		sHat = append(sHat, Point{X: x, Y: s.SHat})
		residual = append(residual, Point{X: x, Y: s.MaxResidual})
		energy = append(energy, Point{X: x, Y: s.Energy})
	}
	x := axis{label: "iteration", whole: true}
	return charts(title,
		chart(chartSize(2), x, axis{label: "distance from a solution", log: true},
			series{label: "squared gradient $Ŝ$  [$M_W^3/α_W$]", points: sHat, look: traced(0, len(steps))},
			series{label: "largest residual", points: residual, look: traced(1, len(steps))}),
		chart(chartSize(2), x, axis{label: energyLabel}, series{points: energy, look: traced(0, len(steps))}))
}
