package team

import (
	"os/exec"
	"strconv"
	"syscall"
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

// launchOwn starts a job of this build's MPI, and returns the ranks' process IDs.
func launchOwn(t testing.TB, size int, timeout time.Duration) (*process, []int) {
	t.Helper()
	if mpiruns[mpi.Library] == nil {
		t.Skip("this test is for builds with -tags mpi or -tags mpi,mpich")
	}
	if mpi.Library == "MPICH" {
		size = 2 // it spins, so more ranks than cores crawl
	}
	driver := launch(t, mpi.Library, size, timeout)
	return driver, numbers(t, driver.ask("0 %d pid 0 0", size))
}

func TestWrongLauncherIsRefused(t *testing.T) {
	for library, tags := range map[string]string{"Open MPI": "-tags mpi ", "MPICH": "-tags mpi,mpich "} {
		if library != mpi.Library {
			launch(t, library, 2, 0).wantExit(exit.BadInput, "started 2 ranks", tags)
		}
	}
}

func TestMPIJobEndsWithRankZerosCode(t *testing.T) {
	for _, code := range []int{exit.Success, exit.BadInput, exit.NotConverged, exit.Stopped} {
		driver, pids := launchOwn(t, 3, 0)
		if code == exit.Success {
			driver.ask("contract")
		}
		driver.tell("exit %d", code)
		driver.wantExit(code)
		wantGone(t, pids)
		if code == exit.Success && driver.log() != "" {
			t.Errorf("the log says %s", driver.log())
		}
	}
}

func TestMPIRanksOutlastSignalsAndPauses(t *testing.T) {
	t.Parallel()
	driver, pids := launchOwn(t, 3, shortTimeout)
	for _, signal := range stopSignals {
		signalAll(t, signal.(syscall.Signal), pids...)
	}
	signalAll(t, syscall.SIGUSR1, driver.command.Process.Pid)
	checkNoFalseAlarm(t, driver, len(pids), pids...)
	driver.tell("exit %d", exit.Stopped)
	driver.wantExit(exit.Stopped)
}

func TestMPIFailureEndsTheJob(t *testing.T) {
	for rank := range 2 {
		driver, pids := launchOwn(t, 3, 0)
		driver.tell("0 %d fail %d 0", len(pids), rank)
		driver.wantExit(exit.Failure, "worker "+strconv.Itoa(rank)+" on", "the toy broke")
		wantGone(t, pids)
	}
}

func TestMPILossEndsTheJob(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		rank   int
		signal syscall.Signal
		words  []string
	}{
		{1, syscall.SIGKILL, nil},
		{1, syscall.SIGSTOP, []string{"lost worker 1 on", "no sign of life"}},
		{0, syscall.SIGSTOP, []string{"lost the coordinator", "no sign of life"}},
	} {
		driver, pids := launchOwn(t, 3, shortTimeout)
		driver.ask("0 %d exchange 8 %d", len(pids), len(pids))
		driver.tell("0 %d stall 0 0", len(pids))
		signalAll(t, c.signal, pids[c.rank])
		driver.wantExit(anyFailure, c.words...)
		wantGone(t, pids)
	}
}
