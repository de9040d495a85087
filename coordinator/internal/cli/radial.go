package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/config"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/scan"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/words"
	"github.com/sphaleron-lattice/sphaleron/internal/fault"
	"github.com/sphaleron-lattice/sphaleron/internal/figure"
	"github.com/sphaleron-lattice/sphaleron/internal/radial"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// The files of one mass, and those of a list.
const (
	radialName, radialTable = "radial", "radial.tsv"
	massesName, massesTable = "masses", "masses.tsv"
)

// radialResult is the document of the radial command for one theory.
type radialResult struct {
	radial.Solution
	theory.Units
	// Split is the M_H/M_W above which the lowest saddle is deformed.
	Split float64 `json:"split"`
}

// radialList is the document for several theories.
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
  coordinator radial --mh=0.5:3:0.5,10,inf    lists, and ranges FIRST:LAST:STEP
  coordinator radial --sin2-theta=0.2232      to first order in tan²θ`,
		Args: arguments(),
	}
	flags := command.Flags()
	flags.SortFlags = false
	theories := addTheoryLists(flags)
	// It is there to be refused with a mend.
	flags.Lookup(theory.FluxName).Hidden = true
	out := addOutputFlags(flags)
	command.RunE = func(*cobra.Command, []string) error {
		listed, err := theories()
		if err != nil {
			return err
		}
		list, err := solveRadial(listed)
		if err != nil {
			return err
		}
		var document radialDocument = list.Points[0]
		if len(list.Points) > 1 {
			document = list
		}
		dir, err := out.create(folderNameFor(radialName, listed))
		if err != nil {
			return err
		}
		defer dir.Close()
		if err := saveRadial(dir, document, theoryListSettings(flags)); err != nil {
			return err
		}
		return report(a, document, document.summary(dir.Path), firstOrderWarnings(listed))
	}
	return command
}

func firstOrderWarnings(theories []theory.Theory) []string {
	if !slices.ContainsFunc(theories, theory.Theory.HasHypercharge) {
		return nil
	}
	return []string{"With a weak mixing angle the sphaleron is not spherical. E is of first order in tan²θ only, which fails from about sin²θ = 0.5 on, and μ, ω² and the profiles are those of θ → 0; scan gives the full result."}
}

func solveRadial(theories []theory.Theory) (list radialList, err error) {
	if slices.ContainsFunc(theories, theory.Theory.HasFlux) {
		return list, fault.BadInputf("%w; drop --flux, or use scan, which takes it. A weak field lowers the energy by μ·eB", radial.ErrFlux)
	}
	splits := map[theory.Theory]float64{}
	for _, t := range theories {
		solution, err := radial.Solve(t)
		if err != nil {
			return list, err
		}
		family := t.Spherical().Family()
		if splits[family] == 0 {
			splits[family], err = radial.Split(family)
		}
		if err != nil {
			return list, err
		}
		list.Points = append(list.Points, radialResult{solution, t.Units(solution.Energy), splits[family]})
	}
	return list, nil
}

func saveRadial(dir *folder.Folder, document radialDocument, settings []config.Setting) error {
	if err := dir.Remove(jobFiles()...); err != nil {
		return err
	}
	params, err := config.Marshal(settings)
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
	var theories []theory.Theory
	var solutions []radial.Solution
	for _, p := range l.Points {
		theories, solutions = append(theories, p.Theory), append(solutions, p.Solution)
	}
	couplings := scan.ColumnsFor(theories)
	table := couplings.Header("energy energy_gev b_factor omega2 symmetric_energy kind magnetic_moment fall_per_tan2_theta" + couplings.IfHypercharge(" spherical_energy first_order"))
	for _, p := range l.Points {
		table = fmt.Appendf(table, "%v\t%v\t%v\t%v\t%v\t%v\t%s\t%v\t%v%s\n", couplings.Cells(p.Theory), p.Energy, p.EnergyGeV, p.BFactor, p.Omega2, p.SymmetricEnergy, p.Kind,
			p.MagneticMoment, p.FallPerTan2Theta, couplings.IfHypercharge(fmt.Sprintf("\t%v\t%t", p.SphericalEnergy, p.FirstOrder)))
	}
	if err := dir.Write(massesTable, table); err != nil {
		return err
	}
	return run.SaveFigure(dir, massesName, figure.RadialMasses(solutions), run.FigureFormats...)
}

func (l radialList) summary(dir string) string {
	var text strings.Builder
	text.WriteString("The lowest spherical saddle points of the continuum. B is that of E = 4πvB/g.\n")
	text.WriteString("To first order, a weak mixing angle θ lowers E by c·tan²θ, and gives the magnetic moment μ, in e/(α_W M_W).\n")
	fmt.Fprintf(&text, "%8s %9s %12s %8s %9s %10s %9s %8s  %s\n", "M_H/M_W", "M_H [GeV]", "E [M_W/α_W]", "E [TeV]", "B", "ω² [M_W²]", "μ", "c", "kind")
	for _, p := range l.Points {
		gev, _ := p.MH.InGeV()
		fmt.Fprintf(&text, "%8s %9s %12.8f %8.4f %9.6f %10.5f %9.5f %8.5f  %s%s\n", p.MH.Short(), theory.Mass(gev).Short(), p.Energy, p.EnergyTeV, p.BFactor, p.Omega2,
			p.MagneticMoment, p.FallPerTan2Theta, p.Kind, p.FormatFurther(", to first order at %s = %.6g"))
	}
	fmt.Fprintf(&text, "The table and the figure are in %s\n", dir)
	return text.String()
}

func (r radialResult) summary(dir string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "The %s of the continuum, at %s.\n", strings.ReplaceAll(string(r.Kind), "-", " "), words.DescribeMass(r.MH)+r.FormatFurther(", %s = %.6g"))
	order, atZero := "", ""
	if r.FirstOrder {
		order, atZero = ", to first order in tan²θ", ", at θ = 0"
	}
	fmt.Fprintf(&text, "  energy    E = %.8f M_W/α_W = %.4f TeV%s\n", r.Energy, r.EnergyTeV, order)
	if r.Kind == theory.DeformedSphaleron {
		fmt.Fprintf(&text, "            the symmetric solution lies above it, at %.8f\n", r.SymmetricEnergy)
	}
	fmt.Fprintf(&text, "  modes     %s with spherical symmetry; ω² = %.5f M_W²%s\n", words.Count(r.NegativeModes, "negative mode"), r.Omega2, atZero)
	fmt.Fprintf(&text, "  angle     to first order, E = %.8f − %.5f tan²θ and μ = %.5f e/(α_W M_W)\n", r.SphericalEnergy, r.FallPerTan2Theta, r.MagneticMoment)
	fmt.Fprintf(&text, "  branches  the deformed one splits off at M_H/M_W = %.4f%s\n  files     %s\n", r.Split, atZero, dir)
	return text.String()
}
