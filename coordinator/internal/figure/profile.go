package figure

import (
	"cmp"
	"fmt"

	"gonum.org/v1/plot/vg"
)

// profileDPI is lower than printDPI because every solve waits for its profile.
const profileDPI = 200

// Slice is a plane through a lattice. Its pairs give the direction across the page, then the one up it.
type Slice struct {
	Title string
	// Axes names the directions; "x" and "y" if empty.
	Axes  [2]string
	Sites [2]int
	// Spacing is aM_W.
	Spacing float64
	// Density, in M_W⁴/α_W, and Rho, which is ρ/v, hold a value for each site. They run across first.
	Density, Rho []float64
}

// Profile shows a plane's energy density and ρ/v side by side.
func Profile(s Slice) Figure {
	density, rho, err := s.panels(160)
	return Figure{title: s.Title, rows: [][]panel{{density, rho}}, dpi: profileDPI, err: err}
}

// Profiles gives each plane a column, with ρ/v above the energy density, as in the paper's Figure 1.
func Profiles(planes ...Slice) Figure {
	if len(planes) == 0 {
		return Figure{err: errNothingToDraw}
	}
	f := Figure{rows: make([][]panel, 2), dpi: printDPI}
	for _, s := range planes {
		density, rho, err := s.panels(110)
		if err != nil {
			return Figure{err: err}
		}
		rho.title = s.Title
		f.rows[0], f.rows[1] = append(f.rows[0], rho), append(f.rows[1], density)
	}
	return f
}

func (s Slice) check() error {
	sites := s.Sites[0] * s.Sites[1]
	if min(s.Sites[0], s.Sites[1]) < 1 || sites/s.Sites[0] != s.Sites[1] || len(s.Density) != sites || len(s.Rho) != sites {
		return fmt.Errorf("a plane of %d×%d sites comes with %d densities and %d values of ρ; give one of each for every site",
			s.Sites[0], s.Sites[1], len(s.Density), len(s.Rho))
	}
	if !(s.Spacing > 1/huge && s.Spacing < huge) {
		return fmt.Errorf("a plane with the spacing %g cannot be drawn; give a positive spacing", s.Spacing)
	}
	return nil
}

// panels draws both directions to one scale, the longer of them at the given length.
func (s Slice) panels(length vg.Length) (density, rho panel, err error) {
	if err := s.check(); err != nil {
		return panel{}, panel{}, err
	}
	direction := func(i int, usual string) axis {
		low := -s.Spacing / 2
		return axis{label: "$" + cmp.Or(s.Axes[i], usual) + "$" + lengthUnit, low: low, high: low + float64(s.Sites[i])*s.Spacing}
	}
	site := length / vg.Length(max(s.Sites[0], s.Sites[1]))
	density = panel{x: direction(0, "x"), y: direction(1, "y"), size: vg.Point{X: site * vg.Length(s.Sites[0]), Y: site * vg.Length(s.Sites[1])}}
	rho = density
	density.plane = newPlane(s.Sites, s.Density, densityLabel, 0)
	rho.plane = newPlane(s.Sites, s.Rho, "$ρ/v$", 1)
	return density, rho, nil
}
