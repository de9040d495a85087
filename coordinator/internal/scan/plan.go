package scan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
	"github.com/sphaleron-lattice/sphaleron/internal/radial"
	"github.com/sphaleron-lattice/sphaleron/internal/solve"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

const (
	// MaxLattices keeps a mistyped range from filling the disk with folders.
	MaxLattices = 2000
	// certifiedPerBox lattices suffice to take ω² to the continuum.
	certifiedPerBox = 3
)

// Request lists what to solve. Empty lists other than Masses are chosen to suit each mass.
type Request struct {
	Masses          []theory.Mass
	Sizes           []int
	Boxes, Spacings []float64
	// Modes is solve.Spec's, for every lattice; nil spends the certificates where they tell most.
	Modes *int
}

// Lattice is one solve of a scan. Jobs hold it, so its keys are for good.
type Lattice struct {
	// ML is the box as it was asked for, which N times the spacing may miss by rounding.
	ML   float64    `json:"ml"`
	Spec solve.Spec `json:"spec"`
	// KeepField leaves the solution in the lattice's folder.
	KeepField bool `json:"keep_field,omitempty"`
	// Refine starts from a coarser lattice's deformed sphaleron, which saves the descent.
	Refine bool `json:"refine,omitempty"`
	// attempt tells a second solve's folder from the first's.
	attempt string
}

// Cube is the default solve of n³ sites in the box M_W·L = ml.
func Cube(mh theory.Mass, ml float64, n int) Lattice {
	return Lattice{ML: ml, Spec: solve.Default(theory.Model{N: theory.Extents{n, n, n}, Theory: theory.Theory{MH: mh}, A: ml / float64(n)}, solve.Newton)}
}

func (l Lattice) size() int { return l.Spec.Model.N[0] }

// Check reports why lattices that were read from a file cannot be solved.
func Check(lattices []Lattice) error {
	if len(lattices) == 0 {
		return errors.New("it lists no lattice")
	}
	for _, l := range lattices {
		if err := l.Spec.Check(); err != nil {
			return err
		}
	}
	return nil
}

// Lattices lists the request's solves by mass, then box, then size.
func (r Request) Lattices() ([]Lattice, error) {
	if len(r.Sizes) > 0 && len(r.Boxes) > 0 && len(r.Spacings) > 0 {
		return nil, fault.BadInputf("any two of --n, --ml and --amw fix the third; drop one of them")
	}
	r.Masses, r.Sizes, r.Boxes, r.Spacings = distinct(r.Masses), distinct(r.Sizes), distinct(r.Boxes), distinct(r.Spacings)
	if r.leastCount() > MaxLattices {
		return nil, errTooMany
	}
	var all []Lattice
	for _, mh := range r.Masses {
		deformed, err := radial.Deformed(mh)
		if err != nil {
			return nil, err
		}
		lattices, err := r.latticesAt(mh, deformed)
		if err != nil {
			return nil, err
		}
		for box := range groups(lattices, func(l Lattice) float64 { return l.ML }) {
			for i := range box {
				if r.Modes != nil {
					box[i].Spec.Modes = *r.Modes
				} else if i >= certifiedPerBox {
					box[i].Spec.Modes = 0
				}
				box[i].Refine = deformed && (r.Modes == nil || *r.Modes != 0)
			}
		}
		all = append(all, lattices...)
		if len(all) > MaxLattices {
			return nil, errTooMany
		}
	}
	return all, nil
}

var errTooMany = fault.BadInputf("the lists make more than %d lattices; shorten them, or take larger steps", MaxLattices)

func distinct[T cmp.Ordered](list []T) []T { return slices.Compact(slices.Sorted(slices.Values(list))) }

// leastCount is how many lattices the lists make at least, or a number beyond MaxLattices. It builds none of them.
func (r Request) leastCount() int {
	if len(r.Sizes) > 0 && len(r.Spacings) > 0 {
		return len(r.Masses) * len(r.Sizes) * len(r.Spacings)
	}
	// The heaviest masses have the smallest boxes, in which most spacings share an extent.
	smallest, boxes := choiceFor(0, true), r.Boxes
	if len(boxes) == 0 {
		boxes = smallest.boxes
	}
	if len(r.Boxes) == 0 && len(r.Sizes) > 0 && len(r.Sizes) < certifiedPerBox {
		boxes = boxes[:1]
	}
	count := 0
	for i := 0; i < len(boxes) && count <= MaxLattices; i++ {
		count += len(r.Masses) * len(r.sizesFor(boxes[i], smallest))
	}
	return count
}

func (r Request) latticesAt(mh theory.Mass, deformed bool) ([]Lattice, error) {
	var lattices []Lattice
	if len(r.Sizes) > 0 && len(r.Spacings) > 0 {
		for _, n := range r.Sizes {
			for _, a := range r.Spacings {
				lattices = append(lattices, Cube(mh, Rounded(a*float64(n)), n))
			}
		}
	} else {
		suited, boxes := choiceFor(mh, deformed), r.Boxes
		if len(boxes) == 0 {
			if mh < lightestChosen {
				return nil, fault.BadInputf("at M_H/M_W = %s the Higgs field reaches so far that the boxes need M_W·L of about %.0f, and scan chooses them only from M_H/M_W = %v up; give --ml yourself",
					mh.Short(), suited.boxes[0], lightestChosen)
			}
			var err error
			if boxes, err = suited.boxesFor(mh, r.Sizes); err != nil {
				return nil, err
			}
		}
		for _, ml := range boxes {
			for _, n := range r.sizesFor(ml, suited) {
				lattices = append(lattices, Cube(mh, ml, n))
			}
		}
	}
	for _, l := range lattices {
		if err := l.Spec.Model.N.Check(); err != nil {
			return nil, fault.BadInputf("the box M_W·L = %g needs N = %d, but %w; or choose another --ml", l.ML, l.size(), err)
		}
	}
	slices.SortFunc(lattices, func(l, m Lattice) int { return cmp.Or(cmp.Compare(l.ML, m.ML), cmp.Compare(l.size(), m.size())) })
	return slices.Compact(lattices), nil
}

func (r Request) sizesFor(ml float64, suited choice) []int {
	switch {
	case len(r.Sizes) > 0:
		return r.Sizes
	case len(r.Spacings) == 0:
		return suited.sizesFor(ml)
	}
	var sizes []int
	for _, a := range r.Spacings {
		sizes = append(sizes, nearestEven(ml/a))
	}
	return slices.Compact(sizes)
}

// Rounded drops the last digits, so that 0.1 × 48 and 0.3 × 16 are one box.
func Rounded(x float64) float64 {
	x, _ = strconv.ParseFloat(fmt.Sprintf("%.12g", x), 64)
	return x
}
