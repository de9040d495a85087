// Package e2e runs the built command for the end-to-end tests in the folders below it.
package e2e

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	// A change to the command must invalidate the cached results of its tests.
	_ "github.com/sphaleron-lattice/sphaleron/coordinator/internal/cli"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
)

// patience turns a hang into a failure.
const patience = 8 * time.Minute

var (
	building sync.Mutex
	binaries = map[string]string{}
)

// Main is a test package's TestMain. It removes the binaries at the end.
func Main(m *testing.M) {
	code := m.Run()
	for _, binary := range binaries {
		_ = os.RemoveAll(filepath.Dir(binary))
	}
	os.Exit(code)
}

// Root is the module's folder.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", "..")
}

// Binary builds the command with the build tags, once.
func Binary(t testing.TB, tags ...string) string {
	t.Helper()
	building.Lock()
	defer building.Unlock()
	key := strings.Join(tags, ",")
	if binaries[key] == "" {
		dir, err := os.MkdirTemp("", "sphaleron-bin") //nolint:usetesting // It must outlast the test that first asks.
		if err != nil {
			t.Fatal(err)
		}
		binary := filepath.Join(dir, "coordinator")
		// Unlike go build, go run keeps what it links in the cache, so the test packages share one link.
		build := exec.Command("go", "run", "-tags="+key, "-exec=cp", "./coordinator", binary)
		build.Dir = Root()
		if output, err := build.CombinedOutput(); err != nil {
			t.Fatalf("building the command: %v\n%s", errors.Join(err, os.RemoveAll(dir)), output)
		}
		binaries[key] = binary
	}
	return binaries[key]
}

// Outcome is how a command ended.
type Outcome struct {
	Args           []string
	Code           int
	Stdout, Stderr string
}

func (o Outcome) String() string {
	return fmt.Sprintf("%s\nexit code %d\n%s%s", strings.Join(o.Args, " "), o.Code, o.Stderr, o.Stdout)
}

// Exec runs any program in a folder.
func Exec(t testing.TB, dir string, argv ...string) Outcome {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, argv[0], argv[1:]...)
	command.Dir, command.Stdout, command.Stderr, command.WaitDelay = dir, &stdout, &stderr, 10*time.Second
	if err := command.Run(); command.ProcessState == nil || ctx.Err() != nil || errors.Is(err, exec.ErrWaitDelay) {
		t.Fatalf("%v did not start, hung, or left a process behind: %v\n%s", argv, err, &stderr)
	}
	return Outcome{argv, command.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// Run runs the command in a folder, with the words of the line as its arguments.
func Run(t testing.TB, dir, line string) Outcome {
	t.Helper()
	return Exec(t, dir, append([]string{Binary(t)}, strings.Fields(line)...)...)
}

// Expect fails the test unless the command ended with the code, and its standard error has all the phrases.
func (o Outcome) Expect(t testing.TB, code int, phrases ...string) Outcome {
	t.Helper()
	if o.Code != code || strings.Contains(o.Stderr, "goroutine ") {
		t.Fatalf("want exit code %d and no panic:\n%v", code, o)
	}
	for _, phrase := range phrases {
		if !strings.Contains(o.Stderr, phrase) {
			t.Fatalf("want %q on standard error:\n%v", phrase, o)
		}
	}
	return o
}

// Decode reads standard output, which must be exactly one JSON document.
func Decode[T any](t testing.TB, o Outcome) (document T) {
	t.Helper()
	if err := json.Unmarshal([]byte(o.Stdout), &document); err != nil {
		t.Fatalf("%v:\n%v", err, o)
	}
	return document
}

// Solve runs a solve or a resume that must succeed, and returns its result.
func Solve(t testing.TB, dir, line string) run.Result {
	t.Helper()
	return Decode[run.Result](t, Run(t, dir, line+" --json").Expect(t, 0))
}
