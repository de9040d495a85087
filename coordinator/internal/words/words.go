// Package words turns the values that the solver reports into sentences for people. It is the one place,
// besides the commands themselves, that knows which flag mends a finding or an error.
package words

import (
	"fmt"

	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// Describe names a model for people.
func Describe(m theory.Model) string {
	return fmt.Sprintf("N = %v, %s, M_W·L = %.6g, aM_W = %.6g", m.N, describeTheory(m.Theory), m.ML(), m.A)
}

// describeTheory names the angle and the flux only if they are not zero.
func describeTheory(t theory.Theory) string {
	text := DescribeMass(t.MH)
	if t.HasHypercharge() {
		text += fmt.Sprintf(", sin²θ_W = %.6g", t.Sin2Theta)
	}
	if t.HasFlux() {
		text += fmt.Sprintf(", flux %.0f", t.Flux)
	}
	return text
}

// DescribeMass gives the ratio, and the mass too if that is how it was given.
func DescribeMass(mh theory.Mass) string {
	if gev, given := mh.InGeV(); given {
		return fmt.Sprintf("M_H/M_W = %s (%.7g GeV)", mh.Short(), gev)
	}
	return "M_H/M_W = " + mh.Short()
}

// Count writes a number with its noun.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Deviation writes a relative difference.
func Deviation(share float64) string {
	if share < 0 {
		return fmt.Sprintf("%.2f%% below", -100*share)
	}
	return fmt.Sprintf("%.2f%% above", 100*share)
}
