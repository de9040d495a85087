package vec

import "testing"

func operations(p *Program) (count int) {
	for _, n := range p.steps() {
		if !n.isEffect() {
			count++
		}
	}
	return count
}

func TestOnlyNeededOperationsAreCompiledAndEachOnce(t *testing.T) {
	for name, c := range map[string]struct {
		formula func(p *Program, x, y Value) Value
		want    int
	}{
		"zero and one fold away": {func(p *Program, x, y Value) Value { return x.Mul(p.Constant(1)).Add(y.Times(0)) }, 0},
		"signs cost nothing":     {func(_ *Program, x, y Value) Value { return x.Neg().Mul(y.Neg()) }, 1},
		"products are shared":    {func(_ *Program, x, y Value) Value { return x.Mul(y).Add(x.Mul(y)) }, 2},
		"a sum of a product":     {func(_ *Program, x, y Value) Value { return x.AddMul(y.Neg(), y) }, 1},
		"unused work is dropped": {func(_ *Program, x, y Value) Value { x.Div(y).Sqrt(); return x.Max(y) }, 1},
	} {
		p := New("Test", Double)
		in, out := p.Plane(2, Double), p.Plane(1, Double)
		out.Store(0, c.formula(p, in.Load([3]int{}, 0), in.Load([3]int{}, 1)))
		if got := operations(p); got != c.want || p.Check() != nil {
			t.Errorf("%s: %d operations, want %d; %v", name, got, c.want, p.Check())
		}
	}
}
