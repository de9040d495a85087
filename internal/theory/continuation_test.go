package theory

import (
	"math"
	"testing"
)

func TestAContinuationTakesShortStepsBetweenItsEnds(t *testing.T) {
	masses := []Mass{0.1, 1, 30, infinite}
	for _, first := range masses {
		for _, last := range masses {
			from, to := Model{Extents{8, 8, 8}, Theory{MH: first}, 0.3}, Model{Extents{8, 8, 8}, Theory{MH: last}, 0.5}
			steps, previous := from.StepsTo(to), from
			for i := 1; i <= steps; i++ {
				next := from.Towards(to, float64(i)/float64(steps))
				if next.Check() != nil || previous.StepsTo(next) != 1 {
					t.Errorf("from %v to %v, %+v follows %+v", first, last, next, previous)
				}
				previous = next
			}
			if !(math.Abs(previous.A-to.A)+math.Abs(float64(1/previous.MH-1/last)) < 1e-12) || to.StepsTo(to) != 0 {
				t.Errorf("from %v to %v, it ends at %+v", first, last, previous)
			}
		}
	}
}
