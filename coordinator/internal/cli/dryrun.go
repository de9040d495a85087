package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/crew"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/solve"
)

// A layout is the document of --dry-run.
type layout struct {
	run.Parameters
	Workers int         `json:"workers"`
	Threads int         `json:"threads"`
	Kernel  string      `json:"kernel"`
	Slabs   []crew.Slab `json:"slabs"`
	// PerWorker is the greatest of the slabs' estimates, and Total their sum.
	PerWorker uint64 `json:"memory_per_worker_bytes"`
	Total     uint64 `json:"memory_bytes"`
}

// dryRun prints the layout, and then fails as the run would if it cannot fit.
func (a *app) dryRun(spec solve.Spec, e *execution, flags *pflag.FlagSet) error {
	if err := a.settle(e, flags); err != nil {
		return err
	}
	if err := checkWorkers(e, spec.Model.N); err != nil {
		return err
	}
	resources, err := crew.Here(e.Workers, e.Threads, e.Kernel)
	if err != nil {
		return err
	}
	plan := layout{
		Parameters: run.ParametersOf(spec.Model), Workers: e.Workers, Threads: resources.Threads, Kernel: resources.Kernel,
		Slabs: resources.Layout(spec.Model, spec.Needs()),
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%s\nworker  planes along z  memory\n", run.Describe(spec.Model))
	for _, slab := range plan.Slabs {
		plan.PerWorker, plan.Total = max(plan.PerWorker, slab.Bytes), plan.Total+slab.Bytes
		fmt.Fprintf(&text, "%6d  %-14s  %s\n", slab.Worker, fmt.Sprintf("%d-%d", slab.First, slab.First+slab.Planes-1), crew.Size(slab.Bytes))
	}
	fmt.Fprintf(&text, "%s in all, on %s with %s each and the %s kernels.\n", crew.Size(plan.Total), run.Count(e.Workers, "worker"), run.Count(plan.Threads, "thread"), plan.Kernel)
	if err := report(a, plan, text.String(), spec.Warnings()); err != nil || a.remote(e) {
		return err
	}
	return resources.CheckMemory(spec.Model, spec.Needs())
}
