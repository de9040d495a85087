// Package solving tests the methods' results through the built command.
package solving

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

func TestMain(m *testing.M) { e2e.Main(m) }

func solved(t *testing.T, line string) run.Result {
	t.Helper()
	return e2e.Solve(t, t.TempDir(), line)
}

// ended runs a solve that must end with an exit code.
func ended(t *testing.T, dir, line string, code int, phrases ...string) run.Result {
	t.Helper()
	return e2e.Decode[run.Result](t, e2e.Run(t, dir, line+" --json").Expect(t, code, phrases...))
}

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

func is(t *testing.T, result run.Result, kind theory.Kind, negativeModes int) {
	t.Helper()
	if result.Kind != kind || result.NegativeModes == nil || *result.NegativeModes != negativeModes {
		t.Errorf("found %s with ω² = %.6f, want %s with %d negative modes", result.Kind, result.Omega2, kind, negativeModes)
	}
}

func warns(t *testing.T, result run.Result, phrase string) {
	t.Helper()
	if !strings.Contains(strings.Join(result.Warnings, "\n"), phrase) {
		t.Errorf("no warning has %q: %q", phrase, result.Warnings)
	}
}

// table reads the rows of a TSV file that follow its header.
func table(t *testing.T, path ...string) (rows [][]float64) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		var row []float64
		for word := range strings.FieldsSeq(line) {
			number, err := strconv.ParseFloat(word, 64)
			if err != nil {
				t.Fatal(err)
			}
			row = append(row, number)
		}
		rows = append(rows, row)
	}
	return rows
}
