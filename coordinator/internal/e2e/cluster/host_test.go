//go:build linux

package cluster

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

// A host is a set of namespaces that lasts as long as its test. It starts with no way to any other network.
type host struct {
	t      *testing.T
	holder *process
	// prefix runs a command on the host.
	prefix []string
}

func needTools(t *testing.T, tools ...string) {
	t.Helper()
	for _, tool := range tools {
		_, err := exec.LookPath(tool)
		testenv.Need(t, err == nil, tool)
	}
}

// newHost makes a host with a network, mounts and a name of its own.
func newHost(t *testing.T, name string) host { return makeHost(t, name, "exec sleep infinity") }

// newDaemonHost also has its own process table, so that daemons cannot outlive it. Signals do not reach into it.
func newDaemonHost(t *testing.T) host {
	// The first process must stay a shell, to reap the orphans.
	h := makeHost(t, "localhost", "sleep infinity & wait", "--pid", "--kill-child", "--mount-proc")
	h.prefix = append(h.prefix, "--pid="+proc(h.holder.pid, "ns/pid_for_children"))
	return h
}

func makeHost(t *testing.T, name, idle string, more ...string) host {
	t.Helper()
	needTools(t, "unshare", "nsenter", "ip")
	unshare := append([]string{"unshare", "--net", "--mount", "--uts", "--propagation=private"}, more...)
	testenv.Need(t, exec.Command(unshare[0], append(unshare[1:], "true")...).Run() == nil, "root, to make namespaces")
	// Open MPI and Slurm want an address other than 127.0.0.1.
	script := `hostname "$0"; ip link set lo up; ip addr add 127.0.0.2/8 dev lo; echo ready >&2; `
	holder := start(t, t.TempDir(), append(unshare, "bash", "-ec", script+idle, name)...)
	holder.awaitLog("ready", 1)
	return host{t, holder, []string{"nsenter", fmt.Sprint("--target=", holder.pid), "--net", "--mount", "--uts"}}
}

// in returns the command line that runs argv in a folder of the host. Settings of variables may lead argv.
func (h host) in(dir string, argv ...string) []string {
	return slices.Concat(h.prefix, []string{"env", "--chdir=" + dir}, argv)
}

func (h host) start(dir string, argv ...string) *process {
	h.t.Helper()
	return start(h.t, dir, h.in(dir, argv...)...)
}

func (h host) exec(dir string, argv ...string) e2e.Outcome {
	h.t.Helper()
	return h.start(dir, argv...).wait()
}

// do runs a command that must succeed.
func (h host) do(line string) {
	h.t.Helper()
	e2e.Exec(h.t, "/", h.in("/", strings.Fields(line)...)...).Expect(h.t, 0)
}

// view is the path under which the test sees one of the host's own.
func (h host) view(path string) string { return proc(h.holder.pid, "root") + path }
