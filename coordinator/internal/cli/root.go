package cli

import (
	"github.com/spf13/cobra"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/config"
)

func (a *app) rootCommand() *cobra.Command {
	root := a.solveCommand()
	// Help lists the commands in the order below.
	cobra.EnableCommandSorting = false
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetOut(a.stdout)
	root.SetFlagErrorFunc(flagError)
	root.PersistentFlags().BoolVar(&a.json, "json", false, "print the result as one JSON document")
	root.PersistentFlags().StringVar(&a.config, "config", "", "a TOML `file` of flags, which the command line overrides")
	root.PersistentPreRunE = func(command *cobra.Command, _ []string) (err error) {
		if a.config != "" {
			a.fromConfig, err = config.Apply(a.config, command.Flags(), []string{"ml", "amw"})
		}
		return err
	}
	root.AddCommand(
		a.resumeCommand(),
		a.workerCommand(),
		a.scanCommand(),
		a.paperCommand(),
		a.radialCommand(),
		a.pathCommand(),
		a.inspectCommand(),
		a.convertCommand(),
		a.plotCommand(),
		a.completionCommand(),
	)
	a.addHelp(root)
	completeValues(root)
	return root
}
