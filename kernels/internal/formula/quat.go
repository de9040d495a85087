package formula

import "github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"

// A quat is a quaternion in every lane.
type quat [4]vec.Value

func imaginary(x, y, z vec.Value) quat { return quat{1: x, 2: y, 3: z} }

func (p quat) im() quat { return imaginary(p[1], p[2], p[3]) }

func (p quat) dag() quat { return quat{p[0], p[1].Neg(), p[2].Neg(), p[3].Neg()} }

func (p quat) add(q quat) quat {
	return quat{p[0].Add(q[0]), p[1].Add(q[1]), p[2].Add(q[2]), p[3].Add(q[3])}
}

func (p quat) neg() quat { return quat{p[0].Neg(), p[1].Neg(), p[2].Neg(), p[3].Neg()} }

func (p quat) sub(q quat) quat { return p.add(q.neg()) }

// addScaled returns p + sq.
func (p quat) addScaled(s vec.Value, q quat) quat {
	for i := range p {
		p[i] = p[i].AddMul(s, q[i])
	}
	return p
}

func (p quat) scale(s vec.Value) quat { return quat{}.addScaled(s, p) }

func (p quat) times(c float64) quat {
	return quat{p[0].Times(c), p[1].Times(c), p[2].Times(c), p[3].Times(c)}
}

// addMul returns p + qr, by Hamilton's rule.
func (p quat) addMul(q, r quat) quat {
	return p.addScaled(q[0], r).
		addScaled(q[1], quat{r[1].Neg(), r[0], r[3].Neg(), r[2]}).
		addScaled(q[2], quat{r[2].Neg(), r[3], r[0], r[1].Neg()}).
		addScaled(q[3], quat{r[3].Neg(), r[2].Neg(), r[1], r[0]})
}

func (p quat) mul(q quat) quat { return quat{}.addMul(p, q) }

// timesK returns pk.
func (p quat) timesK() quat { return quat{p[3].Neg(), p[2], p[1].Neg(), p[0]} }

// dot returns Re(pq†).
func (p quat) dot(q quat) vec.Value {
	var sum vec.Value
	for i := range p {
		sum = sum.AddMul(p[i], q[i])
	}
	return sum
}

func (p quat) norm2() vec.Value { return p.dot(p) }

// tangent removes p's part along the unit quaternion u.
func (p quat) tangent(u quat) quat { return p.addScaled(p.dot(u).Neg(), u) }
