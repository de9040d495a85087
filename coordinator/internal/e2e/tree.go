package e2e

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

// Module is the module's path.
const Module = "github.com/sphaleron-lattice/sphaleron"

// Python returns Debian's interpreter, which alone sees Debian's packages, if it has the modules.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	const interpreter = "/usr/bin/python3"
	const probe = "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))"
	found := exec.Command(interpreter, append([]string{"-c", probe}, modules...)...).Run() == nil
	testenv.Need(t, found, interpreter+" with "+strings.Join(modules, ", "))
	return interpreter
}

// CopyTree returns a new git repository whose one commit holds the working tree.
func CopyTree(t testing.TB) string {
	t.Helper()
	testenv.Need(t, exec.Command("git", "-C", Root(), "rev-parse").Run() == nil, "git, and a checkout")
	tree := t.TempDir()
	names := Exec(t, Root(), "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").Expect(t, 0).Stdout
	for name := range strings.SplitSeq(strings.TrimSuffix(names, "\x00"), "\x00") {
		// Git still lists a file whose deletion is not staged.
		if err := copyFile(filepath.Join(Root(), name), filepath.Join(tree, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			t.Fatal(err)
		}
	}
	Exec(t, tree, "env", "GIT_CONFIG_GLOBAL="+os.DevNull, "sh", "-ec",
		"git init -q; git add .; git -c user.name=test -c user.email=test@example.invalid commit -qm tree").Expect(t, 0)
	return tree
}

func copyFile(from, to string) error {
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return errors.Join(os.MkdirAll(filepath.Dir(to), 0o777), os.WriteFile(to, data, info.Mode()))
}

// FetchingFrom is the environment in which Go takes the module from a local repository,
// into a cache of its own. The usual cache supplies the dependencies.
func FetchingFrom(t testing.TB, repository string) []string {
	t.Helper()
	cache, proxies, _ := strings.Cut(Exec(t, Root(), "go", "env", "GOMODCACHE", "GOPROXY").Expect(t, 0).Stdout, "\n")
	return []string{
		"GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url.file://" + repository + ".insteadOf", "GIT_CONFIG_VALUE_0=https://" + Module,
		"GOPRIVATE=" + filepath.Dir(Module), "GONOSUMDB=*", "GOMODCACHE=" + t.TempDir(),
		"GOPROXY=file://" + cache + "/cache/download," + strings.TrimSpace(proxies),
		// As in a release, so that the two share their compiled packages.
		"GOFLAGS=-modcacherw -trimpath", "CGO_ENABLED=0",
	}
}
