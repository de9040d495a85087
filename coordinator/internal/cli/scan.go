package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/config"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/scan"
	"github.com/sphaleron-lattice/sphaleron/internal/solve"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

const scanJob = "scan"

var scanSeries = series[*scan.Result]{scanJob, func(_ *run.Session, dir *folder.Folder, result *scan.Result) (*scan.Result, error) {
	if err := result.Extrapolate(); err != nil {
		return nil, err
	}
	return result, result.Save(dir)
}, (*scan.Result).Outdated}

func (a *app) scanCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   scanJob,
		Short: "Solve many lattices, and take the continuum and infinite-volume limits",
		Example: `  coordinator scan --mh=125.2GeV                 chooses the lattices itself
  coordinator scan --n=16:32:4 --ml=5,6,7        lists, and ranges FIRST:LAST:STEP
  coordinator scan --mh=0.5:3:0.5 --n=24 --ml=8  the energy against the Higgs mass`,
		Args: arguments(),
	}
	flags := command.Flags()
	flags.SortFlags = false
	request, modes := scan.Request{Masses: []theory.Mass{1}}, ""
	flags.Var(listValue(&request.Masses, theory.ParseMass, 1), "mh", "values of M_H/M_W, inf, or masses such as 125.2GeV")
	flags.Var(listValue(&request.Sizes, parseCube, 2), "n", "even extents of cubic lattices (default: to suit each box)")
	flags.Var(listValue(&request.Boxes, numberBetween(solve.MinSpacing*theory.MinExtent, solve.MaxSpacing*theory.MaxExtent), 1), "ml", "boxes M_W·L (default: to suit each mass)")
	flags.Var(listValue(&request.Spacings, numberBetween(solve.MinSpacing, solve.MaxSpacing), 0.05), "amw", "spacings aM_W, in place of --n or of --ml")
	flags.Var(value[string]{target: &modes, kind: "count", parse: parseModes}, "modes", "eigenvalues to find on every lattice, or auto (default: auto where it tells most)")
	limits, e, out := addLimitFlags(flags), addExecutionFlags(flags), addOutputFlags(flags)
	dryRun := flags.Bool("dry-run", false, "list the lattices with their memory and rough time, and solve nothing")
	command.RunE = func(*cobra.Command, []string) error {
		stop := a.stopContext(e.timeLimit)
		if modes == autoModes {
			request.Modes = new(solve.AutoModes)
		} else if count, err := strconv.Atoi(modes); err == nil {
			request.Modes = &count
		}
		lattices, err := request.Lattices()
		if err != nil {
			return err
		}
		for i := range lattices {
			spec := &lattices[i].Spec
			if err := solve.CheckSpacing(spec.Model); err != nil {
				return err
			}
			spec.Limits = override(spec.Limits, flags, limits)
		}
		if *dryRun {
			return a.previewScan(lattices, e, flags)
		}
		return scanSeries.begin(stop, a, scanName(request.Masses), lattices, scanSettings(flags), e, out, flags)
	}
	return command
}

// previewScan prints what the scan would take, and then fails as it would if a lattice cannot fit.
func (a *app) previewScan(lattices []scan.Lattice, e *execution, flags *pflag.FlagSet) error {
	if err := a.settle(e, flags); err != nil {
		return err
	}
	resources, err := e.resourcesHere()
	if err != nil {
		return err
	}
	preview := scan.NewPreview(lattices, resources)
	if err := report(a, preview, preview.Summary(), preview.Warnings); err != nil {
		return err
	}
	return a.checkSeries(lattices, e, flags)
}

func (a *app) resumeScan(r resumption) error { return scanSeries.resume(a, r) }

func parseCube(text string) (int, error) {
	n, err := theory.ParseExtents(text)
	if err == nil && (n[0] != n[1] || n[0] != n[2]) {
		err = errors.New("the fits hold for cubes only; give one extent for each lattice")
	}
	return n[0], err
}

func scanName(masses []theory.Mass) string {
	name := "scan-mh" + slices.Min(masses).Short()
	if slices.Max(masses) > slices.Min(masses) {
		name = fmt.Sprintf("%s-to-%s", name, slices.Max(masses).Short())
	}
	return name
}

// scanSettings are the flags that give a scan again, for params.toml.
func scanSettings(flags *pflag.FlagSet) (settings []config.Setting) {
	for _, name := range strings.Fields("mh n ml amw modes tol max-iter max-residual stall") {
		if flag := flags.Lookup(name); flag != nil && (flag.Changed || name == "mh") {
			settings = append(settings, config.Setting{Name: name, Value: flag.Value.String()})
		}
	}
	return settings
}
