package field

import (
	"github.com/sphaleron-lattice/sphaleron/internal/su2"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// Traces averages ½ Re Tr over plaquettes and over links.
type Traces struct {
	plaquetteSum, linkSum float64
	plaquettes, links     int
}

// AddSpace adds the spatial plaquettes and links that start in plane.
func (t *Traces) AddSpace(n theory.Extents, plane, above []theory.FixedSite) {
	var plaquettes, links float64
	for i := range plane {
		site := &plane[i]
		ahead := neighbours(n, i, plane, above)
		for mu := range theory.Dims {
			nu := (mu + 1) % theory.Dims
			plaquettes += halfTrace(site[mu], ahead[mu][nu], site[nu], ahead[nu][mu])
			links += site[mu][0]
		}
	}
	t.add(plaquettes, theory.Dims*len(plane), links, theory.Dims*len(plane))
}

// Time is where four-dimensional formats keep U_t in a Site: in place of Φ.
const Time = theory.Higgs

// AddTime adds the temporal plaquettes and links that start in plane. Later is
// the same plane in the next time slice.
func (t *Traces) AddTime(n theory.Extents, plane, above, later []theory.FixedSite) {
	var plaquettes, links float64
	for i := range plane {
		site := &plane[i]
		for mu, ahead := range neighbours(n, i, plane, above) {
			plaquettes += halfTrace(site[mu], ahead[Time], site[Time], later[i][mu])
		}
		links += site[Time][0]
	}
	t.add(plaquettes, theory.Dims*len(plane), links, len(plane))
}

// Means returns the mean plaquette and link trace.
func (t *Traces) Means() (plaquette, linkTrace float64) {
	return t.plaquetteSum / float64(t.plaquettes), t.linkSum / float64(t.links)
}

func (t *Traces) add(plaquetteSum float64, plaquettes int, linkSum float64, links int) {
	t.plaquetteSum += plaquetteSum
	t.plaquettes += plaquettes
	t.linkSum += linkSum
	t.links += links
}

func neighbours(n theory.Extents, i int, plane, above []theory.FixedSite) [theory.Dims]*theory.FixedSite {
	alongX, alongY := Ahead(n, i)
	return [theory.Dims]*theory.FixedSite{&plane[alongX], &plane[alongY], &above[i]}
}

// halfTrace is ½ Re Tr of the loop that goes out by a, b and comes back by c, d reversed.
func halfTrace(a, b, c, d su2.Quat) float64 { return a.Mul(b).Dot(c.Mul(d)) }
