package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/fieldfile"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/solve"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/sph"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

// open verifies a field file. A run's folder stands for its field, and --n for extents that the file lacks.
func (f *modelFlags) open(path string, timeSlice *int) (file *fieldfile.Source, fullPath string, err error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, run.FieldFile)
	}
	options := fieldfile.Options{TimeSlice: timeSlice}
	if f.flags.Changed("n") {
		options.N = f.n
	}
	if fullPath, err = filepath.Abs(path); err != nil {
		return nil, "", err
	}
	file, err = fieldfile.Open(path, options)
	return file, fullPath, err
}

// source returns the model of a run that starts from a file. What the flags leave open stays as in the file.
func (f *modelFlags) source(path string, timeSlice *int, embed bool, steps int) (model.Model, *solve.Source, error) {
	file, path, err := f.open(path, timeSlice)
	if err != nil {
		return model.Model{}, nil, err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	n := file.N
	if f.flags.Changed("n") {
		n = f.n
	}
	// Interpolation keeps the box, and embedding the spacing.
	stretch := float64(n[0]) / float64(file.N[0])
	for axis := 0; embed && axis < model.Dims; axis++ {
		if stretch = 1; n[axis] < file.N[axis] {
			return model.Model{}, nil, exit.BadInputf("the file's lattice %v does not fit inside --n=%v; use a larger --n, or --resize=interpolate", file.N, n)
		}
	}
	base := model.Model{N: n, MH: f.mh, A: f.ml / float64(n[0])}
	if file.Model != nil {
		base.MH, base.A = file.Model.MH, file.Model.A/stretch
	}
	m, err := f.model(&base)
	source := &solve.Source{Path: path, TimeSlice: timeSlice, Model: model.Model{N: file.N, MH: m.MH, A: m.A * stretch}, Embed: embed, Steps: steps}
	if file.Model != nil {
		record := recordOf(file, path)
		source.Model, source.Smooth = *file.Model, record != nil && record.State.Smooth
	} else if given := f.flags.Changed; !given("mh") || (!given("ml") && !given("amw")) {
		f.assumed = fmt.Sprintf("The file states no couplings, so M_H/M_W = %s and M_W·L = %.6g are assumed; set them with --mh and --ml.", m.MH.Short(), m.ML())
	}
	return m, source, err
}

// recordOf is the record of the run that wrote a file, or nil if it has none that can be read.
func recordOf(source *fieldfile.Source, path string) *run.Record {
	if source.Format != fieldfile.SPH {
		return nil
	}
	file, err := sph.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close() //nolint:errcheck // It was only read.
	record, _ := run.ReadRecord(file)
	return record
}

func (a *app) warnOfAssumptions(f *modelFlags) {
	if f.assumed != "" {
		a.console.Warn(f.assumed)
	}
}
