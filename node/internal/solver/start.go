package solver

import (
	"math"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/internal/su2"
)

// StartRandom draws every link uniformly, with ρ = v. Not collective.
func (s *Solver) StartRandom(seed uint64) {
	v := s.Model.V()
	s.fill(func(z int, sites []model.Site) {
		for i := range sites {
			random := newSiteRandom(seed, z*len(sites)+i)
			sites[i] = model.Site{random.element(), random.element(), random.element(), {v}}
		}
	})
}

// StartPureGauge sets Φ = 0, and the links to the lowest Fourier modes of the box's pure-gauge
// sphaleron: a constant A ∝ δᵢᵃ, and along each axis a wave that twists the other two
// directions' fields. Newton's method converges for amplitudes 15% either side of these. Not collective.
func (s *Solver) StartPureGauge() {
	const constant, wave = 1.2, 0.8
	n := s.Model.N
	s.fill(func(z int, sites []model.Site) {
		for index := range sites {
			var potential [model.Dims]su2.Quat
			for k, x := range [model.Dims]int{index % n[0], index / n[0], z} {
				sin, cos := math.Sincos(2 * math.Pi * float64(x) / float64(n[k]))
				i, j := (k+1)%model.Dims, (k+2)%model.Dims
				potential[k][1+k] += constant
				potential[i][1+i] += wave * cos
				potential[j][1+j] -= wave * cos
				potential[i][1+j] -= wave * sin
				potential[j][1+i] -= wave * sin
			}
			sites[index] = model.Site{}
			for mu, a := range potential {
				sites[index][mu] = a.Scale(1 / float64(n[mu])).Exp()
			}
		}
	})
}

// Ansatz is a spherical field that reaches the vacuum at a radius, in lattice units.
type Ansatz struct {
	// F and H are the profiles at equal steps from the centre to the radius.
	F, H   []float64
	Radius float64
	Center [model.Dims]float64
}

// A hedgehogPoint is a site seen from the centre.
type hedgehogPoint struct {
	position su2.Quat
	distance float64
	// omega leads to the gauge in which the field is periodic and every link is near 1.
	omega su2.Quat
}

// profile interpolates a table.
func (a Ansatz) profile(table []float64, distance float64) float64 {
	place := distance / a.Radius * float64(len(table)-1)
	if i := int(place); i < len(table)-1 {
		return table[i] + (place-float64(i))*(table[i+1]-table[i])
	}
	return table[len(table)-1]
}

// StartAnsatz sets Φ = v h x̂ and the links exp(−fθn̂), for the angle θ and the normal n̂
// between a link's ends, and then turns to the smooth gauge. Not collective.
func (s *Solver) StartAnsatz(a Ansatz) {
	n, v := s.Model.N, s.Model.V()
	// Ω = exp(−x̂ (π/2) sin(πt/2)) at t = distance/radius.
	cosines, sines := make([]float64, len(a.F)), make([]float64, len(a.F))
	for i := range sines {
		sines[i], cosines[i] = math.Sincos(math.Pi / 2 * math.Sin(math.Pi/2*float64(i)/float64(len(sines)-1)))
	}
	point := func(x [model.Dims]int) (p hedgehogPoint) {
		p.position = su2.Quat{0, float64(x[0]) - a.Center[0], float64(x[1]) - a.Center[1], float64(x[2]) - a.Center[2]}
		p.distance, p.omega = p.position.Norm(), su2.One
		if p.distance > 0 {
			p.omega = p.position.Scale(-a.profile(sines, p.distance) / p.distance)
			p.omega[0] = a.profile(cosines, p.distance)
		}
		return p
	}
	s.fill(func(z int, sites []model.Site) {
		for i := range sites {
			x := [model.Dims]int{i % n[0], i / n[0], z}
			sites[i] = model.Site{su2.One, su2.One, su2.One, {v}}
			here := point(x)
			if here.distance >= a.Radius+1 {
				continue
			}
			for mu := range model.Dims {
				ahead := x
				ahead[mu]++
				// A link that straddles the box's face lies in the vacuum.
				if float64(ahead[mu])-a.Center[mu] <= float64(n[mu])/2 {
					sites[i][mu] = a.link(here, point(ahead))
				}
			}
			// The tables' interpolation leaves Ω a little short of unit length.
			phi := here.omega.Mul(here.position).Unit()
			if !s.Model.Frozen() {
				phi = phi.Scale(v * a.profile(a.H, here.distance))
			}
			sites[i][model.Higgs] = phi
		}
	})
}

func (a Ansatz) link(from, to hedgehogPoint) su2.Quat {
	middle := from.position.Add(to.position).Norm() / 2
	whole := from.position.Mul(to.position.Dag())
	return from.omega.Mul(whole.Log().Scale(a.profile(a.F, middle)).Exp()).Mul(to.omega.Dag()).Unit()
}

// Retune changes to other couplings on the same extents, keeping Φ/v. Not collective.
func (s *Solver) Retune(to model.Model) {
	factor := to.V() / s.Model.V()
	s.edit(func(_ int, site *model.Site) { site[model.Higgs] = fitDoublet(to, site[model.Higgs].Scale(factor)) })
	s.Model = to
	s.slab.SetCouplings(to)
}

func fitDoublet(m model.Model, phi su2.Quat) su2.Quat {
	if m.Frozen() {
		return phi.Unit()
	}
	return phi
}
