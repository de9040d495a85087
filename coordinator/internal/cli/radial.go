package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/config"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/figure"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/radial"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

const radialName, radialTable = "radial", "radial.tsv"

// radialResult is the document of the radial command.
type radialResult struct {
	radial.Solution
	EnergyTeV float64 `json:"energy_tev"`
	// Split is the M_H/M_W above which the lowest saddle is deformed.
	Split float64 `json:"split"`
}

func (a *app) radialCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     radialName,
		Short:   "The continuum solution with spherical symmetry",
		Example: "  coordinator radial --mh=125.2GeV",
		Args:    arguments(),
	}
	flags := command.Flags()
	flags.SortFlags = false
	mh := model.Mass(1)
	flags.Var(massValue(&mh), "mh", "M_H/M_W, inf, or a mass such as 125.2GeV")
	out := addOutputFlags(flags)
	command.RunE = func(*cobra.Command, []string) error {
		solution, err := radial.Solve(mh)
		if err != nil {
			return err
		}
		result := radialResult{Solution: solution, EnergyTeV: solution.Energy * model.TeV}
		if result.Split, err = radial.Split(); err != nil {
			return err
		}
		dir, err := out.create("radial-mh" + mh.Short())
		if err != nil {
			return err
		}
		defer dir.Close()
		if err := result.save(dir); err != nil {
			return err
		}
		return report(a, result, result.summary(dir.Path), nil)
	}
	return command
}

func (r radialResult) save(dir *folder.Folder) error {
	if err := dir.Remove(jobFiles()...); err != nil {
		return err
	}
	params, err := config.Marshal([]config.Setting{{Name: "mh", Value: r.MH.String()}})
	if err != nil {
		return err
	}
	if err := dir.Write(folder.ParamsFile, params); err != nil {
		return err
	}
	if err := dir.Write(radialTable, r.Table()); err != nil {
		return err
	}
	if err := run.SaveFigure(dir, radialName, figure.Radial(r.Solution), run.FigureFormats...); err != nil {
		return err
	}
	return folder.WriteJSON(dir, folder.ResultFile, r)
}

func (r radialResult) summary(dir string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "The %s of the continuum, at M_H/M_W = %s.\n", strings.ReplaceAll(string(r.Kind), "-", " "), r.MH.Short())
	fmt.Fprintf(&text, "  energy    E = %.8f M_W/α_W = %.4f TeV\n", r.Energy, r.EnergyTeV)
	if r.Kind == radial.DeformedSphaleron {
		fmt.Fprintf(&text, "            the symmetric solution lies above it, at %.8f\n", r.SymmetricEnergy)
	}
	fmt.Fprintf(&text, "  modes     %s with spherical symmetry; ω² = %.5f M_W²\n", run.Count(r.NegativeModes, "negative mode"), r.Omega2)
	fmt.Fprintf(&text, "  branches  the deformed one splits off at M_H/M_W = %.4f\n  files     %s\n", r.Split, dir)
	return text.String()
}
