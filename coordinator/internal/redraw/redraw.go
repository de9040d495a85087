// Package redraw finds the figures that can be drawn from a file or a folder.
package redraw

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/figure"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

// Profile names the figure of a field.
const Profile = "profile"

// Names lists the usual figures, for help and completion.
var Names = []string{Profile, "history", run.BarrierFigure}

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
		return inFolder(filepath.Dir(path))
	case hasAll(columns, historyColumns):
		return []Subject{history(path)}, nil
	case hasAll(columns, pathColumns):
		return []Subject{barrier(path)}, nil
	}
	return []Subject{{Name: Profile, Path: path}}, nil
}

func inFolder(dir string) (subjects []Subject, err error) {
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
	var m model.Model
	text, err := os.ReadFile(filepath.Join(filepath.Dir(path), folder.ResultFile))
	if err != nil || filepath.Base(path) != ownName || json.Unmarshal(text, &m) != nil || m.N.Check() != nil {
		return ""
	}
	return figure.ModelTitle(m)
}
