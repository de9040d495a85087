//go:build linux

package cluster

import (
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
)

// These parts of TestSlurmScripts try the ways in which a job is submitted and scheduled.

// testPreemption has an urgent job take the node. The grace outlasts the test, so the jobs must leave by themselves.
func testPreemption(t *testing.T, s slurm, deployments ...deployment) {
	var jobs []batchJob
	for _, d := range deployments {
		job := s.submitWith(t, d, workspace(t), "--ntasks=2", endless+" --out="+out)
		job.awaitSteps()
		jobs = append(jobs, job)
	}
	urgent := s.ask(t, "sbatch --parsable --partition=urgent --ntasks=8 --output=/dev/null --wrap=sleep${IFS}600")
	var limits []string
	for _, job := range jobs {
		job.await("the queue", func() bool { return job.field("JobState") == "PENDING" })
		limit := nearEnd(t, job.dir)
		e2e.Run(t, job.dir, "resume "+out+limit+oneStep).Expect(t, exit.Stopped)
		limits = append(limits, limit)
	}
	s.ask(t, "scancel "+urgent)
	for i, job := range jobs {
		job.expectEnd("ExitCode=3:0", "Restarts=1", "PreemptTime=None")
		undisturbed(t, endless+limits[i]).check(t, job.dir)
	}
}

func testWholeNode(t *testing.T, s slurm, d deployment) {
	checkShape := func(job batchJob, workers int) {
		t.Helper()
		// This cluster binds no task, so all of them see the real cores.
		if r := resultIn(t, filepath.Join(job.dir, out)); r.Workers != workers || r.Threads != max(1, runtime.GOMAXPROCS(0)/workers) {
			t.Errorf("it ran on %d workers, not %d, with %d threads each", r.Workers, workers, r.Threads)
		}
	}
	job := s.submitWith(t, d, workspace(t), "-N1 --exclusive", endless+" --threads=0 --out="+out)
	job.awaitSteps()
	if step := s.ask(t, "scontrol show step "+job.id+".0"); !strings.Contains(step, " CPUs=8 ") {
		t.Errorf("the step lacks some of the node's 8 CPUs:\n%s", step)
	}
	s.ask(t, "scancel --signal=TERM "+job.id)
	job.expectEnd("ExitCode=75:0", "Restarts=0")
	checkShape(job, 1)

	job = s.submitWith(t, d, workspace(t), "--cpus-per-task=4 --exclusive", lattice+" --modes=0 --threads=0 --out="+out)
	job.expectEnd("JobState=COMPLETED")
	checkShape(job, 2)
}

// submitFromShell runs sbatch as the first task of srun --pty, which is where a user's shell would be.
func (s slurm) submitFromShell(t *testing.T, settings []string, dir, srunOptions, arguments string) batchJob {
	t.Helper()
	needTools(t, "script")
	srun := "srun --pty " + srunOptions + ` bash -c '[ $SLURM_PROCID != 0 ] || sbatch --parsable ` + arguments + ` >id'`
	s.exec(dir, slices.Concat(s.settings, settings, []string{"script", "--quiet", "--return", "--command", srun, "/dev/null"})...).Expect(t, 0)
	return batchJob{s, t, strings.TrimSpace(contents(filepath.Join(dir, "id"))), dir}
}

func testFromShell(t *testing.T, s slurm, d deployment) {
	for _, c := range []struct {
		shell, job string
		workers    int
	}{
		{"--mpi=none --ntasks=1 --cpus-per-task=4 --cpu-bind=mask_cpu:0xf0", "--ntasks=2", 2},
		{"--mpi=pmix --ntasks=2", "-N1", 1},
	} {
		job := s.submitFromShell(t, d.settings, workspace(t), c.shell, c.job+" "+d.path()+" "+lattice+" --modes=0 --out="+out)
		job.expectEnd("JobState=COMPLETED")
		if r := resultIn(t, filepath.Join(job.dir, out)); r.Workers != c.workers {
			t.Errorf("from srun %s, sbatch %s ran on %d workers", c.shell, c.job, r.Workers)
		}
	}
}

func testOwnScriptFromShell(t *testing.T, s slurm) {
	wrap := `--wrap="` + e2e.Binary(t) + " " + lattice + `"`
	s.submitFromShell(t, nil, workspace(t), "--mpi=pmix --ntasks=2", wrap).expectEnd("JobState=COMPLETED")
}

// testArray warns the task that has the array's own id, which is the last to start.
func testArray(t *testing.T, s slurm, d deployment) {
	array := s.submitWith(t, d, workspace(t), "--array=0-1 --ntasks=1 --output=slurm-%A_%a.out", endless)
	other, warned := batchJob{s, t, array.id + "_0", array.dir}, batchJob{s, t, array.id + "_1", array.dir}
	defer s.ask(t, "scancel "+array.id)
	other.awaitSteps()
	warned.awaitSteps()
	s.ask(t, "scancel --batch --signal=USR1 "+warned.id)
	warned.await("its requeue", func() bool { return warned.field("Restarts") == "1" })
	if state, restarts := other.field("JobState"), other.field("Restarts"); state != "RUNNING" || restarts != "0" {
		t.Errorf("the other task is %s after %s restarts", state, restarts)
	}
}
