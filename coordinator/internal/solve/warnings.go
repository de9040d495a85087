package solve

import (
	"fmt"
	"math"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

// Window returns the paper's least M_W·L and greatest aM_W. It gives them for M_H/M_W = ∞, 1
// and 0.75; between those they are linear in M_W/M_H, and below them M_H·L stays fixed.
func Window(r model.Mass) (leastML, greatestA float64) {
	switch x := 1 / float64(r); {
	case x <= 1:
		return 2.5 + 1.3*x, 0.40 + 0.20*x
	case x <= 4.0/3:
		return 3.8 + 0.6*(x-1), 0.60 + 0.15*(x-1)
	default:
		return 3 * x, 0.65
	}
}

// ModelWarnings tell where the parameters alone put a result in doubt.
func ModelWarnings(m model.Model) (warnings []string) {
	const slack = 1 + 1e-9
	leastML, greatestA := Window(m.MH)
	if side := m.A * float64(slices.Min(m.N[:])); side*slack < leastML {
		warnings = append(warnings, fmt.Sprintf("The box M_W·L = %.4g is below the paper's window of validity (from %.3g at this M_H), and may be too small to hold a sphaleron; raise --ml.", side, leastML))
	}
	if m.A > greatestA*slack {
		warnings = append(warnings, fmt.Sprintf("The spacing aM_W = %.4g is above the paper's window of validity (up to %.3g at this M_H), so lattice artefacts are large; raise --n.", m.A, greatestA))
	}
	if aMH := m.A * float64(m.MH); !m.Frozen() && aMH > slack {
		warnings = append(warnings, fmt.Sprintf("The lattice is too coarse for M_H: aM_H = %.3g is above 1, so the Higgs field's core is not resolved; raise --n.", aMH))
	}
	return warnings
}

// MassWarnings point out a ratio M_H/M_W that looks like the Higgs boson's mass without its unit.
func MassWarnings(r model.Mass) []string {
	gev, inGeV := r.InGeV()
	if inGeV || r < 110 || r > 140 {
		return nil
	}
	return []string{fmt.Sprintf("--mh=%v is the ratio M_H/M_W, so M_H = %.0f GeV. You probably meant --mh=%[1]vGeV.", r, gev)}
}

const randomStart = "A random start hardly ever leads to the sphaleron, but to the vacuum or to other saddle points. " +
	"It is good for exploring those with many values of --seed, and for --method=cooling. For the sphaleron, drop --start."

// Warnings tell what is known to be doubtful before the first step.
func (s Spec) Warnings() []string {
	warnings := slices.Concat(MassWarnings(s.Model.MH), ModelWarnings(s.Model))
	if s.Start == FromRandom && s.Method != Cooling {
		warnings = append(warnings, randomStart)
	}
	return warnings
}

// SkippedDescent warns of a symmetric sphaleron near or above the split that has no certificate.
const SkippedDescent = "At this M_H a deformed sphaleron may lie below this one; --modes=0 skips the descent that finds it."

// convexVacuum is about the aM_H above which even the vacuum violates the condition for convexity.
const convexVacuum = 2

// Warnings tell what a reader of the result must know, beyond those of its Spec.
func (m *Machine) Warnings() []string {
	warnings := slices.Clone(m.Notes)
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	if m.Violations > 0 {
		mend := "a finer lattice or --precool"
		if m.Spec.Precool > 0 || m.Spec.Model.A*float64(m.Spec.Model.MH) > convexVacuum {
			mend = "a finer lattice"
		}
		warn("The paper's condition for Ŝ to be convex in ρ was violated in %d scalar updates; %s avoids that.", m.Violations, mend)
	}
	if !m.Finished() {
		return warnings
	}
	_, greatestA := Window(m.Spec.Model.MH)
	switch asked := m.Spec.Start == FromPureGauge; {
	case m.Ending == ByStall && m.Spec.Model.A > greatestA && m.Spec.Start == FromAnsatz && m.Spec.Center == Centers[0]:
		warn("On so coarse a lattice there may be no solution at a cube's centre; raise --n, or try --center=link --descend=false.")
	case m.Spec.Method == Cooling || !m.Ending.Converged():
	case m.Kind == Other && m.Totals.SHat > NearSolutionSHat:
		warn("At Ŝ = %.1e the field is too far from a solution to tell its kind; use a tighter criterion.", m.Totals.SHat)
	case m.Kind == Vacuum:
		warn("The field slid into the vacuum: this is no saddle point. Try another start or a larger box.")
	case m.Kind == PureGauge && m.Spec.Start == FromAnsatz:
		warn("The Higgs field vanished: this is a pure-gauge solution of a small box, not the electroweak sphaleron. Raise --ml.")
	case m.Kind == PureGauge && !asked:
		warn("The Higgs field is zero: this is a pure-gauge solution, not the electroweak sphaleron. For that, use --start=ansatz.")
	case m.Kind != PureGauge && asked:
		warn("This is not the pure-gauge solution that was asked for.")
	case m.Kind == Other:
		warn("This solves the equations of motion, but is not the electroweak sphaleron.")
	case m.Kind == Sphaleron && math.Abs(m.Handedness) > handed:
		warn("At Ŝ = %.1e the field is too rough to tell the symmetric sphaleron from the deformed one; use a tighter criterion.", m.Totals.SHat)
	case m.Kind == DeformedSphaleron && m.Spec.Model.MH < deformingMass:
		warn("In infinite volume the sphaleron is symmetric at this M_H, so the deformation comes from the box or the spacing; raise --ml and --n.")
	}
	certificate := m.Certificate
	if certificate == nil {
		if m.Spec.Method == Newton && m.Kind == Sphaleron && m.Spec.Model.MH > deformingMass {
			warn(SkippedDescent)
		}
		return warnings
	}
	switch {
	case m.Refusal != "":
		warn("This solution has %d negative modes. It was kept, because the descent along the extra ones %s.", certificate.Negative, m.Refusal)
	case certificate.Negative > 0 && m.Spec.Method == Cooling:
		warn("Cooling came to rest on a saddle point with %d negative modes, not in a minimum.", certificate.Negative)
	case certificate.Negative > 1:
		warn("This solution has %d negative modes, so it is not the lowest pass between two vacua.", certificate.Negative)
	case certificate.Negative == 0 && m.Kind != Vacuum && m.Spec.Method != Cooling:
		warn("This solution has no negative mode: it is a local minimum, not a saddle point.")
	}
	// An error of the field shifts the flat modes in first order.
	if doubt := math.Sqrt(m.Totals.SHat); doubt > -negativeOmega2 && m.Kind != Vacuum {
		warn("At Ŝ = %.1e the eigenvalues may be off by %.0e, too much to be sure of their count; polish the field with --method=newton --start=FILE.", m.Totals.SHat, doubt)
	}
	return warnings
}
