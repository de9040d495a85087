package solve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

// The lattice of a run that names none, wherever that holds a sphaleron.
const (
	DefaultExtent = 32
	DefaultBox    = 8
)

// MaxChosenExtent bounds the memory that a run takes unasked.
const MaxChosenExtent = 256

// The edge of the region in which Newton's method leads from the ansatz to a sphaleron with one negative
// mode. It was found by bisection on cubes; docs/methods.md has the method.
var (
	edgeMasses   = []float64{0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.768, 1, 1.25, 1.558, 2.08, 3, 4.97, 8, 12, 30, 100}
	edgeBoxes    = []float64{17.6, 13.2, 10.75, 8.045, 6.37, 5.36, 4.05, 3.53, 3.21, 2.88, 2.55, 2.1, 1.95, 1.9, 1.9, 1.9, 1.9}
	edgeSpacings = []float64{0.83, 0.79, 0.78, 0.755, 0.725, 0.703, 0.6668, 0.641, 0.62, 0.597, 0.5715, 0.537, 0.5001, 0.477, 0.468, 0.458, 0.456}
	// A core that sits on sites survives on coarser lattices, by these factors for each of Centers.
	centerReach = []float64{1, 1.15, 1.35, 2}
)

// leastExtent is the smallest on which there is a sphaleron.
const leastExtent = 6

// edgeAt interpolates in the logarithms, and is constant beyond the ends.
func edgeAt(r model.Mass, values []float64) float64 {
	logs := func(list []float64) (result []float64) {
		for _, x := range list {
			result = append(result, math.Log(x))
		}
		return result
	}
	var line interp.PiecewiseLinear
	_ = line.Fit(logs(edgeMasses), logs(values)) // It returns no error.
	return math.Exp(line.Predict(math.Log(float64(r))))
}

// LeastBox is the M_W·L of the smallest cube that holds a sphaleron with one negative mode.
func LeastBox(r model.Mass) float64 {
	// A lighter Higgs field needs at least the same M_H·L.
	return edgeAt(r, edgeBoxes) * max(1, edgeMasses[0]/float64(r))
}

// GreatestSpacing is the aM_W above which the ansatz leads to no sphaleron.
func GreatestSpacing(r model.Mass, center string) float64 {
	return edgeAt(r, edgeSpacings) * centerReach[slices.Index(Centers, center)]
}

// spacings bounds the aM_W at which these extents hold a sphaleron. If none does, least is above greatest.
func spacings(n model.Extents, r model.Mass, center string) (least, greatest float64) {
	slices.Sort(n[:])
	short := float64(n[0])
	// Longer sides make up for some of the shortest one, the more the lighter the Higgs field is.
	gain := math.Pow(min(float64(n[1])/short, 2), 0.43) * math.Pow(min(float64(n[2])/short, 2), 0.16)
	side := short * math.Pow(gain, min(1/float64(r), 1.3))
	least, greatest = LeastBox(r)/side, GreatestSpacing(r, center)
	// On a coarse lattice the sphaleron is a little smaller.
	least *= 1 - 0.03*math.Pow(min(least, 1), 2)
	switch {
	case n[0] < leastExtent:
		return least, 0
	case n[0] == leastExtent && n[1] < 2*leastExtent && center == Centers[0]:
		// So few sites hold it only in a box that it nearly fills.
		return least, min(greatest, 1.13*LeastBox(r)/short)
	}
	return least, greatest
}

// An Obstacle is what keeps a lattice from holding a sphaleron with one negative mode.
type Obstacle int

// The obstacles. With TooFewSites, every spacing is either too coarse or gives too small a box.
const (
	NoObstacle Obstacle = iota
	SmallBox
	CoarseSpacing
	TooFewSites
)

// ObstacleOf judges a lattice for a start from the ansatz, at one of Centers.
func ObstacleOf(m model.Model, center string) Obstacle {
	switch least, greatest := spacings(m.N, m.MH, center); {
	case least > greatest:
		return TooFewSites
	case m.A < least:
		return SmallBox
	case m.A > greatest:
		return CoarseSpacing
	}
	return NoObstacle
}

// Given tells which parts of a lattice the user has fixed. Box and Spacing exclude each other.
type Given struct{ Extents, Box, Spacing bool }

// ChooseLattice takes a model whose open parts are DefaultExtent and DefaultBox, and changes those so that it holds a
// sphaleron. The model stays as it is if it holds one already, or if no choice up to MaxChosenExtent would.
func ChooseLattice(m model.Model, center string, given Given) model.Model {
	if ObstacleOf(m, center) == NoObstacle {
		return m
	}
	chosen := mended(m, center, given)
	if ObstacleOf(chosen, center) != NoObstacle || !given.Extents && chosen.N[0] > MaxChosenExtent {
		return m
	}
	return chosen
}

// Alternatives are lattices that hold a sphaleron, and keep as much as they can of one that does not.
func Alternatives(m model.Model, center string) (list []model.Model) {
	add := func(other model.Model) {
		if other.N.Check() == nil && ObstacleOf(other, center) == NoObstacle {
			list = append(list, other)
		}
	}
	add(mended(m, center, Given{Extents: true}))
	add(mended(m, center, Given{Box: true}))
	if list == nil {
		add(mended(m, center, Given{}))
	}
	return list
}

// mended aims at the paper's window of validity, which lies well inside the edge.
func mended(m model.Model, center string, given Given) model.Model {
	windowBox, windowSpacing := Window(m.MH)
	spacing := min(windowSpacing, 0.95*GreatestSpacing(m.MH, center))
	box := max(DefaultBox, math.Ceil(windowBox-1e-9))
	switch {
	case given.Extents && (given.Box || given.Spacing):
		return m
	case given.Extents:
		least, greatest := spacings(m.N, m.MH, center)
		// Where there is little room, the middle is safest.
		room := math.Sqrt(greatest / least)
		a := min(box/float64(slices.Min(m.N[:])), spacing)
		a = min(max(a, least*min(1.15, room)), greatest/min(1.05, room))
		m.A = threeDigits(a*float64(m.N[0])) / float64(m.N[0])
		return m
	case given.Spacing:
		m.N = cubeFrom(max(windowBox, 1.3*LeastBox(m.MH)) / m.A)
		return m
	case given.Box:
		box = m.ML()
		m.N = cubeFrom(box / spacing)
	default:
		m.N = cubeFrom(max(box/spacing, DefaultExtent))
	}
	m.A = box / float64(m.N[0])
	return m
}

// cubeFrom is the smallest cube whose even extent is at least x, and at least 8.
func cubeFrom(x float64) model.Extents {
	n := max(2*int(math.Ceil(x/2-1e-9)), leastExtent+2)
	return model.Extents{n, n, n}
}

// threeDigits gives the number that a user would get by typing x's first three digits.
func threeDigits(x float64) float64 {
	scale := math.Pow(10, max(0, 2-math.Floor(math.Log10(x))))
	return math.Round(x*scale) / scale
}
