package theory

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestThePotentialsDerivativesAreItsDifferences(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var p Potential
		for i := range p {
			p[i] = rapid.Float64Range(-2, 2).Draw(t, "factor")
		}
		const h = 1e-4
		s := rapid.Float64Range(-1, 1).Draw(t, "s")
		below, _, _ := p.At(s - h)
		above, _, _ := p.At(s + h)
		value, slope, curvature := p.At(s)
		if math.Abs((above-below)/(2*h)-slope) > 1e-6 || math.Abs((above-2*value+below)/(h*h)-curvature) > 1e-5 {
			t.Errorf("V = %v has V′ = %v and V″ = %v", value, slope, curvature)
		}
	})
}

// With Φ = 0, the energy density is M_H²/8π in M_W⁴/α_W, whatever the spacing.
func TestTheSymmetricPhaseHasTheContinuumsEnergy(t *testing.T) {
	for _, m := range []Model{{Extents{8, 8, 8}, Theory{MH: 0.5}, 0.4}, {Extents{4, 6, 10}, Theory{MH: 30}, 0.7}} {
		want := float64(m.N.Sites()) * m.A * m.A * m.A * m.HiggsMass2() / (8 * math.Pi)
		if got := m.SymmetricPhaseEnergy(); math.Abs(got/want-1) > 1e-13 {
			t.Errorf("%+v has E = %v, want %v", m, got, want)
		}
	}
}
