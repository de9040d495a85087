package toolbox

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

const release = "v0.9.1"

func wantMainJob(t *testing.T, binary string) {
	t.Helper()
	result := e2e.Decode[run.Result](t, e2e.Exec(t, t.TempDir(), binary, "--workers=8", "--json").Expect(t, 0))
	wantNear(t, "energy", result.Energy, 3.6220077070, 1e-9)
	if result.Version != release || result.Workers != 8 || result.Transport != "grpc" {
		t.Errorf("version %s ran %d workers over %s", result.Version, result.Workers, result.Transport)
	}
}

func TestReleaseArchive(t *testing.T) {
	testenv.Long(t)
	dist := t.TempDir()
	// Each further platform would compile every dependency again, for a binary that cannot run here.
	script := filepath.Join(e2e.Root(), "scripts", "release.sh")
	e2e.Exec(t, dist, "env", "DIST=.", script, release, runtime.GOOS+"/"+runtime.GOARCH).Expect(t, 0)
	e2e.Exec(t, dist, "sh", "-c", "sha256sum -c SHA256SUMS || shasum -a 256 -c SHA256SUMS").Expect(t, 0)
	name := strings.Join([]string{"sphaleron", release, runtime.GOOS, runtime.GOARCH}, "-")
	e2e.Exec(t, dist, "tar", "-xzf", name+".tar.gz").Expect(t, 0)
	for _, part := range []string{"LICENSE", "README.md", "CITATION.cff", "docs/install.md", "deploy"} {
		_, err := os.Stat(filepath.Join(dist, name, part))
		must(t, err)
	}
	wantMainJob(t, filepath.Join(dist, name, "coordinator"))
}

func TestGoInstallFromAGitURL(t *testing.T) {
	testenv.Long(t)
	repository, bin := e2e.CopyTree(t), t.TempDir()
	e2e.Exec(t, repository, "git", "tag", "--no-sign", release).Expect(t, 0)
	install := []string{"go", "install", e2e.Module + "/coordinator@latest"}
	e2e.Exec(t, bin, slices.Concat([]string{"env", "GOBIN=" + bin}, e2e.FetchingFrom(t, repository), install)...).Expect(t, 0)
	wantMainJob(t, filepath.Join(bin, "coordinator"))
}
