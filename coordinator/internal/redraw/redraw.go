// Package redraw finds the figures that can be drawn from a file or a folder.
package redraw

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/figure"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
)

// Profile names the figure of a field.
const Profile = "profile"

// Names lists the figures, for help and completion.
var Names = []string{Profile, "history", run.BarrierFigure, "spacing", "volume", "masses", "figure1", "figure2", "radial"}

var (
	historyColumns = []string{"iteration", "energy", "s_hat", "max_residual"}
	pathColumns    = []string{"ncs", "energy"}
)

// Subject is a figure that can be drawn from a file.
type Subject struct {
	Name, Path string
	// Draw is nil for a Profile, which needs the user's choice of a plane.
	Draw func() (figure.Figure, error)
}

// Subjects lists at least one figure, with the most telling one first. What is no folder, result or table counts as a field.
func Subjects(path string) ([]Subject, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return inFolder(path)
	}
	text, err := start(path)
	switch columns := columnsOf(text); {
	case err != nil:
		return nil, err
	case strings.HasPrefix(text, "{"):
		return inResult(path)
	case hasAll(columns, historyColumns):
		return []Subject{history(path)}, nil
	case hasAll(columns, pathColumns):
		return []Subject{barrier(path)}, nil
	case slices.Contains(columns, "mh") || filepath.Base(path) == "radial.tsv":
		return besideTable(path, columns)
	}
	return []Subject{{Name: Profile, Path: path}}, nil
}

// besideTable draws a scan's table from the result that has its fits, the table's own figure first.
func besideTable(path string, columns []string) ([]Subject, error) {
	resultPath := filepath.Join(filepath.Dir(path), folder.ResultFile)
	if _, err := os.Stat(resultPath); err != nil {
		return nil, exit.BadInputf("%s is drawn from the %s that was written with it; put that beside it", path, folder.ResultFile)
	}
	subjects, err := inResult(resultPath)
	own := "volume"
	if slices.Contains(columns, "amw") {
		own = "spacing"
	}
	if at := slices.IndexFunc(subjects, func(s Subject) bool { return s.Name == own }); at > 0 {
		subjects[0], subjects[at] = subjects[at], subjects[0]
	}
	return subjects, err
}

func inFolder(dir string) ([]Subject, error) {
	resultPath := filepath.Join(dir, folder.ResultFile)
	subjects, err := inRun(dir)
	if _, missing := os.Stat(resultPath); err != nil && missing == nil {
		return inResult(resultPath)
	}
	return subjects, err
}

func inRun(dir string) (subjects []Subject, err error) {
	for _, subject := range []Subject{
		barrier(filepath.Join(dir, run.PathFile)), {Name: Profile, Path: filepath.Join(dir, run.FieldFile)}, history(filepath.Join(dir, run.HistoryFile)),
	} {
		if _, err := os.Stat(subject.Path); err == nil {
			subjects = append(subjects, subject)
		}
	}
	if subjects == nil {
		return nil, exit.BadInputf("the folder %s holds nothing to draw; name a field file, or the folder of a run or of a finished scan", dir)
	}
	return subjects, nil
}

func history(path string) Subject {
	return Subject{"history", path, func() (figure.Figure, error) {
		rows, err := readTable(path, historyColumns)
		steps := make([]figure.Step, len(rows))
		for i, row := range rows {
			steps[i] = figure.Step{Iteration: int(row[0]), Energy: row[1], SHat: row[2], MaxResidual: row[3]}
		}
		return figure.History(titleBeside(path, run.HistoryFile), steps), err
	}}
}

func barrier(path string) Subject {
	return Subject{run.BarrierFigure, path, func() (figure.Figure, error) {
		rows, err := readTable(path, pathColumns)
		points := make([]figure.Point, len(rows))
		for i, row := range rows {
			points[i] = figure.Point{X: row[0], Y: row[1]}
		}
		return figure.Barrier(titleBeside(path, run.PathFile), points), err
	}}
}

// titleBeside names the model of a table that is still in its run's folder, under its own name.
func titleBeside(path, ownName string) string {
	r, err := readResult(filepath.Join(filepath.Dir(path), folder.ResultFile))
	if err != nil || filepath.Base(path) != ownName || r.N.Check() != nil {
		return ""
	}
	return figure.ModelTitle(r.Model)
}
