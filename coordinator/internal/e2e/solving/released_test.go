package solving

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/scan"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// A released program wrote testdata/version1, and was stopped midway unless a name says otherwise. Never write them again.
func released(t *testing.T) string {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "version1"))); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestReleasedRunsResume(t *testing.T) {
	for _, name := range []string{"modes", "descent"} {
		dir := released(t)
		resumed, fresh := e2e.Solve(t, dir, "resume "+name), e2e.Solve(t, dir, "--config="+name+"/params.toml")
		within(t, name+": E", resumed.Energy, fresh.Energy, 1e-10)
		within(t, name+": ω²", resumed.Omega2[0], fresh.Omega2[0], 1e-5)
		is(t, resumed, theory.Sphaleron, 1)
		if rows := len(table(t, dir, name, "history.tsv")); rows != resumed.Iterations || len(resumed.Warnings) != len(fresh.Warnings) {
			t.Errorf("%s: %d rows for %d iterations, and the warnings %q", name, rows, resumed.Iterations, resumed.Warnings)
		}
	}
}

func TestReleasedScanResumes(t *testing.T) {
	dir := released(t)
	resumed := e2e.Decode[scan.Result](t, e2e.Run(t, dir, "resume scan --json").Expect(t, 0))
	fresh := e2e.Decode[scan.Result](t, e2e.Run(t, dir, "scan --config=scan/params.toml --json").Expect(t, 0))
	within(t, "the continuum limit", resumed.Continuum[0].Energy, fresh.Continuum[0].Energy, 1e-9)
}

func TestReleasedResultsOpen(t *testing.T) {
	dir := released(t)
	rough := ended(t, dir, "resume finished", 0, "has ended")
	within(t, "the radial E", *rough.RadialEnergy, 3.6416837, 1e-7)
	within(t, "E of the .npz", ended(t, dir, "inspect field.npz", 0).Energy, rough.Energy, 1e-12)
	e2e.Run(t, dir, "plot finished --figure=history").Expect(t, 0)
	e2e.Run(t, dir, "scan --config=finished/params.toml --n=8:12").Expect(t, 0)
	fresh := solved(t, "--n=6 --ml=3.6")
	for _, line := range []string{"--start=field.npz", "resume finished --tol=1e-14"} {
		polished := e2e.Solve(t, dir, line)
		within(t, line+": E", polished.Energy, fresh.Energy, 1e-10)
		is(t, polished, theory.Sphaleron, 1)
	}
	if points := e2e.Decode[scan.Result](t, e2e.Run(t, dir, "resume finished-scan --json").Expect(t, 0)).Points; len(points) != 3 {
		t.Errorf("the scan has %d points, want 3", len(points))
	}
}
