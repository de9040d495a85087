package team

import (
	"fmt"
	"os"
	"strconv"

	"golang.org/x/term"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
)

// standaloneVariable lets each task of a launcher be a run of its own.
const standaloneVariable = "SPHALERON_STANDALONE"

// launcher is a program that starts several ranks.
type launcher struct {
	// sizeVariable holds their number.
	name, sizeVariable string
	// mend says how to get a build and a launch that agree.
	mend string
}

const (
	otherMPI  = "for another MPI, CC=mpicc go build -tags mpi,mpicc ./coordinator"
	slurmMend = "use srun --mpi=pmix with go build -tags mpi ./coordinator (Open MPI), or srun --mpi=pmi2 with -tags mpi,mpich (MPICH); " + otherMPI
)

var (
	openMPI = launcher{"Open MPI's mpirun", "OMPI_COMM_WORLD_SIZE", "build it with go build -tags mpi ./coordinator"}
	hydra   = launcher{"MPICH's mpiexec or the like", "PMI_SIZE", "build it with go build -tags mpi,mpich ./coordinator; " + otherMPI}
	// A batch script has SLURM_NTASKS too, but only srun's tasks have the step's variables.
	srun = launcher{"srun", "SLURM_STEP_NUM_TASKS", slurmMend}
	// An mpirun inside a Slurm job starts its helpers through srun, so it must come first.
	launchers = []launcher{
		openMPI,
		{"MVAPICH's launcher", "MV2_COMM_WORLD_SIZE", "build it with CC=mpicc go build -tags mpi,mpicc ./coordinator"},
		hydra,
		srun,
	}
)

// detectLauncher returns the launcher that started this process, and the number of ranks: 1 if none did.
func detectLauncher(getenv func(string) string, inSlurmShell bool) (launcher, int) {
	if standalone := getenv(standaloneVariable); standalone != "" && standalone != "0" {
		return launcher{}, 1
	}
	for _, l := range launchers {
		size, err := strconv.Atoi(getenv(l.sizeVariable))
		if err != nil || size < 1 {
			continue
		}
		// srun --mpi=pmi2 sets PMI_SIZE as well, but not the variables of MPICH's own launcher.
		if l == hydra && getenv("SLURM_STEP_ID") != "" && getenv("MPI_LOCALNRANKS") == "" {
			l = srun
		}
		if l == srun && inSlurmShell {
			break
		}
		return l, size
	}
	return launcher{}, 1
}

// inSlurmShell tells whether this process was typed into the shell of srun --pty,
// whose variables speak of tasks that do not run this program.
func inSlurmShell() bool {
	return os.Getenv("SLURM_PTY_PORT") != "" && os.Getenv("SLURM_TASK_PID") != strconv.Itoa(os.Getpid()) &&
		(term.IsTerminal(int(os.Stdin.Fd())) || term.IsTerminal(int(os.Stderr.Fd())))
}

// suits tells whether a build with this MPI library may find its ranks. Open MPI
// must not be left to try where it cannot, as it then aborts the process.
func (l launcher) suits(library string, getenv func(string) string) bool {
	if library == "Open MPI" && l == srun {
		return getenv("PMIX_RANK") != "" || getenv("PMI_RANK") != ""
	}
	if library == "Open MPI" && l == hydra && getenv("MPI_LOCALNRANKS") != "" {
		return getenv("PMIX_RANK") != ""
	}
	return library != ""
}

func (l launcher) refusal(size int, library string) error {
	problem := "this build has no MPI"
	if library != "" {
		problem = fmt.Sprintf("this build's %s cannot connect them", library)
	}
	return exit.BadInputf("%s started %d ranks, but %s, so each would run the whole job: %s. If separate runs are meant, set %s=1",
		l.name, size, problem, l.mend, standaloneVariable)
}
