package cli

import (
	"github.com/spf13/cobra"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/paper"
)

const paperJob = "paper"

var paperSeries = series[*paper.Result]{command: paperJob, conclude: paper.Conclude}

func (a *app) paperCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     paperJob,
		Short:   "Compute Table 1 and both figures of García Pérez and van Baal",
		Example: "  coordinator paper --out=table1",
		Args:    arguments(),
	}
	flags := command.Flags()
	flags.SortFlags = false
	e, out := addExecutionFlags(flags), addOutputFlags(flags)
	command.RunE = func(*cobra.Command, []string) error {
		stop := a.stopContext(e.timeLimit)
		lattices, err := paper.Lattices()
		if err != nil {
			return err
		}
		return paperSeries.begin(stop, a, paperJob, seriesOptions{Lattices: lattices}, e, out, flags)
	}
	return command
}

func (a *app) resumePaper(r resumption) error { return paperSeries.resume(a, r) }
