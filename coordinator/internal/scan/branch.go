package scan

import (
	"fmt"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// crampedBelow times the paper's least box is where extra negative modes may set in as the spacing falls.
const crampedBelow = 1.1

// failure tells why a point is no sphaleron at all.
func (p Point) failure() string {
	switch {
	case !p.EndedBy.Converged():
		return fmt.Sprintf("it did not converge (%s)", p.EndedBy)
	case p.SHat > theory.NearSolutionSHat:
		return fmt.Sprintf("at Ŝ = %.1e it is too far from a solution", p.SHat)
	case !p.Kind.Electroweak():
		return fmt.Sprintf("its solution is of the kind %q, not a sphaleron", p.Kind)
	case p.NegativeModes != nil && *p.NegativeModes == 0:
		return "it has no negative mode"
	}
	return ""
}

func (p Point) sound() bool { return p.failure() == "" }

func (p Point) certified() bool { return p.sound() && p.NegativeModes != nil }

// lowest reports whether the point is known to have just one negative mode.
func (p Point) lowest() bool { return p.certified() && *p.NegativeModes == 1 }

// continuumKind is the lowest saddle's in infinite volume, on either side of the split.
func continuumKind(deformed bool) theory.Kind {
	if deformed {
		return theory.DeformedSphaleron
	}
	return theory.Sphaleron
}

func (l Lattice) cramped() bool {
	leastML := l.Spec.Model.Validity().LeastBox
	return !l.Refine && l.ML < crampedBelow*leastML
}

// inDoubt reports whether the lattice needs a certificate after all, given the points before it. Without
// one, Newton's method keeps its start's symmetry, and may so end on another branch than they did.
func (l Lattice) inDoubt(solved []Point) bool {
	certified := filter(solved, func(p Point) bool { return p.MH == l.Spec.Model.MH && p.ML == l.ML && p.certified() })
	if l.cramped() || len(certified) < certifiedPerBox {
		return true
	}
	finest := certified[len(certified)-certifiedPerBox:]
	return slices.ContainsFunc(finest, func(p Point) bool { return !p.lowest() || p.Kind != continuumKind(l.Refine) })
}

// keepOneBranch takes the points of one mass, and leaves one branch in each box.
func keepOneBranch(points []Point, deformed bool) {
	// Coarse lattices miss the deformed sphaleron, so one that finds it rules out the symmetric points of all boxes.
	found := deformed && slices.ContainsFunc(points, func(p Point) bool { return p.sound() && p.Kind == theory.DeformedSphaleron })
	for box := range groups(points, Point.box) {
		wanted := theory.DeformedSphaleron
		if !found {
			wanted = branchOf(box)
		}
		for i := range box {
			switch p := &box[i]; {
			case !p.sound():
			case p.Kind != wanted:
				p.LeftOut = fmt.Sprintf("it is a %s, and the fit follows the %s's branch", p.Kind, wanted)
			case deformed && p.certified() && !p.lowest():
				p.LeftOut = fmt.Sprintf("it has %d negative modes, so a lower saddle exists", *p.NegativeModes)
			}
		}
	}
}

// branchOf is the kind of a box's finest point, among those of which most is known.
func branchOf(box []Point) theory.Kind {
	for _, known := range []func(Point) bool{Point.lowest, Point.certified, Point.sound} {
		if voters := filter(box, known); len(voters) > 0 {
			return voters[len(voters)-1].Kind
		}
	}
	return theory.Sphaleron
}
