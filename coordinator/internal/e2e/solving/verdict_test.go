package solving

import (
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

func TestTheHeadlineAndRequireGoByTheIndex(t *testing.T) {
	dir := t.TempDir()
	for _, step := range []struct {
		line     string
		code     int
		headline string
	}{
		{"--n=8 --ml=4 --require=sphaleron --out=one", 0, "Found the electroweak sphaleron."},
		{"resume one --require=deformed-sphaleron", 3, "Not what --require=deformed-sphaleron asks for"},
		{"--config=one/params.toml", 3, "Not what --require"},
		{"resume one", 3, "Not what --require"},
		{"resume one --require=none", 0, "Found the electroweak sphaleron."},
		{"path one --require=pure-gauge", 3, "Not what --require"},
		{"--n=8 --ml=3 --descend=false --out=six", 0, "with 6 negative modes"},
		{"resume six --require=sphaleron", 3, "with 6 negative modes"},
		{"--n=8 --ml=4 --modes=0", 0, "were not counted"},
		{"--n=8 --ml=4 --modes=0 --require=sphaleron", 2, ""},
	} {
		headline, _, _ := strings.Cut(e2e.Run(t, dir, step.line).Expect(t, step.code).Stdout, "\n")
		if !strings.Contains(headline, step.headline) {
			t.Errorf("%s says %q, without %q", step.line, headline, step.headline)
		}
	}
}

func TestTheContinuumStandsBesideTheLattice(t *testing.T) {
	near := solved(t, "--n=12 --ml=5 --modes=0")
	within(t, "the radial E", *near.RadialEnergy, 3.6416837, 1e-7)
	within(t, "B", near.BFactor, 3.6046343013/2, 1e-9)
	within(t, "E in GeV", near.EnergyGeV, 8542.2, 0.1)
	if len(near.Warnings) > 0 {
		t.Errorf("it warns: %q", near.Warnings)
	}
	warns(t, solved(t, "--mh=inf --n=20 --modes=0"), "9.70% below the continuum's 5.0707")
}

func TestResumeGoesOnToATighterCriterion(t *testing.T) {
	dir := t.TempDir()
	e2e.Solve(t, dir, "--n=12 --ml=5 --tol=1e-2 --modes=0 --out=run")
	e2e.Run(t, dir, "resume run --tol=1e-14 --time-limit=1ns").Expect(t, 75)
	within(t, "E", e2e.Solve(t, dir, "resume run").Energy, 3.6046343013, 1e-10)
	e2e.Solve(t, dir, "--n=8 --ml=4 --tol=1e-30 --max-residual=0.1 --modes=0 --out=residual")
	within(t, "the residual", e2e.Solve(t, dir, "resume residual --max-residual=1e-8").MaxResidual, 0, 1e-8)
}

func TestResumeTightensARunAtAnyStage(t *testing.T) {
	testenv.Long(t)
	dir := t.TempDir()
	e2e.Solve(t, dir, "--n=8 --ml=4 --tol=1e-2 --modes=0 --out=rough")
	want := e2e.Solve(t, dir, "path rough")
	// Each resume takes one step, so these stop in the search for modes and in the flow.
	for _, steps := range []int{4, 20} {
		e2e.Run(t, dir, "path rough --tol=1e-3 --time-limit=1ns --out=path --force").Expect(t, 75)
		for range steps {
			e2e.Run(t, dir, "resume path --time-limit=1ns").Expect(t, 75)
		}
		got := e2e.Solve(t, dir, "resume path --tol=1e-14")
		within(t, "E", got.Energy, want.Energy, 1e-10)
		within(t, "ΔN_CS", *got.DeltaNCS, *want.DeltaNCS, 1e-4)
	}
}

func TestAStalledRunTakesALooserCriterion(t *testing.T) {
	dir := t.TempDir()
	ended(t, dir, "--n=8 --ml=4 --tol=1e-300 --stall=2 --out=run", 3)
	ended(t, dir, "resume run --tol=1e-200", 3, "It stalled")
	is(t, e2e.Solve(t, dir, "resume run --tol=1e-14"), "sphaleron", 1)
	ended(t, dir, "resume run --max-residual=1e-30", 0, "one criterion suffices")
	if text := e2e.Run(t, dir, "resume run --tol=1e-300 --max-residual=1").Expect(t, 0).Stdout; strings.Contains(text, "below --tol") {
		t.Error(text)
	}
}

func TestARandomStartSaysWhatItIsFor(t *testing.T) {
	e2e.Run(t, t.TempDir(), "--start=random --dry-run").Expect(t, 0, "hardly ever leads to the sphaleron")
}
