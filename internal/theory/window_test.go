package theory

import (
	"math"
	"testing"
)

var infinite = Mass(math.Inf(1))

func TestTheWindowOfValidityIsThePapers(t *testing.T) {
	for mh, want := range map[Mass]Window{infinite: {2.5, 0.4}, 1: {3.8, 0.6}, 0.75: {4, 0.65}} {
		if got := (Theory{MH: mh}).Validity(); math.Abs(got.LeastBox-want.LeastBox)+math.Abs(got.GreatestSpacing-want.GreatestSpacing) > 1e-14 {
			t.Errorf("at M_H = %v it is %+v", mh, got)
		}
	}
}

func TestWindowsMoveSteadilyWithTheMass(t *testing.T) {
	const factor = 1.01
	for name, window := range map[string]func(Theory) Window{"validity": Theory.Validity, "existence": Theory.Existence} {
		for mh := Mass(minMass); mh < maxMass; mh *= factor {
			light, heavy := window(Theory{MH: mh}), window(Theory{MH: mh * factor})
			for _, ratio := range []float64{light.LeastBox / heavy.LeastBox, light.GreatestSpacing / heavy.GreatestSpacing} {
				if !(ratio > 1-1e-12 && ratio < factor+1e-12) {
					t.Fatalf("%s jumps from %+v to %+v at M_H = %v", name, light, heavy, mh)
				}
			}
		}
		if heaviest, frozen := window(Theory{MH: maxMass}), window(Theory{MH: infinite}); !(math.Abs(heaviest.LeastBox-frozen.LeastBox) < 1e-3) {
			t.Errorf("%s jumps from %+v to %+v at M_H = ∞", name, heaviest, frozen)
		}
	}
}
