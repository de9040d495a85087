package cli

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/config"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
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
		if !command.Flags().Changed("config") {
			return nil
		}
		if a.config == "" {
			return exit.BadInputf("--config is empty; name a parameter file, or drop the flag")
		}
		if a.fromConfig, err = config.Apply(a.config, command.Flags(), []string{"ml", "amw"}); err == nil && len(a.fromConfig) == 0 {
			a.console.Warn(a.config + " has no effect: it is empty, or the command line overrides all of it.")
		}
		if err != nil && command.Name() == resumeCommandName && filepath.Base(a.config) == folder.ParamsFile {
			return exit.BadInputf("resume needs no --config=%s; drop it. %s", a.config, keptParameters)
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
