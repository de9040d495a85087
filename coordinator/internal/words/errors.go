package words

import (
	"errors"
	"fmt"

	"github.com/sphaleron-lattice/sphaleron/internal/distributed"
	"github.com/sphaleron-lattice/sphaleron/internal/solve"
)

// Error is an error's text. If it comes from a package that knows no flags, the flags that mend it are added.
func Error(err error) string {
	if mend := mendFor(err); mend != "" {
		return fmt.Sprintf("%v; %s", err, mend)
	}
	return err.Error()
}

func mendFor(err error) string {
	if memory, ok := errors.AsType[*distributed.MemoryError](err); ok {
		return memoryMend(memory)
	}
	if spacing, ok := errors.AsType[*solve.SpacingError](err); ok {
		return fmt.Sprintf("it comes from --ml=%g on %d sites, so change --ml or --n", spacing.Model.ML(), spacing.Model.N[0])
	}
	switch {
	case errors.Is(err, solve.ErrBoxAndSpacing):
		return "give only one of --ml and --amw"
	case errors.Is(err, solve.ErrSaddleCooling):
		return "use --method=newton or --method=cooling, and --precool in place of --pin"
	case errors.Is(err, solve.ErrFieldOverflow):
		return "check the parameters and the start"
	case errors.Is(err, solve.ErrModesOverflow):
		return "run with --modes=0 to skip it"
	}
	return ""
}

func memoryMend(e *distributed.MemoryError) string {
	mend := "use a smaller --n or more hosts"
	if e.WithModes {
		mend = "use a smaller --n, more hosts, or --modes=0, which takes less"
	}
	if e.Host != "" {
		return mend
	}
	// A round number, in ulimit's KiB, leaves room for the next run to differ a little.
	const round = 100_000
	return fmt.Sprintf("raise ulimit -v or -d by %d, use more --workers, or %s", ((e.Needed-e.Available)>>10/round+2)*round, mend)
}
