package vec

import (
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

func TestWhatCannotBeServedIsRefused(t *testing.T) {
	var here [3]int
	for _, c := range []struct {
		cause   string
		size    int
		formula func(p *Program)
	}{
		{"reach", Double, func(p *Program) { p.Stencil(4, Double).Load([3]int{2, 0, 0}, 0) }},
		{"reach", Double, func(p *Program) { p.Stencil(4, Double).Load([3]int{0, -2, 0}, 0) }},
		{"reach", Double, func(p *Program) { p.Stencil(4, Double).Load([3]int{0, 0, 2}, 0) }},
		{"reach", Double, func(p *Program) { p.Plane(4, Double).Load([3]int{0, 0, -1}, 0) }},
		{"no number 4", Double, func(p *Program) { p.Plane(4, Double).Load(here, 4) }},
		{"no number -1", Double, func(p *Program) { p.Plane(4, Double).Store(-1, Value{}) }},
		{"another precision", Double, func(p *Program) { p.Plane(4, Single).Load([3]int{1, 0, 0}, 0) }},
		{"in double", Single, func(p *Program) { p.Plane(4, Double).Load(here, 0) }},
		{"no scalar", Double, func(p *Program) { p.Scalar(abi.ScalarCount) }},
		{"no argument", Double, func(p *Program) { p.Argument(abi.MaxArguments) }},
		{"pointers", Double, func(p *Program) {
			for range abi.MaxBases + 1 {
				p.Pointer()
			}
		}},
		{"store last", Double, func(p *Program) {
			a := p.Plane(2, Double)
			old := a.Load(here, 0)
			a.Store(0, Value{})
			a.Store(1, old)
		}},
	} {
		p := New("Faulty", c.size)
		c.formula(p)
		if err := p.Check(); err == nil || !strings.Contains(err.Error(), c.cause) || !strings.Contains(err.Error(), "Faulty") {
			t.Errorf("want an error with %q, got %v", c.cause, err)
		}
	}
}
