package theory

import "testing"

func TestClassify(t *testing.T) {
	m := Model{Extents{16, 16, 16}, Theory{MH: 0.5}, 0.25}
	lump := func(change func(*Shape)) Shape {
		shape := Shape{LeastRho: 0.1, GreatestRho: 0.9, Isotropy: 1, Concentration: [Dims]float64{0.6, 0.6, 0.6}}
		change(&shape)
		return shape
	}
	round, handed := lump(func(*Shape) {}), lump(func(s *Shape) { s.Handedness = -0.1 })
	for name, c := range map[string]struct {
		energy, sHat float64
		shape        Shape
		want         Kind
	}{
		"a round lump":            {3.6, 0, round, Sphaleron},
		"a handed one":            {3.6, 0, handed, DeformedSphaleron},
		"handed by its roughness": {3.6, 1e-3, handed, Sphaleron},
		"far from a solution":     {3.6, 0.1, round, Other},
		"flattened":               {3.6, 0, lump(func(s *Shape) { s.Isotropy = 0.2 }), Other},
		"a string":                {3.6, 0, lump(func(s *Shape) { s.Concentration[2] = 0 }), Other},
		"collapsed":               {3.6, 0, lump(func(s *Shape) { s.Concentration[0] = 0.95 }), Other},
		"the vacuum":              {1e-9, 0, Shape{LeastRho: 1, GreatestRho: 1}, Vacuum},
		"links without Φ":         {m.SymmetricPhaseEnergy() + 1, 0, Shape{}, PureGauge},
		"the symmetric phase":     {m.SymmetricPhaseEnergy(), 0, Shape{}, Other},
	} {
		if got := m.Classify(c.energy, c.sHat, c.shape); got != c.want {
			t.Errorf("%s is of the kind %s, want %s", name, got, c.want)
		}
	}
}
