package kernels

import (
	"math"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/internal/su2"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

// PlaneClasses sorts the planes 0 … nz−1 into classes whose members can be updated
// together. Ordinary cooling needs them two apart, saddle-point cooling three.
func (how Cooling) PlaneClasses(nz int) (classOf func(z int) int, count int) {
	if !how.Saddle {
		return func(z int) int { return z % 2 }, 2
	}
	// Runs of four planes, after two runs of three where four does not divide nz.
	threes := 3 * (nz % 4)
	return func(z int) int {
		if z < threes {
			return z % 3
		}
		return (z - threes) % 4
	}, 4
}

// Update sweeps over the links and scalars of the given planes, which must be of
// one class. It returns at how many sites the paper's condition for convexity failed.
func (c *Cooler) Update(planes []int, how Cooling) (violations int) {
	s := c.slab
	var total atomic.Int64
	s.parallel(len(planes), func(t *thread, i int) {
		for which := range model.Higgs + 1 {
			if which != model.Higgs || !s.model.Frozen() || !how.Saddle {
				total.Add(int64(c.updatePlane(t, planes[i], which, how)))
			}
		}
	})
	return int(total.Load())
}

func (c *Cooler) pass(which int, how Cooling) *pass {
	if how.Saddle && (which != model.Higgs || how.NewtonScalar) {
		return c.passes[1][which]
	}
	return c.passes[0][which]
}

func (c *Cooler) updatePlane(t *thread, z, which int, how Cooling) (violations int) {
	p, scalar := c.pass(which, how), newScalarEquation(c.slab.model)
	for _, colour := range p.colours {
		for sites := range slices.Chunk(colour, abi.BatchLanes) {
			out := c.compute(t, p, z, sites, how)
			if which == model.Higgs {
				violations += c.setDoublets(z, sites, out, scalar, how)
			} else {
				c.setLinks(z, which, sites, out, how)
			}
		}
	}
	return violations
}

func (c *Cooler) setLinks(z, which int, sites []spot, out *results, how Cooling) {
	for lane, site := range sites {
		w, x, y, k := out[0][lane], out[1][lane], out[2][lane], out[3][lane]
		// Where the staples cancel, every link is as good as the present one.
		if w*w+x*x+y*y+k*k > 0 && !c.pinned(how.Pinned, site.x, site.y, z, which) {
			c.set(site.x, site.y, z, which, &su2.Quat{w, x, y, k})
		}
	}
}

func (c *Cooler) setDoublets(z int, sites []spot, out *results, scalar scalarEquation, how Cooling) (violations int) {
	for lane, site := range sites {
		var phi su2.Quat
		switch rhoTilde := out[0][lane]; {
		case how.Saddle && how.NewtonScalar:
			rho := c.sites[c.index(site.x, site.y, z)][model.Higgs][0]
			phi[0] = scalar.newtonStep(rho, rhoTilde, out[1][lane], out[2][lane], how.Step)
		case how.Saddle:
			phi[0] = scalar.minimum(rhoTilde)
		case how.Pinned && (site.x == 0 || site.y == 0 || c.slab.first+z == 0):
			phi = scalar.bestDoublet(su2.Quat{rhoTilde})
		default:
			phi = scalar.bestDoublet(su2.Quat{rhoTilde, out[1][lane], out[2][lane], out[3][lane]})
		}
		if how.Saddle && !scalar.convex(out[0][lane]) {
			violations++
		}
		c.set(site.x, site.y, z, model.Higgs, &phi)
	}
	return violations
}

// compute runs a pass's kernel for up to eight sites of a plane.
func (c *Cooler) compute(t *thread, p *pass, z int, sites []spot, how Cooling) *results {
	t.setArguments(how.Weight)
	var bases [abi.BatchLanes + 1]unsafe.Pointer
	for first := 0; first < len(sites); first += p.routine.width {
		for lane := range abi.BatchLanes {
			site := sites[min(first+lane, len(sites)-1)]
			bases[lane] = unsafe.Pointer(&c.sites[c.index(site.x, site.y, z)])
		}
		bases[abi.BatchLanes] = unsafe.Pointer(&c.results[t.index][0][first])
		t.routine(p.routine, bases[:]...)
	}
	return &c.results[t.index]
}

// A scalarEquation is linear·ρ + cubic·ρ³ = ρ̃, with linear = 1 − 2κ − 2λ and cubic = 2λ.
type scalarEquation struct{ linear, cubic float64 }

func newScalarEquation(m model.Model) scalarEquation {
	return scalarEquation{6*m.Kappa() - 2*m.Lambda()*m.V()*m.V(), 2 * m.Lambda()}
}

// minimum is the root at which the energy is least. For (aM_H)² > 12 there can be
// three roots; the least energy is then at the outermost one on the side of ρ̃.
func (e scalarEquation) minimum(rhoTilde float64) float64 {
	p, q := e.linear/(3*e.cubic), math.Abs(rhoTilde)/(2*e.cubic)
	discriminant := q*q + p*p*p
	var rho float64
	if discriminant < 0 {
		rho = 2 * math.Sqrt(-p) * math.Cos(math.Acos(min(1, q/math.Sqrt(-p*p*p)))/3)
	} else if u := math.Cbrt(q + math.Sqrt(discriminant)); u > 0 {
		// Cardano's u − p/u, in a form that does not cancel when λ is small.
		rho = 2 * q / (u*u + p + p*p/(u*u))
	}
	return math.Copysign(rho, rhoTilde)
}

// bestDoublet is the Φ of least energy under its neighbours' pull. Were Φ kept real, as in the
// paper, rough links would crush ρ to zero, and with it the only force that could smooth their gauge.
func (e scalarEquation) bestDoublet(pull su2.Quat) su2.Quat {
	if frozen := e.cubic == 0; frozen {
		return pull.Unit()
	}
	return pull.Unit().Scale(e.minimum(pull.Norm()))
}

// convex is the paper's sufficient condition for Ŝ to be convex in ρ.
func (e scalarEquation) convex(rhoTilde float64) bool {
	return 27*e.cubic/2*rhoTilde*rhoTilde < 16*e.linear*e.linear*e.linear
}

// newtonStep takes a Newton–Raphson step on (equation)² + bρ + cρ², halved until that falls.
func (e scalarEquation) newtonStep(rho, rhoTilde, b, c, step float64) float64 {
	residual, slope := rho*(e.linear+e.cubic*rho*rho)-rhoTilde, e.linear+3*e.cubic*rho*rho
	first := 2*residual*slope + b + 2*c*rho
	second := 2*slope*slope + 12*e.cubic*rho*residual + 2*c
	if second <= 0 {
		second = 2*slope*slope + 2*c
	}
	move := -step * first / second
	for range 60 {
		shift := move * (slope + e.cubic*move*(3*rho+move))
		if shift*(2*residual+shift)+move*(b+c*(2*rho+move)) <= 0 {
			return rho + move
		}
		move /= 2
	}
	return rho
}
