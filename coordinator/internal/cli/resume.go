package cli

import (
	"context"
	"encoding/json"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/solve"
)

const (
	resumeCommandName = "resume"
	keptParameters    = "A run keeps its parameters and its folder; for others, begin a new one with --start=DIR"
)

// A resumption is a job that is taken up again, with this invocation's flags.
type resumption struct {
	stop      context.Context
	dir       *folder.Folder
	job       job
	flags     *pflag.FlagSet
	execution *execution
	limits    *solve.Limits
}

func (a *app) resumeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     resumeCommandName + " DIR",
		Short:   "Continue a run, scan or table from its checkpoint",
		Example: "  coordinator resume sphaleron-n32-mh1-ml8 --workers=4 --time-limit=2h",
		Args:    arguments("DIR"),
	}
	flags := command.Flags()
	flags.SortFlags = false
	r := resumption{flags: flags, execution: addExecutionFlags(flags), limits: addLimitFlags(flags)}
	command.RunE = func(_ *cobra.Command, args []string) (err error) {
		r.stop = a.stopContext(r.execution.timeLimit)
		if r.dir, err = folder.Open(args[0]); err != nil {
			return err
		}
		defer r.dir.Close()
		if r.job, err = folder.ReadJSON[job](r.dir, folder.JobFile); err != nil {
			return err
		}
		resume, known := map[string]func(resumption) error{
			solveJob: a.resumeSolve,
			scanJob:  a.resumeScan,
			paperJob: a.resumePaper,
		}[r.job.Command]
		if !known || r.job.Version != jobVersion {
			return exit.BadInputf("%s holds a %q job of version %d, which this program cannot continue; use a newer one", args[0], r.job.Command, r.job.Version)
		}
		r.inherit()
		return resume(r)
	}
	return command
}

// inherit takes over from the job what the flags leave open.
func (r resumption) inherit() {
	e, old := r.execution, r.job.Execution
	if !r.flags.Changed("workers") {
		e.Workers = max(old.Workers, 1)
		if !r.flags.Changed("threads") {
			e.Threads = old.Threads
		}
	}
	if !r.flags.Changed("kernel") {
		e.Kernel = old.Kernel
	}
	if !r.flags.Changed("checkpoint-every") {
		e.CheckpointEvery = old.CheckpointEvery
	}
}

// optionsOf reads the options that beginJob recorded.
func optionsOf[T any](r resumption) (options T, err error) {
	if err := json.Unmarshal(r.job.Options, &options); err != nil {
		return options, r.dir.Damaged(folder.JobFile, err)
	}
	return options, nil
}

func (a *app) resumeSolve(r resumption) error {
	spec, err := optionsOf[solve.Spec](r)
	if err != nil {
		return err
	}
	if err := spec.Check(); err != nil {
		return r.dir.Damaged(folder.JobFile, err)
	}
	before := spec.Limits
	spec.Limits = override(spec.Limits, r.flags, r.limits)
	task := run.Task{Folder: r.dir, Spec: spec}
	if result, err := run.Finished(task); err != nil {
		return err
	} else if result != nil {
		switch a.console.Say("This run has ended, and stays as it is."); {
		case spec.Limits == before:
		case result.EndedBy == solve.ByLimit:
			a.console.Say("Give the other limits together with a higher --max-iter.")
		default:
			a.console.Say("To go on under other limits, start a new one with --start=%s", r.dir.File(run.FieldFile))
		}
		return a.reportSolve(task, result, nil)
	}
	if err := a.checkSolve(spec, r.execution, r.flags); err != nil {
		return err
	}
	// The files tell the limits in force, also to the next resume.
	if err := recordJob(r.dir, solveJob, spec, r.job.Execution, settings(spec)); err != nil {
		return err
	}
	return a.runSolve(r.stop, task, r.execution)
}
