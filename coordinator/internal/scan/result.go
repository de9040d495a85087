package scan

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/internal/fit"
	"github.com/sphaleron-lattice/sphaleron/internal/radial"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// Result is a scan's result.json. Users' scripts rely on its keys.
type Result struct {
	Points         []Point `json:"points"`
	Continuum      []Box   `json:"continuum"`
	InfiniteVolume []Limit `json:"infinite_volume"`
	// Radial is for comparison only.
	Radial []radial.Solution `json:"radial"`
	// Lattices is how many were planned.
	Lattices int      `json:"lattices"`
	ExitCode int      `json:"exit_code"`
	Warnings []string `json:"warnings"`
}

// Box is the continuum limit in one box.
type Box struct {
	fit.Continuum
	// Kind is that of the finest lattice used.
	Kind theory.Kind `json:"kind,omitempty"`
	// Omega2 is the negative mode's, if enough lattices have a certificate.
	Omega2 *fit.Estimate `json:"omega2,omitempty"`
}

// Limit is the infinite-volume limit at one mass.
type Limit struct {
	fit.InfiniteVolume
	ErrorTeV float64 `json:"error_tev"`
	theory.Units
	// Omega2 is the negative mode's, if enough boxes have it.
	Omega2 *fit.Estimate `json:"omega2,omitempty"`
}

func newLimit(v fit.InfiniteVolume) Limit {
	return Limit{InfiniteVolume: v, ErrorTeV: v.Error * theory.TeV, Units: theory.Default.Units(v.Energy)}
}

// AddUnits supplies the forms of the energies that an earlier version did not store.
func (r *Result) AddUnits() {
	for i := range r.Points {
		r.Points[i].Units = theory.Default.Units(r.Points[i].Energy)
	}
	for i := range r.InfiniteVolume {
		r.InfiniteVolume[i].Units = theory.Default.Units(r.InfiniteVolume[i].Energy)
	}
}

func newResult(lattices int) *Result {
	return &Result{Points: []Point{}, Continuum: []Box{}, InfiniteVolume: []Limit{}, Radial: []radial.Solution{}, Lattices: lattices, Warnings: []string{}}
}

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

var numbers = regexp.MustCompile(`\d[\d.e+-]*`)

// condense keeps the first of each set of sentences that differ only in their numbers.
func condense(sentences []string) []string {
	kept := []string{}
	patterns, counts := make([]string, len(sentences)), map[string]int{}
	for i, sentence := range sentences {
		patterns[i] = numbers.ReplaceAllString(sentence, "")
		counts[patterns[i]]++
	}
	for i, sentence := range sentences {
		switch count := counts[patterns[i]]; {
		case count == 1:
			kept = append(kept, sentence)
		case count > 1:
			kept = append(kept, fmt.Sprintf("%s (And %d more like this.)", sentence, count-1))
		}
		delete(counts, patterns[i])
	}
	return kept
}

func (r *Result) masses() (masses []theory.Mass) {
	for _, p := range r.Points {
		masses = append(masses, p.MH)
	}
	return slices.Compact(masses)
}

func filter[T any](list []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(list), func(item T) bool { return !keep(item) })
}

func find[T any](list []T, match func(T) bool) *T {
	if i := slices.IndexFunc(list, match); i >= 0 {
		return &list[i]
	}
	return nil
}

// usedAt lists a mass's points that are not left out, by box and then size.
func (r *Result) usedAt(mh theory.Mass) []Point {
	return filter(r.Points, func(p Point) bool { return p.MH == mh && p.LeftOut == "" })
}

func (r *Result) boxesAt(mh theory.Mass) []Box {
	return filter(r.Continuum, func(b Box) bool { return b.MH == mh })
}

// BoxAt is nil if the box has no continuum limit.
func (r *Result) BoxAt(mh theory.Mass, ml float64) *Box {
	return find(r.Continuum, func(b Box) bool { return b.MH == mh && b.ML == ml })
}

// LimitAt is nil if the mass has no infinite-volume limit.
func (r *Result) LimitAt(mh theory.Mass) *Limit {
	return find(r.InfiniteVolume, func(l Limit) bool { return l.MH == mh })
}

// RadialAt is nil if the radial solver failed at the mass.
func (r *Result) RadialAt(mh theory.Mass) *radial.Solution {
	return find(r.Radial, func(s radial.Solution) bool { return s.MH == mh })
}

// PointAt is nil if the lattice has no result.
func (r *Result) PointAt(mh theory.Mass, ml float64, n int) *Point {
	return find(r.Points, func(p Point) bool { return p.MH == mh && p.ML == ml && p.N[0] == n })
}

func (p Point) box() float64 { return p.ML }

// Outcome is how the command should end.
func (r *Result) Outcome() (exitCode int, warnings []string) { return r.ExitCode, r.Warnings }
