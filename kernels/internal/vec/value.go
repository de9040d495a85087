package vec

import (
	"fmt"
	"math"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

type op int

const (
	opLoad op = iota
	opBroadcast
	opGather
	opScalar
	opConstant
	opAdd
	opSub
	opMul
	opDiv
	opMax
	opSqrt
	opMulAdd // args[2] + args[0]·args[1]
	opMulSub // args[2] − args[0]·args[1]
	opStore
	opSum
	opPeak
)

// A node is one operation. Equal nodes are built once, which shares common subexpressions.
type node struct {
	op       op
	args     [3]*node
	address  address
	index    int
	constant float64
}

// Value is a number in every lane. Its sign is kept apart from its node, so that
// negation and conjugation cost nothing. The zero Value is zero, and folds away.
type Value struct {
	program  *Program
	node     *node
	negative bool
}

func (a Value) isZero() bool { return a.node == nil }

func (a Value) isUnit() bool { return !a.isZero() && a.node.op == opConstant && a.node.constant == 1 }

func (a Value) negatedIf(flip bool) Value {
	a.negative = a.negative != flip
	return a
}

// Neg returns −a.
func (a Value) Neg() Value { return a.negatedIf(true) }

// Add returns a + b.
func (a Value) Add(b Value) Value {
	switch {
	case a.isZero():
		return b
	case b.isZero():
		return a
	case a.negative == b.negative:
		return a.program.build(opAdd, a.node, b.node).negatedIf(a.negative)
	case a.negative:
		return a.program.build(opSub, b.node, a.node)
	}
	return a.program.build(opSub, a.node, b.node)
}

// Sub returns a − b.
func (a Value) Sub(b Value) Value { return a.Add(b.Neg()) }

// Mul returns ab.
func (a Value) Mul(b Value) Value {
	switch {
	case a.isZero() || b.isZero():
		return Value{}
	case a.isUnit():
		return b.negatedIf(a.negative)
	case b.isUnit():
		return a.negatedIf(b.negative)
	}
	return a.program.build(opMul, a.node, b.node).negatedIf(a.negative != b.negative)
}

// Times returns a times a constant.
func (a Value) Times(c float64) Value {
	if a.isZero() {
		return a
	}
	return a.Mul(a.program.Constant(c))
}

// AddMul returns a + bc, rounded once.
func (a Value) AddMul(b, c Value) Value {
	if a.isZero() || b.isZero() || c.isZero() || b.isUnit() || c.isUnit() {
		return a.Add(b.Mul(c))
	}
	fused := opMulAdd
	if (b.negative != c.negative) != a.negative {
		fused = opMulSub
	}
	return a.program.build(fused, b.node, c.node, a.node).negatedIf(a.negative)
}

// Div returns a/b.
func (a Value) Div(b Value) Value {
	if a.isZero() {
		return a
	}
	return a.program.build(opDiv, a.node, b.node).negatedIf(a.negative != b.negative)
}

// Max returns the larger of a and b.
func (a Value) Max(b Value) Value {
	return a.program.build(opMax, a.program.plain(a), a.program.plain(b))
}

// Sqrt returns √a.
func (a Value) Sqrt() Value { return a.program.build(opSqrt, a.program.plain(a)) }

// Constant returns c in every lane.
func (p *Program) Constant(c float64) Value {
	if c == 0 {
		return Value{}
	}
	return p.intern(node{op: opConstant, constant: math.Abs(c)}).negatedIf(c < 0)
}

// Scalar returns Call.Scalars[index] in every lane.
func (p *Program) Scalar(index int) Value {
	if index < 0 || index >= abi.ScalarCount {
		p.reject(fmt.Sprintf("there is no scalar %d", index))
	}
	return p.intern(node{op: opScalar, index: index})
}

// Argument returns the kernel's own argument i in every lane.
func (p *Program) Argument(i int) Value {
	if i < 0 || i >= abi.MaxArguments {
		p.reject(fmt.Sprintf("there is no argument %d", i))
	}
	return p.Scalar(abi.FirstArgument + i)
}

// plain returns a node that holds a, sign included.
func (p *Program) plain(a Value) *node {
	if !a.isZero() && !a.negative {
		return a.node
	}
	zero := p.intern(node{op: opConstant}).node
	if a.isZero() {
		return zero
	}
	return p.build(opSub, zero, a.node).node
}

func (p *Program) build(operation op, args ...*node) Value {
	n := node{op: operation}
	copy(n.args[:], args)
	return p.intern(n)
}

func (p *Program) intern(n node) Value {
	known, ok := p.known[n]
	if !ok {
		known = p.append(n)
		p.known[n] = known
	}
	return Value{program: p, node: known}
}
