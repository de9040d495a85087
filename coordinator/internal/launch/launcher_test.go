package launch

import (
	"errors"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
)

func environment(settings string) func(string) string {
	return func(name string) string {
		for setting := range strings.FieldsSeq(settings) {
			if value, ok := strings.CutPrefix(setting, name+"="); ok {
				return value
			}
		}
		return ""
	}
}

func TestDetectLauncher(t *testing.T) {
	const step = "SLURM_NTASKS=8 SLURM_STEP_ID=0 SLURM_STEP_NUM_TASKS=2 "
	for _, c := range []struct {
		name, settings string
		inShell        bool
		launcher       launcher
		size           int
	}{
		{"nothing", "", false, launcher{}, 1},
		{"batch script", "SLURM_NTASKS=8 SLURM_PROCID=0 SLURM_JOB_ID=7", false, launcher{}, 1},
		{"srun", step, false, srun, 2},
		{"srun with pmi2", step + "PMI_SIZE=2", false, srun, 2},
		{"srun's shell", step + "PMI_SIZE=2", true, launcher{}, 1},
		{"mpirun in a job", step + "OMPI_COMM_WORLD_SIZE=8", true, openMPI, 8},
		{"one rank in a job", step + "OMPI_COMM_WORLD_SIZE=1", false, openMPI, 1},
		{"mpiexec in a job", step + "PMI_SIZE=8 MPI_LOCALNRANKS=4", true, hydra, 8},
		{"a farm of runs", step + standaloneVariable + "=1", false, launcher{}, 1},
		{"srun with pmix", step + "PMIX_RANK=1 PMIX_NAMESPACE=slurm.pmix.7.0", false, srun, 2},
		{"srun's shell with pmix", step + "PMIX_RANK=0 PMIX_NAMESPACE=slurm.pmix.7.0", true, launcher{}, 1},
		{"srun on a Cray", step + "SLURM_PROCID=1 PALS_RANKID=1 ALPS_APP_PE=1 PMI_RANK=1 PMI_SIZE=2", false, srun, 2},
		{"prterun in srun's shell", step + "SLURM_PROCID=0 PMIX_RANK=0 PMIX_NAMESPACE=prterun-node-1@1", true, pmix, possiblyOneRank},
		{"PALS with a size", "PALS_RANKID=0 PMI_SIZE=4 PMIX_RANK=0", false, pals, 4},
		{"nonsense", "PMI_SIZE=many", false, launcher{}, 1},
	} {
		if l, size := detectLauncher(environment(c.settings), c.inShell); l != c.launcher || size != c.size {
			t.Errorf("%s: %d ranks of %q", c.name, size, l.name)
		}
	}
}

func refusalWithoutMPI(settings string) error {
	l, size := detectLauncher(environment(settings), false)
	if size == 1 {
		return nil
	}
	return l.refusal(size, "")
}

func TestLaunchersThatShowOnlyARank(t *testing.T) {
	for _, variable := range []string{"PMIX_RANK", "PALS_RANKID", "ALPS_APP_PE", "PMI_RANK", "PMI_ID", "MP_CHILD", "FLUX_TASK_RANK", "JSM_NAMESPACE_RANK"} {
		if err := refusalWithoutMPI(variable + "=1"); exit.Code(err) != exit.BadInput || !strings.Contains(err.Error(), "go build -tags mpi") {
			t.Errorf("%s=1: %v", variable, err)
		}
		if err := errors.Join(refusalWithoutMPI(variable+"=0"), refusalWithoutMPI(variable+"=1 "+standaloneVariable+"=1")); err != nil {
			t.Errorf("%s, alone on purpose: %v", variable, err)
		}
	}
	if refusalWithoutMPI("PALS_RANKID=0 PALS_LOCAL_SIZE=2") == nil {
		t.Error("rank 0 runs beside another on its host")
	}
}

func TestOpenMPINeedsSrunsHelp(t *testing.T) {
	if srun.worksWith("Open MPI", environment("")) || !srun.worksWith("Open MPI", environment("PMIX_RANK=1")) {
		t.Error("only srun --mpi=none must be refused")
	}
}

func TestOpenMPIIsNotStartedUnderMPICHsLauncher(t *testing.T) {
	if ranks := environment("PMI_SIZE=2 MPI_LOCALNRANKS=2"); hydra.worksWith("Open MPI", ranks) || !hydra.worksWith("MPICH", ranks) {
		t.Error("only Open MPI must be refused")
	}
}
