package formula

import (
	"fmt"
	"math"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// A phasor is a complex number in every lane.
type phasor struct{ re, im vec.Value }

func (a phasor) add(b phasor) phasor { return phasor{a.re.Add(b.re), a.im.Add(b.im)} }

func (a phasor) sub(b phasor) phasor { return phasor{a.re.Sub(b.re), a.im.Sub(b.im)} }

// addMul returns a + bc.
func (a phasor) addMul(b, c phasor) phasor {
	return phasor{a.re.AddMul(b.re, c.re).AddMul(b.im.Neg(), c.im), a.im.AddMul(b.re, c.im).AddMul(b.im, c.re)}
}

// A stage is one pass of a Fourier transform. Its arrays are the input's real and
// imaginary parts, the output's, and factors. Its columns are the places of its inputs,
// of its outputs and of its factors.
type stage struct {
	*vec.Program
	inRe, inIm, outRe, outIm, factors vec.Pointer
	inputs, outputs                   []int
	factorSlot                        int
}

func newStage(name string, legs int) stage {
	p := vec.New(name, vec.Single)
	p.Dense = true
	s := stage{Program: p, inRe: p.Pointer(), inIm: p.Pointer(), outRe: p.Pointer(), outIm: p.Pointer(), factors: p.Pointer()}
	for _, columns := range []*[]int{&s.inputs, &s.outputs} {
		for range legs {
			*columns = append(*columns, p.Column())
		}
	}
	s.factorSlot = p.Column()
	return s
}

func (s stage) input(leg int) phasor {
	return phasor{s.inRe.Load(s.inputs[leg], 0), s.inIm.Load(s.inputs[leg], 0)}
}

func (s stage) factor(i int) phasor {
	return phasor{s.factors.Broadcast(s.factorSlot, 2*i), s.factors.Broadcast(s.factorSlot, 2*i+1)}
}

func (s stage) write(results []phasor) *vec.Program {
	for leg, result := range results {
		s.outRe.Store(s.outputs[leg], 0, result.re)
		s.outIm.Store(s.outputs[leg], 0, result.im)
	}
	return s.Program
}

// root is exp(−2πik/n), exact where its parts are 0 or ±1 so that they fold away.
func (s stage) root(k, n int) phasor {
	sin, cos := math.Sincos(-2 * math.Pi * float64(k) / float64(n))
	return phasor{s.Constant(math.Round(cos*1e12) / 1e12), s.Constant(math.Round(sin*1e12) / 1e12)}
}

// transform is the discrete Fourier transform of a few values.
func (s stage) transform(in []phasor) []phasor {
	n, half := len(in), len(in)/2
	out := make([]phasor, n)
	if n%2 == 0 {
		var even, odd []phasor
		for j := range half {
			even, odd = append(even, in[2*j]), append(odd, in[2*j+1])
		}
		even, odd = s.transform(even), s.transform(odd)
		for k := range half {
			turned := phasor{}.addMul(s.root(k, n), odd[k])
			out[k], out[k+half] = even[k].add(turned), even[k].sub(turned)
		}
		return out
	}
	for k := range half + 1 {
		cosines, sines := in[0], phasor{}
		for j := 1; j <= half; j++ {
			root := s.root(j*k, n)
			cosines = cosines.addMul(phasor{re: root.re}, in[j].add(in[n-j]))
			sines = sines.addMul(phasor{im: root.im}, in[j].sub(in[n-j]))
		}
		out[k], out[(n-k)%n] = cosines.add(sines), cosines.sub(sines)
	}
	return out
}

// butterflies are stages of one radix. The twiddled ones first multiply each input by its factor.
// Two more arrays locate the next line: a first stage prefetches its input, and a later one its output.
func butterflies() []*vec.Program {
	var programs []*vec.Program
	for _, radix := range []int{2, 3, 4, 5, 8, 16} {
		for _, kind := range []string{"Butterfly", "Twiddled"} {
			s := newStage(fmt.Sprint(kind, radix), radix)
			nextRe, nextIm := s.Pointer(), s.Pointer()
			for _, slot := range map[string][]int{"Butterfly": s.inputs, "Twiddled": s.outputs}[kind] {
				nextRe.Prefetch(slot, 0)
				nextIm.Prefetch(slot, 0)
			}
			in := make([]phasor, radix)
			for leg := range in {
				in[leg] = s.input(leg)
				if kind == "Twiddled" && leg > 0 {
					in[leg] = phasor{}.addMul(s.factor(leg), in[leg])
				}
			}
			programs = append(programs, s.write(s.transform(in)))
		}
	}
	return programs
}

// denseStage applies a 4×4 block of factors, from which a stage of any other radix is built.
func denseStage(name string, accumulate bool) *vec.Program {
	const legs = 4
	s := newStage(name, legs)
	out := make([]phasor, legs)
	for j := range legs {
		for i := range out {
			if accumulate && j == 0 {
				out[i] = phasor{s.outRe.Load(s.outputs[i], 0), s.outIm.Load(s.outputs[i], 0)}
			}
			out[i] = out[i].addMul(s.factor(legs*i+j), s.input(j))
		}
	}
	return s.write(out)
}

// A sweep is a step along z in solving (1 − qS⁻)(1 − qS⁺)u = qf on a ring, for shifts S±.
// Its arrays are a plane's modes, the state that passes from plane to plane (a running
// value and the sum that closes the ring), two tables of factors, and the modes and second
// factors of the next step. Its columns are the places in the modes, in the state and in the factors.
type sweep struct {
	*vec.Program
	modes, state        vec.Pointer
	modeSlot, stateSlot int
	first, second       vec.Value
}

func newSweep(name string, part func(s sweep, mode, running, closure int)) *vec.Program {
	p := vec.New(name, vec.Single)
	p.Dense = true
	s := sweep{Program: p, modes: p.Pointer(), state: p.Pointer(), modeSlot: p.Column(), stateSlot: p.Column()}
	factorSlot := p.Column()
	s.first, s.second = p.Pointer().Load(factorSlot, 0), p.Pointer().Load(factorSlot, 0)
	next := p.Pointer()
	p.Pointer().Prefetch(factorSlot, 0)
	for i := range 2 {
		next.Prefetch(s.modeSlot, i*abi.Lanes)
		part(s, i*abi.Lanes, i*abi.Lanes, (2+i)*abi.Lanes)
	}
	return p
}

// sweepUp runs a = f + qa upwards from zero and sums qᶻa. Factors: q and qᶻ.
func sweepUp() *vec.Program {
	return newSweep("SweepUp", func(s sweep, mode, running, closure int) {
		a := s.modes.Load(s.modeSlot, mode).AddMul(s.first, s.state.Load(s.stateSlot, running))
		sum := s.state.Load(s.stateSlot, closure).AddMul(s.second, a)
		s.modes.Store(s.modeSlot, mode, a)
		s.state.Store(s.stateSlot, running, a)
		s.state.Store(s.stateSlot, closure, sum)
	})
}

// sweepTurn closes the ring above the top plane. Factors: 1/(1 − qⁿ) and qΣq²ᶻ.
func sweepTurn() *vec.Program {
	return newSweep("SweepTurn", func(s sweep, _, running, closure int) {
		wrapped := s.state.Load(s.stateSlot, running).Mul(s.first)
		b := s.state.Load(s.stateSlot, closure).AddMul(s.second, wrapped).Mul(s.first)
		s.state.Store(s.stateSlot, running, b)
		s.state.Store(s.stateSlot, closure, wrapped)
	})
}

// sweepDown runs b = a + q(qᶻ·wrapped + b) downwards and leaves u = qb. Factors: q and qᶻ. Argument: a scale for u.
func sweepDown() *vec.Program {
	return newSweep("SweepDown", func(s sweep, mode, running, closure int) {
		carried := s.state.Load(s.stateSlot, running).AddMul(s.second, s.state.Load(s.stateSlot, closure))
		b := s.modes.Load(s.modeSlot, mode).AddMul(s.first, carried)
		s.state.Store(s.stateSlot, running, b)
		s.modes.Store(s.modeSlot, mode, b.Mul(s.first.Mul(s.Argument(0))))
	})
}
