package toolbox

import (
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

type drawing struct {
	File, Figure string
	Figures      []string
	Position     int
}

func plot(t *testing.T, dir, line string) drawing {
	t.Helper()
	return e2e.Decode[drawing](t, e2e.Run(t, dir, "plot --json --force "+line).Expect(t, 0))
}

func wantPlot(t *testing.T, dir, line, original string) {
	t.Helper()
	if read(t, dir, plot(t, dir, line).File) != read(t, dir, original) {
		t.Errorf("plot %s differs from %s", line, original)
	}
}

func TestPlotRedrawsARunsFigures(t *testing.T) {
	dir := t.TempDir()
	e2e.Solve(t, dir, "--n=8x10x12 --ml=4 --modes=0 --out=run")
	e2e.Solve(t, dir, "path run --out=path")
	wantPlot(t, dir, "run", "run/profile.png")
	wantPlot(t, dir, "path", "path/barrier.png")
	wantPlot(t, dir, "path/path.tsv --format=svg", "path/barrier.svg")
	if made := plot(t, dir, "run/history.tsv --out=h.PDF"); made.Figure != "history" || !strings.HasPrefix(read(t, dir, "h.PDF"), "%PDF") {
		t.Errorf("drew %+v", made)
	}
	const header = "iteration\tenergy\ts_hat\tmax_residual\tseconds\n"
	write(t, dir, "live.tsv", header+"1\t3\t1\t1\t0\n2\t3")
	plot(t, dir, "live.tsv")
	write(t, dir, "comma.tsv", header+"1\t3,500\t1\t1\t0\n")
	write(t, dir, "renamed.csv", "iteration,E,s_hat,max_residual\n1,3,1,1\n")
	write(t, dir, "path/path.csv", "\ufeffMy barrier;\r\n;\r\n"+strings.NewReplacer("\t", ";", ".", ",", "\n", "\r\n").Replace(read(t, dir, "path/path.tsv")))
	wantPlot(t, dir, "path/path.csv --format=svg", "path/barrier.svg")
	small := plot(t, dir, "run --figure=radial --width=3.4in --height=300pt --no-title --format=svg")
	if !strings.Contains(read(t, dir, small.File), `width="244.8pt" height="300pt"`) {
		t.Errorf("%s has another size", small.File)
	}
	for line, cause := range map[string]string{
		"renamed.csv": "lacks energy", "run --figure=mode": "no negative mode", "run --width=8.6": "such as 8.6cm", "run --width=2cm": "legible",
		"comma.tsv": "line 2", "run --position=12": "from 0 to 11", "run --figure=barrier": "profile, history",
		"run --out=f.jpg": ".png", "run --out=f.png --format=pdf": "disagree", "live.tsv --plane=xz": "only to the profile", ".": "nothing to draw",
	} {
		e2e.Run(t, dir, "plot --force "+line).Expect(t, 2, cause)
	}
}

func TestPlotDrawsTheNegativeMode(t *testing.T) {
	dir := t.TempDir()
	e2e.Solve(t, dir, "--n=8 --ml=4 --out=run")
	made := plot(t, dir, "run --figure=mode --plane=xz --format=svg")
	if got := strings.Join(made.Figures, " "); got != "profile history radial mode" || made.Position != 4 {
		t.Errorf("drew %+v", made)
	}
}

func TestPlotFindsAMovedCore(t *testing.T) {
	testenv.Long(t)
	dir, _ := solved(t, "--modes=0")
	e2e.Run(t, dir, "convert run f.npz").Expect(t, 0)
	python(t, dir, "alter.py", "numpy")
	for plane, want := range map[string]int{"yz": 6 + 3, "xz": 8 + 5, "xy": 10 - 7} {
		if got := plot(t, dir, "moved.npz --format=svg --plane="+plane).Position; got != want {
			t.Errorf("the plane %s is at %d, want %d", plane, got, want)
		}
	}
}

func TestPlotRedrawsAScansFigures(t *testing.T) {
	dir := t.TempDir()
	e2e.Run(t, dir, "scan --n=8:14:2 --ml=4,4.4,4.8 --modes=0 --threads=1 --out=scan").Expect(t, 0)
	wantPlot(t, dir, "scan --format=svg", "scan/spacing.svg")
	wantPlot(t, dir, "scan/result.json --figure=volume --format=svg", "scan/volume.svg")
	wantPlot(t, dir, "scan/continuum.tsv --format=svg", "scan/volume.svg")
	write(t, dir, "alone.tsv", read(t, dir, "scan/points.tsv"))
	e2e.Run(t, dir, "plot alone.tsv").Expect(t, 2, "result.json")
	write(t, dir, "cut.json", read(t, dir, "scan/result.json")[:100])
	e2e.Run(t, dir, "plot cut.json").Expect(t, 2, "damaged")

	e2e.Run(t, dir, "radial --out=radial").Expect(t, 0)
	wantPlot(t, dir, "radial --format=svg", "radial/radial.svg")
	e2e.Run(t, dir, "radial --mh=125.2GeV,50GeV --out=list").Expect(t, 0)
	wantPlot(t, dir, "list --format=svg", "list/masses.svg")
}

func TestPlotRedrawsThePapersFigures(t *testing.T) {
	testenv.Long(t)
	dir := t.TempDir()
	e2e.Run(t, dir, "paper --out=paper").Expect(t, 0)
	wantPlot(t, dir, "paper", "paper/figure2.png")
	wantPlot(t, dir, "paper --figure=figure1", "paper/figure1.png")
}
