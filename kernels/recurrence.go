package kernels

import (
	"math"
	"unsafe"

	"github.com/sphaleron-lattice/sphaleron/internal/raw"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

// A recurrence holds the factors of the solution along z, for one mass. For each mode,
// −∂z² + μ² = (1 − qS⁻)(1 − qS⁺)/q with q + 1/q = 2 + μ², where S± shift along z.
// Tables are laid out as [block of ky][kx][lane of ky].
type recurrence struct {
	mass2 float64
	// tables holds q, 1/(1 − qⁿ), qΣq²ᶻ, and then qᶻ for each of the slab's planes.
	tables [][]byte
}

const (
	decayTable = iota
	wrapTable
	squaresTable
	powerTables
)

// negligiblePower is where qᶻ is cut off, long before slow denormal numbers appear.
const negligiblePower = 1e-12

// update returns the recurrence for a mass, reusing r's memory if there is any.
func (r *recurrence) update(s *Slab, mass2 float64) *recurrence {
	n := s.n
	if r == nil {
		r = &recurrence{tables: s.allocate(func(g geometry) (int, int) { return powerTables + g.planes, momentumPlaneBytes(g.n) / 2 })}
	}
	if r.mass2 == mass2 {
		return r
	}
	r.mass2 = mass2
	s.Parallel(blocksIn(n[1]), func(_, block int) {
		row := func(table int) []float32 { return raw.View[float32](r.tables[table])[block*n[0]*abi.Lanes:] }
		decay, power := make([]float64, n[0]*abi.Lanes), make([]float64, n[0]*abi.Lanes)
		for i := range decay {
			sinX, sinY := math.Sin(math.Pi*float64(i/abi.Lanes)/float64(n[0])), math.Sin(math.Pi*float64(block*abi.Lanes+i%abi.Lanes)/float64(n[1]))
			mu2 := mass2 + 4*sinX*sinX + 4*sinY*sinY
			// The sums must be those of the rounded q, or the ring would not close.
			q := float64(float32(1 / (1 + mu2/2 + math.Sqrt(mu2+mu2*mu2/4))))
			around := math.Pow(q, float64(n[2]))
			decay[i], power[i] = q, 1
			row(decayTable)[i], row(wrapTable)[i], row(squaresTable)[i] = float32(q), float32(1/(1-around)), float32(q*(1-around*around)/(1-q*q))
		}
		for z := range s.first + s.planes {
			if z >= s.first {
				powers := row(powerTables + z - s.first)
				for i, p := range power {
					powers[i] = float32(p)
				}
			}
			for i, q := range decay {
				power[i] *= q
				if power[i] < negligiblePower {
					power[i] = 0
				}
			}
		}
	})
	return r
}

// Lines is the number of independent pieces of the work along z.
func (l *Laplacian) Lines() int { return len(l.pairs) * l.linesEach }

// State is what the lines from … to−1 hand to the next slab, and take from the last.
func (l *Laplacian) State(from, to int) []byte { return l.state[2*from*l.lineBytes : 2*to*l.lineBytes] }

// Sweep runs the lines from … to−1 up through the slab, down through it, or both.
// The bottom slab starts the way up, and the top slab turns round at its end.
func (l *Laplacian) Sweep(from, to int, up, down bool) {
	s := l.slab
	s.parallel(to-from, func(t *thread, i int) {
		line := from + i
		state, tables := l.State(line, line+1), l.pairs[line/l.linesEach].recurrence.tables
		step := func(r *routine, z, next, first, second int) {
			factors, next := line%l.linesEach*l.lineBytes/2, min(max(next, 0), s.planes-1)
			t.routine(r, unsafe.Pointer(&l.line(z, line)[0]), unsafe.Pointer(&state[0]),
				unsafe.Pointer(&tables[first][factors]), unsafe.Pointer(&tables[second][factors]),
				unsafe.Pointer(&l.line(next, line)[0]), unsafe.Pointer(&tables[powerTables+next][factors]))
		}
		if up {
			if s.first == 0 {
				clear(state)
			}
			for z := range s.planes {
				step(l.up, z, z+1, decayTable, powerTables+z)
			}
			if s.first+s.planes == s.n[2] {
				step(l.turn, 0, 0, wrapTable, squaresTable)
			}
		}
		if down {
			t.setArguments(1 / float64(s.n.Plane()))
			for z := s.planes - 1; z >= 0; z-- {
				step(l.down, z, z-1, decayTable, powerTables+z)
			}
		}
	})
}
