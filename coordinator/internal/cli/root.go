package cli

import (
	"github.com/spf13/cobra"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/config"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/version"
)

func (a *app) rootCommand() *cobra.Command {
	root := a.solveCommand()
	root.Version = version.String()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetOut(a.stdout)
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return exit.BadInputf("%w (see \"%s --help\")", err, command.CommandPath())
	})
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
		a.pathCommand(),
	)
	return root
}

// arguments accepts exactly the named arguments.
func arguments(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return exit.BadInputf("%s is missing; write: %s", names[len(args)], command.UseLine())
		case len(args) == len(names):
			return nil
		}
		extra := args[len(names)]
		if command.SuggestionsMinimumDistance = 2; len(command.SuggestionsFor(extra)) > 0 {
			return exit.BadInputf("%q is not a command; did you mean %q?", extra, command.SuggestionsFor(extra)[0])
		}
		return exit.BadInputf("%q is neither a command nor a flag; flags are written like --n=32 (see \"%s --help\")", extra, command.CommandPath())
	}
}
