//go:build linux

package cluster

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
)

// patience turns a hang into a failure. No test depends on its value.
const patience = 3 * time.Minute

func TestMain(m *testing.M) { e2e.Main(m) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// contents is empty for a file that is not there.
func contents(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// eventually reports whether the condition came to hold.
func eventually(pause time.Duration, condition func() bool) bool {
	for start := time.Now(); !condition(); time.Sleep(pause) {
		if time.Since(start) > patience {
			return false
		}
	}
	return true
}

// workspace is a folder to start processes in. It fails the test if any outlives it.
func workspace(t *testing.T) string {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	t.Cleanup(func() {
		if !t.Failed() && !vacated(dir) {
			t.Errorf("the processes %v were left behind", processesIn(dir))
		}
		for _, pid := range processesIn(dir) {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
	})
	return dir
}

// processesIn finds all that were started in a workspace, also those whose parent is gone.
func processesIn(dir string) (pids []int) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil {
			if cwd, _ := os.Readlink(proc(pid, "cwd")); cwd == dir {
				pids = append(pids, pid)
			}
		}
	}
	return pids
}

func vacated(dir string) bool {
	return eventually(5*time.Millisecond, func() bool { return len(processesIn(dir)) == 0 })
}

func proc(pid int, name string) string { return fmt.Sprintf("/proc/%d/%s", pid, name) }

// command is the plain build with the words of the line as its arguments.
func command(t testing.TB, line string) []string {
	return append([]string{e2e.Binary(t)}, strings.Fields(line)...)
}

// A process runs in the background of a test.
type process struct {
	t              *testing.T
	command        *exec.Cmd
	pid            int
	stdout, stderr string
	exited         chan struct{}
}

func start(t *testing.T, dir string, argv ...string) *process {
	t.Helper()
	logs := t.TempDir()
	p := &process{
		t: t, command: exec.Command(argv[0], argv[1:]...), exited: make(chan struct{}),
		stdout: filepath.Join(logs, "stdout"), stderr: filepath.Join(logs, "stderr"),
	}
	stdout, err := os.Create(p.stdout)
	must(t, err)
	stderr, err := os.Create(p.stderr)
	must(t, err)
	p.command.Dir, p.command.Stdout, p.command.Stderr = dir, stdout, stderr
	// MPICH's mpiexec dies if it passes on the end of its input to ranks that have left already.
	_, err = p.command.StdinPipe()
	must(t, err)
	p.command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	must(t, errors.Join(p.command.Start(), stdout.Close(), stderr.Close()))
	p.pid = p.command.Process.Pid
	go func() {
		_ = p.command.Wait()
		close(p.exited)
	}()
	t.Cleanup(func() {
		p.signal(syscall.SIGKILL)
		<-p.exited
	})
	return p
}

// signal does nothing to a process that has ended.
func (p *process) signal(signal syscall.Signal) { _ = p.command.Process.Signal(signal) }

func (p *process) ended() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// await waits for something that must happen before the process ends.
func (p *process) await(what string, condition func() bool) {
	p.t.Helper()
	met := false
	eventually(5*time.Millisecond, func() bool {
		ended := p.ended()
		met = condition()
		return met || ended
	})
	if !met {
		p.t.Fatalf("%v never got to %s:\n%s", p.command.Args, what, contents(p.stderr))
	}
}

// awaitLog waits until standard error has the phrase so many times.
func (p *process) awaitLog(phrase string, times int) {
	p.t.Helper()
	p.await(strconv.Quote(phrase), func() bool { return strings.Count(contents(p.stderr), phrase) >= times })
}

func (p *process) wait() e2e.Outcome {
	p.t.Helper()
	p.await("its end", p.ended)
	return e2e.Outcome{Args: p.command.Args, Code: p.command.ProcessState.ExitCode(), Stdout: contents(p.stdout), Stderr: contents(p.stderr)}
}

// worker is the process of a local worker, or 0 if there is none.
func (p *process) worker(rank int) int {
	for _, pid := range processesIn(p.command.Dir) {
		if strings.HasSuffix(contents(proc(pid, "cmdline")), fmt.Sprintf("--local=%d\x00", rank)) {
			return pid
		}
	}
	return 0
}

// signalWorker returns the process that got the signal.
func (p *process) signalWorker(rank int, signal syscall.Signal) (pid int) {
	p.t.Helper()
	p.await(fmt.Sprint("start worker ", rank), func() bool {
		pid = p.worker(rank)
		return pid != 0
	})
	must(p.t, syscall.Kill(pid, signal))
	return pid
}
