package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/config"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/words"
	"github.com/sphaleron-lattice/sphaleron/internal/figure"
	"github.com/sphaleron-lattice/sphaleron/internal/radial"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// The files of one mass, and those of a list.
const (
	radialName, radialTable = "radial", "radial.tsv"
	massesName, massesTable = "masses", "masses.tsv"
)

// radialResult is the document of the radial command for one mass.
type radialResult struct {
	radial.Solution
	theory.Units
	// Split is the M_H/M_W above which the lowest saddle is deformed.
	Split float64 `json:"split"`
}

// radialList is the document for several masses.
type radialList struct {
	Points []radialResult `json:"points"`
}

type radialDocument interface {
	// save writes the table and the figure.
	save(*folder.Folder) error
	summary(dir string) string
}

func (a *app) radialCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   radialName,
		Short: "The sphaleron without a lattice, from the spherically symmetric equations",
		Example: `  coordinator radial --mh=125.2GeV
  coordinator radial --mh=0.5:3:0.5,10,inf    lists, and ranges FIRST:LAST:STEP`,
		Args: arguments(),
	}
	flags := command.Flags()
	flags.SortFlags = false
	masses := []theory.Mass{1}
	flags.Var(listValue(&masses, theory.ParseMass, 1), "mh", "Higgs masses: in units of the W mass M_W, or as in 125.2GeV, or inf")
	out := addOutputFlags(flags)
	command.RunE = func(*cobra.Command, []string) error {
		list, err := solveRadial(masses)
		if err != nil {
			return err
		}
		name := "radial-mh" + slices.Min(masses).Short()
		var document radialDocument = list.Points[0]
		if len(masses) > 1 {
			document, name = list, name+"-to-"+slices.Max(masses).Short()
		}
		dir, err := out.create(name)
		if err != nil {
			return err
		}
		defer dir.Close()
		if err := saveRadial(dir, document, flags.Lookup("mh").Value.String()); err != nil {
			return err
		}
		return report(a, document, document.summary(dir.Path), nil)
	}
	return command
}

func solveRadial(masses []theory.Mass) (list radialList, err error) {
	split, err := radial.Split()
	if err != nil {
		return list, err
	}
	for _, mh := range masses {
		solution, err := radial.Solve(mh)
		if err != nil {
			return list, err
		}
		list.Points = append(list.Points, radialResult{solution, theory.Default.Units(solution.Energy), split})
	}
	return list, nil
}

func saveRadial(dir *folder.Folder, document radialDocument, masses string) error {
	if err := dir.Remove(jobFiles()...); err != nil {
		return err
	}
	params, err := config.Marshal([]config.Setting{{Name: "mh", Value: masses}})
	if err != nil {
		return err
	}
	if err := dir.Write(folder.ParamsFile, params); err != nil {
		return err
	}
	if err := document.save(dir); err != nil {
		return err
	}
	return folder.WriteJSON(dir, folder.ResultFile, document)
}

func (r radialResult) save(dir *folder.Folder) error {
	if err := dir.Write(radialTable, r.Table()); err != nil {
		return err
	}
	return run.SaveFigure(dir, radialName, figure.Radial(r.Solution), run.FigureFormats...)
}

func (l radialList) save(dir *folder.Folder) error {
	table := []byte("mh\tenergy\tenergy_gev\tb_factor\tomega2\tsymmetric_energy\tkind\n")
	var curve []figure.MassPoint
	for _, p := range l.Points {
		table = fmt.Appendf(table, "%v\t%v\t%v\t%v\t%v\t%v\t%s\n", p.MH, p.Energy, p.EnergyGeV, p.BFactor, p.Omega2, p.SymmetricEnergy, p.Kind)
		curve = append(curve, figure.MassPoint{MH: p.MH, Energy: p.Energy, Omega2: p.Omega2})
	}
	if err := dir.Write(massesTable, table); err != nil {
		return err
	}
	slices.SortFunc(curve, func(p, q figure.MassPoint) int { return cmp.Compare(p.MH, q.MH) })
	return run.SaveFigure(dir, massesName, figure.Masses("The sphaleron of the continuum", nil, curve), run.FigureFormats...)
}

func (l radialList) summary(dir string) string {
	var text strings.Builder
	text.WriteString("The lowest spherical saddle points of the continuum. B is that of E = 4πvB/g.\n")
	fmt.Fprintf(&text, "%8s %9s %12s %8s %9s %10s  %s\n", "M_H/M_W", "M_H [GeV]", "E [M_W/α_W]", "E [TeV]", "B", "ω² [M_W²]", "kind")
	for _, p := range l.Points {
		gev, _ := p.MH.InGeV()
		fmt.Fprintf(&text, "%8s %9s %12.8f %8.4f %9.6f %10.5f  %s\n", p.MH.Short(), theory.Mass(gev).Short(), p.Energy, p.EnergyTeV, p.BFactor, p.Omega2, p.Kind)
	}
	fmt.Fprintf(&text, "The table and the figure are in %s\n", dir)
	return text.String()
}

func (r radialResult) summary(dir string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "The %s of the continuum, at %s.\n", strings.ReplaceAll(string(r.Kind), "-", " "), words.DescribeMass(r.MH))
	fmt.Fprintf(&text, "  energy    E = %.8f M_W/α_W = %.4f TeV\n", r.Energy, r.EnergyTeV)
	if r.Kind == theory.DeformedSphaleron {
		fmt.Fprintf(&text, "            the symmetric solution lies above it, at %.8f\n", r.SymmetricEnergy)
	}
	fmt.Fprintf(&text, "  modes     %s with spherical symmetry; ω² = %.5f M_W²\n", words.Count(r.NegativeModes, "negative mode"), r.Omega2)
	fmt.Fprintf(&text, "  branches  the deformed one splits off at M_H/M_W = %.4f\n  files     %s\n", r.Split, dir)
	return text.String()
}
