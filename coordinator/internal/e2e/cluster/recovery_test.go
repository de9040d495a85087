//go:build linux

package cluster

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

func TestDeadWorkerIsReplaced(t *testing.T) {
	dir := workspace(t)
	p := startEndless(t, dir, "")
	for turn, rank := range []int{1, 0} {
		p.signalWorker(rank, syscall.SIGKILL)
		p.awaitLog(fmt.Sprint("lost worker ", rank), 1)
		p.awaitLog("Resuming at iteration", turn+1)
	}
	p.signal(syscall.SIGUSR1)
	p.wait().Expect(t, exit.Stopped)
	checkResumes(t, dir)
}

func TestWorkersAreReplacedOnlySoOften(t *testing.T) {
	testenv.Long(t)
	const restarts = 3
	dir := workspace(t)
	p := startEndless(t, dir, "")
	for turn := range restarts {
		p.signalWorker(turn, syscall.SIGKILL)
		p.awaitLog("Resuming at iteration", turn+1)
	}
	pid := p.signalWorker(2, syscall.SIGKILL)
	p.wait().Expect(t, exit.Failure, "error: lost worker 2", fmt.Sprint("process ", pid), "--max-restarts", "coordinator resume")
	checkResumes(t, dir)
}

func TestHungWorkerIsNamedAndReplaced(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	dir := workspace(t)
	p := startEndless(t, dir, short)
	pid := p.signalWorker(1, syscall.SIGSTOP)
	p.awaitLog("Resuming at iteration", 1)
	if slices.Contains(processesIn(dir), pid) {
		t.Error("the hung worker is still there")
	}
	p.signal(syscall.SIGUSR1)
	p.wait().Expect(t, exit.Stopped, "lost worker 1", "no sign of life")
	checkResumes(t, dir)
}

func TestKilledCoordinatorLeavesNoProcess(t *testing.T) {
	dir := workspace(t)
	p := startEndless(t, dir, "")
	if pids := processesIn(dir); len(pids) != 4 {
		t.Fatalf("want a coordinator and three workers, found %v", pids)
	}
	// A stopped worker cannot notice by itself.
	p.signalWorker(2, syscall.SIGSTOP)
	p.signal(syscall.SIGKILL)
	p.wait()
	if !vacated(dir) {
		t.Fatalf("the processes %v are left", processesIn(dir))
	}
	checkResumes(t, dir)
}

// The test holds the lock in place of a file server that has not heard of a node's death.
func TestADeadNodesLockNamesItsHolder(t *testing.T) {
	dir := workspace(t)
	p := start(t, dir, append([]string{"env", "SLURM_JOB_ID=77"}, command(t, endless+" --checkpoint-every=0s --out="+out)...)...)
	p.await("a checkpoint", hasCheckpoint(dir))
	p.signal(syscall.SIGKILL)
	p.wait()
	lock, err := os.Open(filepath.Join(dir, out, ".lock"))
	must(t, err)
	defer func() { _ = lock.Close() }()
	must(t, syscall.Flock(int(lock.Fd()), syscall.LOCK_EX))
	host, err := os.Hostname()
	must(t, err)
	e2e.Run(t, dir, "resume "+out).Expect(t, exit.BadInput, fmt.Sprintf("process %d on %s, Slurm job 77, since", p.pid, host), "rm run/.lock")
	must(t, os.Remove(lock.Name()))
	checkResumes(t, dir)
}
