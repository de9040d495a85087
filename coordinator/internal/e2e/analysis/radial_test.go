package analysis

import (
	"path/filepath"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
)

func TestRadial(t *testing.T) {
	type document struct {
		Kind          string
		Energy, Split float64
		Symmetric     float64 `json:"symmetric_energy"`
	}
	dir := t.TempDir()
	for mh, want := range map[string]float64{"0.75": 3.5354701, "1": 3.6416837, "125.2GeV": 3.8326272, "10": 4.7804674} {
		got := succeed[document](t, dir, "radial --mh="+mh)
		near(t, "E at "+mh, got.Energy, want, 2e-7)
		if got.Kind != "sphaleron" {
			t.Errorf("the kind at %s is %q", mh, got.Kind)
		}
	}
	frozen := succeed[document](t, dir, "radial --mh=inf --out=frozen")
	near(t, "the deformed E", frozen.Energy, 5.0707, 5e-5)
	near(t, "the symmetric E", frozen.Symmetric, 5.41, 5e-3)
	near(t, "the split", frozen.Split, 12, 0.1)
	if frozen.Kind != "deformed-sphaleron" || len(table(t, dir, "frozen", "radial.tsv")) < 50 {
		t.Errorf("want a deformed sphaleron with its profile: %+v", frozen)
	}
	expectFigures(t, filepath.Join(dir, "frozen"), "radial")
	e2e.Run(t, dir, "radial --out=frozen").Expect(t, exit.BadInput, "--force")
	e2e.Run(t, dir, "radial --mh=-1").Expect(t, exit.BadInput, "out of range")
}

func TestRadialTakesLists(t *testing.T) {
	type point struct {
		Energy, Split float64
		B             float64 `json:"b_factor"`
	}
	dir := t.TempDir()
	points := succeed[struct{ Points []point }](t, dir, "radial --mh=0.5:1:0.25,inf --out=list").Points
	if len(points) != 4 || points[2] != succeed[point](t, dir, "radial") {
		t.Fatalf("the points are %+v", points)
	}
	near(t, "B", points[1].B, 3.5354701/2, 1e-7)
	expectFigures(t, filepath.Join(dir, "list"), "masses")
}
