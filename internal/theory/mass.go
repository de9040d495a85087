package theory

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Limits of a finite M_H/M_W, within which the couplings keep their digits.
const (
	minMass = 1e-3
	maxMass = 1e4
)

// Mass is the ratio M_H/M_W, which may be infinite.
type Mass float64

// ParseMass reads a ratio, "inf", or a mass such as "125.2GeV".
func ParseMass(text string) (Mass, error) {
	number, inGeV := strings.CutSuffix(strings.ToLower(strings.TrimSpace(text)), "gev")
	ratio, err := strconv.ParseFloat(strings.TrimSpace(strings.Replace(number, "∞", "inf", 1)), 64)
	if err != nil || math.IsNaN(ratio) {
		return 0, fmt.Errorf("%q is not a Higgs mass; write M_H/M_W (such as 0.75), inf, or a mass such as 125.2GeV", text)
	}
	if inGeV {
		ratio /= wMassGeV
	}
	return Mass(ratio), Mass(ratio).Check()
}

// Check reports why the model is not defined for this mass.
func (r Mass) Check() error {
	if r.Infinite() || (r >= minMass && r <= maxMass) {
		return nil
	}
	return fmt.Errorf("M_H/M_W = %v is out of range; use a positive ratio from %g to %g, or inf", r, minMass, maxMass)
}

// Infinite reports whether M_H = ∞.
func (r Mass) Infinite() bool { return math.IsInf(float64(r), 1) }

// InGeV returns M_H in GeV, and whether it was given so: then it is a round number, and the ratio is not.
func (r Mass) InGeV() (gev float64, given bool) {
	gev = float64(r) * wMassGeV
	return gev, isRound(gev) && !isRound(float64(r))
}

// isRound reports whether x has at most seven digits, but for rounding.
func isRound(x float64) bool {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 7, 64), 64)
	return math.Abs(short-x) <= 1e-11*x
}

// String is the shortest form from which ParseMass recovers r.
func (r Mass) String() string { return r.format(-1) }

// Short is String to five digits, for names and messages.
func (r Mass) Short() string { return r.format(5) }

func (r Mass) format(digits int) string {
	if r.Infinite() {
		return "inf"
	}
	return strconv.FormatFloat(float64(r), 'g', digits, 64)
}

// MarshalJSON writes a number, or "inf", for which JSON has no number.
func (r Mass) MarshalJSON() ([]byte, error) {
	if r.Infinite() {
		return []byte(`"inf"`), nil
	}
	return json.Marshal(float64(r))
}

// UnmarshalJSON reads what MarshalJSON writes.
func (r *Mass) UnmarshalJSON(data []byte) error {
	if string(data) == `"inf"` {
		*r = Mass(math.Inf(1))
		return nil
	}
	return json.Unmarshal(data, (*float64)(r))
}
