package kernels

import (
	"unsafe"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/compiled"
)

// tileBlocks makes a vector's tile about 26 kB, so that dozens fit in the second-level cache.
const tileBlocks = 32

// Tile is a few rows of one plane. Operations that follow each other on a tile
// find their data in the cache, so a chain of them costs one pass over memory.
type Tile struct {
	thread      *thread
	z, from, to int
}

// Each visits every tile, on several threads, and returns width sums for each plane.
func (s *Slab) Each(width int, visit func(Tile)) []float64 {
	s.startSums(width)
	s.parallel(s.planes, func(t *thread, z int) { t.tiles(z, visit) })
	return s.finishSums()
}

func (t *thread) tiles(z int, visit func(Tile)) {
	n := t.slab.model.N
	height := max(1, tileBlocks/blocksIn(n[0]))
	for y := 0; y < n[1]; y += height {
		visit(Tile{t, z, y, min(y+height, n[1])})
	}
}

func (t Tile) run(k *abi.Kernel, arrays ...*array) {
	var bases [5]unsafe.Pointer
	for i, a := range arrays {
		bases[i] = a.base(t.z)
	}
	t.thread.rows(k, t.from, t.to, nil, bases[:len(arrays)]...)
}

func (t Tile) rowsOf(plane []byte) []byte {
	row := len(plane) / t.thread.slab.model.N[1]
	return plane[t.from*row : t.to*row]
}

// Term is a multiple of a vector.
type Term struct {
	Factor float64
	Of     *Vector
}

// Times returns the term cv.
func (v *Vector) Times(c float64) Term { return Term{c, v} }

var combinations = []*abi.Kernel{&compiled.Combine1, &compiled.Combine2, &compiled.Combine3, &compiled.Combine4}

// Set makes out the sum of the terms. Only the first four terms may be of out itself.
func (t Tile) Set(out *Vector, terms ...Term) {
	if len(terms) == 0 {
		clear(t.rowsOf(out.Plane(t.z)))
	}
	for started := false; len(terms) > 0; started = true {
		var storage [5]*array
		arrays, factors := append(storage[:0], &out.array), t.thread.call.Scalars[abi.FirstArgument:][:0]
		if started {
			arrays, factors = append(arrays, &out.array), append(factors, 1)
		}
		for ; len(terms) > 0 && len(factors) < len(combinations); terms = terms[1:] {
			arrays, factors = append(arrays, &terms[0].Of.array), append(factors, terms[0].Factor)
		}
		t.run(combinations[len(factors)-1], arrays...)
	}
}

// Dot adds a·b to a column of the sums.
func (t Tile) Dot(column int, a, b *Vector) {
	t.thread.rows(&compiled.Dot, t.from, t.to, t.thread.slab.partial(t.z, column), a.base(t.z), b.base(t.z))
}

// Constraint is a subspace of the doublet's variations.
type Constraint int

// The constraints.
const (
	Unconstrained Constraint = iota
	// Tangent keeps |Φ| fixed.
	Tangent
	// Radial keeps the direction of Φ fixed: the unitary gauge.
	Radial
	// Rigid keeps Φ fixed: the unitary gauge with a frozen length.
	Rigid
)

// Constrain projects v on the subspace.
func (t Tile) Constrain(f *Rounded, v *Vector, c Constraint) {
	switch c {
	case Unconstrained:
		return
	case Tangent:
		t.thread.setArguments(1, -1)
	case Radial:
		t.thread.setArguments(0, 1)
	case Rigid:
		t.thread.setArguments(0, 0)
	}
	t.run(&compiled.Constrain, &f.array, &v.array)
}

// Displace sets out, which may be f, to f moved by step·y.
func (t Tile) Displace(f *Field, y *Vector, step float64, out *Field) {
	t.thread.setArguments(step)
	t.run(&compiled.Displace, &f.array, &y.array, &out.array)
}

// Round sets out to f in single precision.
func (t Tile) Round(f *Field, out *Rounded) { t.run(&compiled.Round, &f.array, &out.array) }

// Widen sets out to v.
func (t Tile) Widen(v *Vector, out *Wide) { t.run(&compiled.Widen, &v.array, &out.array) }

// Copy sets out to an array of the same type.
func (t Tile) Copy(from, out Array) { copy(t.rowsOf(out.Plane(t.z)), t.rowsOf(from.Plane(t.z))) }
