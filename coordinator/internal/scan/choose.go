package scan

import (
	"math"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

const (
	// lightestChosen takes lattices up to about 150³.
	lightestChosen = 0.2
	// Below lightHiggs the boxes grow as 1/M_H.
	lightHiggs = 0.75
	// leastSize is the smallest lattice on which the paper finds a sphaleron.
	leastSize = 8
)

// A choice is the boxes and spacings that suit a mass. docs/results.md has the accuracy that they reach.
type choice struct {
	boxes            []float64
	coarsest, finest float64
	sizes            int
}

// choiceFor trades volume for resolution as the core shrinks with M_H.
func choiceFor(mh theory.Mass, deformed bool) choice {
	switch {
	case deformed:
		return choice{[]float64{5, 6, 7}, 0.18, 0.085, 5}
	case mh > 5:
		return choice{[]float64{6, 7, 8}, 0.17, 0.09, 5}
	case mh > 2:
		return choice{[]float64{8, 9.5, 11}, 0.24, 0.135, 5}
	case mh >= lightHiggs:
		return choice{[]float64{10, 12, 14}, 0.4, 0.21, 5}
	}
	growth := lightHiggs / float64(mh)
	// The core grows too, but only slowly.
	coarser := min(math.Sqrt(growth), 1.55)
	return choice{[]float64{math.Round(10 * growth), math.Round(12 * growth), math.Round(14 * growth)}, 0.4 * coarser, 0.21 * coarser, 5}
}

// sizesFor spreads the sizes evenly between the two spacings.
func (c choice) sizesFor(ml float64) []int {
	first := max(ml/c.coarsest, leastSize)
	step := max((ml/c.finest-first)/float64(c.sizes-1), 2)
	sizes := make([]int, c.sizes)
	for i := range sizes {
		sizes[i] = nearestEven(first + float64(i)*step)
	}
	return sizes
}

// boxesFor shrinks the boxes where the smallest of the given sizes would be too coarse in them.
func (c choice) boxesFor(mh theory.Mass, sizes []int) ([]float64, error) {
	if len(sizes) == 0 {
		return c.boxes, nil
	}
	// Beyond this spacing there may be no solution at a cube's centre, though the paper's window goes on.
	const solvable = 0.6
	// The boxes should span a fifth of the largest, and must span a tenth.
	const wide, narrow = 0.8, 0.9
	window := theory.Theory{MH: mh}.Validity()
	leastML, greatestA := window.LeastBox, min(window.GreatestSpacing, solvable)
	largest, boxes := float64(slices.Min(sizes))*greatestA, c.boxes
	if narrow*largest < leastML {
		return nil, fault.BadInputf("at M_H/M_W = %s, N = %d is too coarse for any box that holds a sphaleron; use --n from %d up, or give --ml yourself",
			mh.Short(), slices.Min(sizes), evenFrom(leastML/narrow/greatestA))
	}
	if largest < slices.Max(boxes) {
		least := max(wide*largest, math.Ceil(Rounded(100*leastML))/100)
		boxes = nil
		for _, ml := range []float64{least, (least + largest) / 2, largest} {
			boxes = append(boxes, math.Floor(Rounded(100*ml))/100)
		}
	}
	// Without a continuum limit, more boxes lead nowhere.
	if len(sizes) < certifiedPerBox {
		return []float64{min(c.boxes[0], slices.Max(boxes))}, nil
	}
	return boxes, nil
}

func nearestEven(x float64) int { return 2 * int(math.Round(x/2)) }

// evenFrom is the least even extent that is not below x.
func evenFrom(x float64) int { return 2 * int(math.Ceil(x/2)) }
