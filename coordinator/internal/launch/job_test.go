//go:build mpi

package launch

import (
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/halo/mpi"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

// launchOwn starts a job of this build's MPI, and returns the ranks' process IDs.
func launchOwn(t testing.TB, size int, timeout time.Duration) (*process, []int) {
	t.Helper()
	testenv.Need(t, mpiruns[mpi.Library] != nil, "a build with Open MPI or MPICH")
	if mpi.Library == "MPICH" {
		size = 2 // it spins, so more ranks than cores crawl
	}
	driver := launch(t, mpi.Library, size, timeout)
	return driver, numbers(t, driver.ask("0 %d pid 0 0", size))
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

// BenchmarkMPI's calls include the way through mpirun's standard input and output.
func BenchmarkMPI(b *testing.B) {
	benchmarkPair(b, func(b *testing.B) pair {
		driver, _ := launchOwn(b, 2, 0)
		b.Cleanup(func() {
			driver.tell("exit 0")
			driver.wantExit(0)
		})
		return func(verb string, x, y int) int { return numbers(b, driver.ask("0 2 %s %d %d", verb, x, y))[0] }
	})
}
