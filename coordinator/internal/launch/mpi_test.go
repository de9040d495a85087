package launch

import (
	"os/exec"
	"strconv"
	"testing"
	"time"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/halo/mpi"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

var mpiruns = map[string][]string{
	"Open MPI": {"mpirun.openmpi", "--oversubscribe", "--bind-to", "none"},
	"MPICH":    {"mpirun.mpich"},
}

// launch drives this binary under a library's mpirun. That listens on every
// interface, so it gets a network of its own.
func launch(t testing.TB, library string, size int, timeout time.Duration) *process {
	t.Helper()
	const network = `ip link set lo up && ip addr add 127.0.0.2/8 dev lo && exec "$@"`
	isolated := []string{"unshare", "-n", "sh", "-c", network, "-"}
	testenv.Need(t, exec.Command(isolated[0], append(isolated[1:], "true")...).Run() == nil, "network namespaces")
	_, err := exec.LookPath(mpiruns[library][0])
	testenv.Need(t, err == nil, mpiruns[library][0])
	env := []string{
		"OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1", "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self,vader",
		"OMPI_MCA_oob_tcp_if_include=lo", "OMPI_MCA_odls_base_sigkill_timeout=0", "UCX_TLS=self,sm", "TMPDIR=" + t.TempDir(),
	}
	return start(t, env, append(append(isolated, mpiruns[library]...), "-n", strconv.Itoa(size), self(t), "drive", timeout.String())...)
}

func TestWrongLauncherIsRefused(t *testing.T) {
	for library, tags := range map[string]string{"Open MPI": "-tags mpi ", "MPICH": "-tags mpi,mpich "} {
		if library != mpi.Library {
			launch(t, library, 2, 0).wantExit(exit.BadInput, "started 2 ranks", tags)
		}
	}
}
