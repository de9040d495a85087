//go:build linux

package cluster

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
)

// slurmConfig is a cluster of one node, in the folder DIR, that schedules and requeues without delay.
const slurmConfig = `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=DIR/munge.sock,cred_expire=10
StateSaveLocation=DIR/state
SlurmdSpoolDir=DIR/spool
SlurmctldPidFile=DIR/ctld.pid
SlurmdPidFile=DIR/d.pid
TmpFS=DIR
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
MessageTimeout=60
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
PartitionName=test Nodes=ALL Default=YES State=UP GraceTime=600
PartitionName=urgent Nodes=ALL State=UP PriorityTier=2
`

// A slurm is a running cluster.
type slurm struct {
	host
	settings []string
}

func newSlurm(t *testing.T) slurm {
	needTools(t, "mungekey", "munged", "slurmctld", "slurmd", "sbatch", "srun", "scontrol", "scancel", "sinfo")
	// Munge wants its socket where all can reach it, which this host's own /run is.
	const dir = "/run"
	s := slurm{newDaemonHost(t), append([]string{"SLURM_CONF=" + dir + "/slurm.conf"}, mpiSettings...)}
	s.do("mount -t tmpfs -o mode=755 tmpfs " + dir)
	s.do("mount -t tmpfs tmpfs /dev/shm")
	must(t, os.WriteFile(s.view(dir+"/slurm.conf"), []byte(strings.ReplaceAll(slurmConfig, "DIR", dir)), 0o644))
	// Control groups are not used, but slurmd loads a plugin for them, and that of version 2 needs systemd.
	must(t, os.WriteFile(s.view(dir+"/cgroup.conf"), []byte("CgroupPlugin=cgroup/v1\n"), 0o644))
	daemon := func(line string) *process {
		p := s.start(dir, slices.Concat(s.settings, strings.Fields(strings.ReplaceAll(line, "DIR", dir)))...)
		t.Cleanup(func() {
			if t.Failed() {
				t.Log(contents(p.stderr))
			}
		})
		return p
	}
	s.do("mkdir " + dir + "/state " + dir + "/spool")
	s.do("mungekey --create --keyfile=" + dir + "/munge.key")
	daemon("munged --foreground --key-file=DIR/munge.key --socket=DIR/munge.sock --pid-file=DIR/munge.pid --seed-file=DIR/munge.seed").
		await("listen", func() bool { return exists(s.view(dir + "/munge.sock")) })
	daemon("slurmctld -D -c").awaitLog("Running as primary controller", 1)
	daemon("slurmd -D -N localhost").await("an idle node", func() bool { return s.ask(t, "sinfo --partition=test --noheader --format=%t") == "idle" })
	return s
}

// ask runs one of Slurm's commands.
func (s slurm) ask(t *testing.T, line string) string {
	t.Helper()
	return strings.TrimSpace(e2e.Exec(t, "/", s.in("/", slices.Concat(s.settings, strings.Fields(line))...)...).Expect(t, 0).Stdout)
}

// A batchJob is a script of deploy/ that was submitted in a workspace of its own.
type batchJob struct {
	slurm   slurm
	t       *testing.T
	id, dir string
}

// A deployment is a script, with the variables that choose its build.
type deployment struct {
	script   string
	settings []string
	tasks    int
}

func (s slurm) submit(t *testing.T, d deployment, dir, line string) batchJob {
	t.Helper()
	return s.submitWith(t, d, dir, fmt.Sprint("--ntasks=", d.tasks), line)
}

func (d deployment) path() string { return filepath.Join(e2e.Root(), "deploy", d.script) }

// submitWith gives sbatch the options, in place of the deployment's tasks.
func (s slurm) submitWith(t *testing.T, d deployment, dir, options, line string) batchJob {
	t.Helper()
	sbatch := append(strings.Fields("sbatch --parsable "+options), d.path())
	outcome := e2e.Exec(t, dir, s.in(dir, slices.Concat(s.settings, d.settings, sbatch, strings.Fields(line))...)...).Expect(t, 0)
	return batchJob{s, t, strings.TrimSpace(outcome.Stdout), dir}
}

func (j batchJob) log() string { return contents(filepath.Join(j.dir, "slurm-"+j.id+".out")) }

// field is one value of scontrol's account of the job.
func (j batchJob) field(name string) string {
	_, rest, _ := strings.Cut(j.slurm.ask(j.t, "scontrol --oneliner show job "+j.id), " "+name+"=")
	value, _, _ := strings.Cut(rest, " ")
	return value
}

func (j batchJob) over() bool {
	return slices.Contains([]string{"COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "NODE_FAIL"}, j.field("JobState"))
}

func (j batchJob) await(what string, condition func() bool) {
	j.t.Helper()
	eventually(200*time.Millisecond, func() bool { return condition() || j.over() })
	if !condition() {
		j.t.Fatalf("the job is %s, and never got to %s:\n%s", j.field("JobState"), what, j.log())
	}
}

func (j batchJob) awaitSteps() {
	j.t.Helper()
	j.await("its first steps", func() bool { return strings.Count(j.log(), "E = ") >= 2 })
}

// expectEnd waits for the job's end, and checks values given as NAME=VALUE.
func (j batchJob) expectEnd(fields ...string) {
	j.t.Helper()
	j.await("its end", j.over)
	for _, field := range fields {
		if name, want, _ := strings.Cut(field, "="); j.field(name) != want {
			j.t.Fatalf("the job ended with %s=%s, not %s:\n%s", name, j.field(name), want, j.log())
		}
	}
}
