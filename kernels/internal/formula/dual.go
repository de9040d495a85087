package formula

import "github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"

// A dual is a quaternion with its change under a variation of the fields. So a force that is
// written on duals also gives the Hessian. The compiler drops whatever a kernel does not use.
type dual struct{ value, change quat }

// A realDual is a real number with its change.
type realDual struct{ value, change vec.Value }

func (p dual) dag() dual { return dual{p.value.dag(), p.change.dag()} }

func (p dual) neg() dual { return dual{p.value.neg(), p.change.neg()} }

func (p dual) add(q dual) dual { return dual{p.value.add(q.value), p.change.add(q.change)} }

// addScaled returns p + sq, for a fixed s.
func (p dual) addScaled(s vec.Value, q dual) dual {
	return dual{p.value.addScaled(s, q.value), p.change.addScaled(s, q.change)}
}

func (p dual) scale(s vec.Value) dual { return dual{}.addScaled(s, p) }

func (p dual) times(s realDual) dual {
	return dual{p.value.scale(s.value), p.change.scale(s.value).addScaled(s.change, p.value)}
}

func (p dual) mul(q dual) dual {
	return dual{p.value.mul(q.value), p.change.mul(q.value).addMul(p.value, q.change)}
}

func (p dual) norm2() realDual { return realDual{p.value.norm2(), p.value.dot(p.change).Times(2)} }

func (p dual) timesK() dual { return dual{p.value.timesK(), p.change.timesK()} }

func (p dual) dot(q dual) realDual {
	return realDual{p.value.dot(q.value), p.change.dot(q.value).Add(p.value.dot(q.change))}
}

func (a realDual) neg() realDual { return realDual{a.value.Neg(), a.change.Neg()} }

func (a realDual) add(b realDual) realDual {
	return realDual{a.value.Add(b.value), a.change.Add(b.change)}
}

func (a realDual) sub(b realDual) realDual { return a.add(b.neg()) }

func (a realDual) scale(s vec.Value) realDual { return realDual{a.value.Mul(s), a.change.Mul(s)} }

func (a realDual) mul(b realDual) realDual {
	return realDual{a.value.Mul(b.value), a.change.Mul(b.value).AddMul(a.value, b.change)}
}
