package launch

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// patience only turns a hang into a failure.
const patience = time.Minute

// process is a program that a test started, in a process group of its own.
type process struct {
	t       testing.TB
	command *exec.Cmd
	input   io.Writer
	output  *bufio.Scanner
	logPath string
}

func self(t testing.TB) string {
	path, err := os.Executable()
	must(t, err)
	return path
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t testing.TB, env []string, args ...string) *process {
	t.Helper()
	p := &process{t: t, command: exec.Command(args[0], args[1:]...), logPath: filepath.Join(t.TempDir(), "log")}
	log, err := os.Create(p.logPath)
	must(t, err)
	defer func() { _ = log.Close() }()
	p.command.Stderr = log
	p.command.Env = append(os.Environ(), env...)
	p.command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	p.input, err = p.command.StdinPipe()
	must(t, err)
	output, err := p.command.StdoutPipe()
	must(t, err)
	p.output = bufio.NewScanner(output)
	must(t, p.command.Start())
	overdue := time.AfterFunc(patience, func() { _ = p.command.Process.Kill() })
	t.Cleanup(func() {
		overdue.Stop()
		_ = p.command.Process.Kill()
		_ = p.command.Wait()
	})
	return p
}

func (p *process) log() string {
	text, _ := os.ReadFile(p.logPath)
	return string(text)
}

func (p *process) tell(format string, args ...any) {
	p.t.Helper()
	_, err := fmt.Fprintf(p.input, format+"\n", args...)
	must(p.t, err)
}

func (p *process) hear() []string {
	p.t.Helper()
	if !p.output.Scan() {
		p.t.Fatalf("no answer; the log says:\n%s", p.log())
	}
	return strings.Fields(p.output.Text())
}

func (p *process) ask(format string, args ...any) []string {
	p.t.Helper()
	p.tell(format, args...)
	return p.hear()
}

// anyFailure stands for every exit code but 0.
const anyFailure = -2

// wantExit waits for the process, and checks its exit code and the words in its log.
func (p *process) wantExit(code int, words ...string) {
	p.t.Helper()
	_ = p.command.Wait()
	if got := p.command.ProcessState.ExitCode(); got != code && (code != anyFailure || got <= 0) {
		p.t.Fatalf("exit code %d, want %d; the log says:\n%s", got, code, p.log())
	}
	if len(words) > 0 {
		wantError(p.t, errors.New(p.log()), words...)
	}
}

func wantError(t testing.TB, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Fatalf("got %v, want an error with %q", err, word)
		}
	}
}

func numbers(t testing.TB, words []string) []int {
	t.Helper()
	values := make([]int, len(words))
	for i, word := range words {
		var err error
		values[i], err = strconv.Atoi(word)
		must(t, err)
	}
	return values
}

func signalAll(t testing.TB, signal syscall.Signal, pids ...int) {
	t.Helper()
	for _, pid := range pids {
		must(t, syscall.Kill(pid, signal))
	}
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// wantGone waits for the processes to end. An orphan that nobody reaps has ended too.
func wantGone(t testing.TB, pids []int) {
	t.Helper()
	for _, pid := range pids {
		eventually(t, fmt.Sprintf("process %d is gone", pid), func() bool {
			stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
			return syscall.Kill(pid, 0) != nil || strings.Contains(string(stat), ") Z ")
		})
	}
}
