// Package toolbox tests the commands around a solve: files in and out, parameter files, help and installation.
package toolbox

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
)

func TestMain(m *testing.M) { e2e.Main(m) }

const lattice = " --n=12x16x20 --ml=5"

// solved returns a new folder with a finished run in run/.
func solved(t *testing.T, flags string) (string, run.Result) {
	t.Helper()
	dir := t.TempDir()
	return dir, e2e.Solve(t, dir, "--out=run --threads=1 "+flags+lattice)
}

type inspection struct {
	Format          string
	N               [3]int
	Energy          *float64
	SHat            float64 `json:"s_hat"`
	Plaquette       float64
	HasNegativeMode bool   `json:"has_negative_mode"`
	FieldChecksum   string `json:"field_checksum"`
	Run             struct {
		Finished bool
		Kind     string
	}
}

func inspect(t *testing.T, dir, line string) inspection {
	t.Helper()
	return e2e.Decode[inspection](t, e2e.Run(t, dir, "inspect --json "+line).Expect(t, 0))
}

func python(t *testing.T, dir, script string, modules ...string) e2e.Outcome {
	t.Helper()
	script, err := filepath.Abs(filepath.Join("testdata", script))
	must(t, err)
	return e2e.Exec(t, dir, e2e.Python(t, modules...), script).Expect(t, 0)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v within %g", what, got, want, tolerance)
	}
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	must(t, err)
	return string(data)
}

func write(t *testing.T, dir, name, content string) {
	t.Helper()
	must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
}

// wantOnly also sees hidden drafts.
func wantOnly(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if !slices.Equal(names, want) {
		t.Errorf("the folder holds %q, want %q", names, want)
	}
}
