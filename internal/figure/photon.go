package figure

import (
	"math"
	"math/cmplx"

	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// Photon is the photon's field eB on a plane, in M_W².
type Photon struct {
	// Field has the components along x, y and z for each site.
	Field []float64
	// Across, Up and Normal are the plane's axes.
	Across, Up, Normal int
	// Applied is the uniform field along x, which Field includes.
	Applied float64
}

// quantity is what the colours show. They leave out the applied field, which would hide the dipole's.
func (f Photon) quantity() quantity {
	if f.Applied != 0 {
		return quantity{name: "dipole’s field $|eB − eB_0|$", unit: "  [$M_W^2$]"}
	}
	return quantity{name: "photon’s field $|eB|$", unit: "  [$M_W^2$]"}
}

// showPhoton colours the panel by the dipole's field, and draws the lines of the whole field's part within the plane.
func (p panel) showPhoton(sites [2]int, f Photon) panel {
	count := sites[0] * sites[1]
	strength, vectors := make([]float64, count), vectorPlane{sites, make([]complex128, count)}
	var strongest float64
	for i := range count {
		b := f.Field[theory.Dims*i:]
		strength[i], vectors.along[i] = math.Hypot(b[0]-f.Applied, math.Hypot(b[1], b[2])), complex(b[f.Across], b[f.Up])
		strongest = max(strongest, strength[i])
	}
	p = p.show(f.quantity(), sites, strength)
	if p.plane == nil || !drawable(strongest) {
		return p
	}
	core := centroid(sites, strength)
	p.plane.lines = vectors.fieldLines(f.seeds(sites, strength, core), core, 1e-5*strongest)
	return p
}

// seeds are where lines start for the picture to have the field's symmetry.
func (f Photon) seeds(sites [2]int, strength []float64, core complex128) (seeds []complex128) {
	gap, width, height := lineGap(sites), float64(sites[0]), float64(sites[1])
	// The field's mean near the core points along the dipole's axis.
	var mean [theory.Dims]float64
	for i, component := range f.Field {
		mean[i%theory.Dims] += component * strength[i/theory.Dims] * strength[i/theory.Dims]
	}
	switch {
	case math.Abs(mean[f.Normal]) > 2*math.Hypot(mean[f.Across], mean[f.Up]):
		// The plane lies across the axis, so the lines are spokes.
		const spokes = 16
		for i := range spokes {
			seeds = append(seeds, core+cmplx.Rect(2*gap, 2*math.Pi*(float64(i)+0.5)/spokes))
		}
	case f.Applied != 0 && f.Across == 0:
		// Far from the core the field is uniform, and its lines are evenly spaced.
		count := 2 * math.Ceil(0.6*height/gap)
		for i := range int(count) {
			far := core + complex(width/2, height*(float64(i)+0.5)/count)
			seeds = append(seeds, complex(math.Mod(real(far)+0.5, width)-0.5, math.Mod(imag(far)+0.5, height)-0.5))
		}
	}
	return seeds
}

// centroid is where the squares of a periodic plane's values gather: the phase of their lowest Fourier component.
func centroid(sites [2]int, values []float64) complex128 {
	var centre [2]float64
	for axis, extent := range sites {
		var harmonic complex128
		for i, value := range values {
			x := [2]int{i % sites[0], i / sites[0]}[axis]
			harmonic += cmplx.Rect(value*value, 2*math.Pi*float64(x)/float64(extent))
		}
		centre[axis] = math.Mod(1+cmplx.Phase(harmonic)/(2*math.Pi), 1) * float64(extent)
	}
	return complex(centre[0], centre[1])
}
