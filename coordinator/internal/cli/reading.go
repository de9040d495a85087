package cli

import (
	"math"

	"github.com/spf13/pflag"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/fieldfile"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
)

// readingFlags supply what a field file leaves open, for the commands that read one and solve nothing.
type readingFlags struct {
	*modelFlags
	timeSlice *int
}

func addReadingFlags(flags *pflag.FlagSet) *readingFlags {
	f := &readingFlags{modelFlags: addModelFlags(flags)}
	// Nothing is assumed of a file, so these have no defaults here.
	for name, usage := range map[string]string{
		"n": "the extents, if the file states none", "mh": "the Higgs mass, if the file has no model", "ml": "the box M_W·L along x, likewise",
	} {
		flag := flags.Lookup(name)
		flag.Usage, flag.DefValue = usage, ""
	}
	flags.Var(timeSliceValue(&f.timeSlice), "time-slice", "the time slice of a four-dimensional file, from 0")
	return f
}

func (f *readingFlags) givesModel() bool {
	return f.flags.Changed("mh") || f.flags.Changed("ml") || f.flags.Changed("amw")
}

// read verifies a field file, and gives it the flags' model if it has none. With needModel, it must end up with one.
func (f *readingFlags) read(path string, needModel bool) (file *fieldfile.Source, fullPath string, err error) {
	if file, fullPath, err = f.open(path, f.timeSlice); err != nil {
		return nil, "", err
	}
	if err := f.complete(file, path, needModel); err != nil {
		_ = file.Close()
		return nil, "", err
	}
	return file, fullPath, nil
}

func (f *readingFlags) complete(file *fieldfile.Source, path string, needModel bool) error {
	given := f.flags.Changed
	if given("n") && f.n != file.N {
		return exit.BadInputf("%s has the extents %v; drop --n, or solve on another lattice with: coordinator --start=%[1]s --n=%[3]v", path, file.N, f.n)
	}
	if !f.givesModel() && (file.Model != nil || !needModel) {
		return nil
	}
	if file.Model == nil && (!given("mh") || !given("ml") && !given("amw")) {
		return exit.BadInputf("%s does not state its couplings; give --mh, and --ml or --amw", path)
	}
	f.n = file.N
	m, err := f.model(file.Model)
	if err != nil {
		return err
	}
	if own := file.Model; own == nil {
		file.Assume(m)
	} else if m.MH != own.MH || math.Abs(m.A/own.A-1) > 1e-12 {
		return exit.BadInputf("%s has its own model (%s); drop --mh, --ml and --amw, or solve for others with --start=%[1]s", path, run.Describe(*own))
	}
	if !file.HasHiggs {
		file.Warnings = append(file.Warnings, "The file has no Higgs field, so Φ is its vacuum value everywhere.")
	}
	return nil
}
