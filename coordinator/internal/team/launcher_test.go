package team

import (
	"strings"
	"testing"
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
		{"nonsense", "PMI_SIZE=many", false, launcher{}, 1},
	} {
		if l, size := detectLauncher(environment(c.settings), c.inShell); l != c.launcher || size != c.size {
			t.Errorf("%s: %d ranks of %q", c.name, size, l.name)
		}
	}
}

func TestOpenMPINeedsSrunsHelp(t *testing.T) {
	if srun.suits("Open MPI", environment("")) || !srun.suits("Open MPI", environment("PMIX_RANK=1")) {
		t.Error("only srun --mpi=none must be refused")
	}
}

func TestOpenMPIIsNotStartedUnderMPICHsLauncher(t *testing.T) {
	if ranks := environment("PMI_SIZE=2 MPI_LOCALNRANKS=2"); hydra.suits("Open MPI", ranks) || !hydra.suits("MPICH", ranks) {
		t.Error("only Open MPI must be refused")
	}
}
