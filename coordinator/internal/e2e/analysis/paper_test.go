package analysis

import (
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/paper"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

func TestPaper(t *testing.T) {
	testenv.Long(t)
	dir := t.TempDir()
	e2e.Run(t, dir, "paper --out=table --workers=2 --time-limit=1ns").Expect(t, exit.Stopped)
	result := succeed[paper.Result](t, dir, "resume table --workers=1")
	if len(result.Points) != 48 || len(result.Continuum) != 16 || len(result.InfiniteVolume) != 3 || len(table(t, dir, "table", "table1.tsv")) != 16*7 {
		t.Fatalf("the table is not whole: %+v", result)
	}
	for _, row := range table(t, "testdata", "table1.tsv") {
		number := func(column string) float64 {
			value, err := strconv.ParseFloat(row[column], 64)
			if err != nil {
				t.Fatal(err)
			}
			return value
		}
		for _, n := range []int{8, 12, 16} {
			p, column := result.PointAt(theory.Theory{MH: theory.Mass(number("mh"))}, number("ml"), n), "e"+strconv.Itoa(n)
			what := row["mh"] + ", " + row["ml"] + ": " + column
			near(t, what, p.Energy, number("paper_"+column), 6e-4)
			if n != 12 {
				near(t, what, p.Energy, number("exact_"+column), 2e-8)
			}
			if n == 8 {
				near(t, what+", −ω²", -*p.Omega2Unitary, number("exact_minus_omega2"), 1e-4)
			}
		}
	}
	for mh, want := range map[theory.Mass]float64{theory.Mass(math.Inf(1)): 5.0917, 1: 3.6401, 0.75: 3.5285} {
		near(t, "E∞", result.LimitAt(theory.Theory{MH: mh}).Energy, want, 5e-5)
	}
	for i, want := range []float64{11.45, 1.025, 0.602} {
		near(t, "the peak density", result.Peaks[i].Density, want, 1e-3*want)
	}
	expectFigures(t, filepath.Join(dir, "table"), "figure1", "figure2")
	if text := e2e.Run(t, dir, "resume table").Expect(t, exit.Success, "has ended").Stdout; strings.Count(text, "difference") != 16+3 {
		t.Errorf("want the differences of each row and each fit:\n%s", text)
	}
}
