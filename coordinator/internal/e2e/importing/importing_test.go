// Package importing tests the module as the programs of other modules use it.
package importing

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

func TestMain(m *testing.M) { e2e.Main(m) }

// runInAnotherModule runs a program from testdata in a new module, which fetches the working
// tree by a git URL. It returns what the program prints.
func runInAnotherModule(t *testing.T, program string) string {
	t.Helper()
	repository, module := e2e.CopyTree(t), t.TempDir()
	e2e.Exec(t, repository, "git", "tag", "--no-sign", "v0.9.1").Expect(t, 0)
	if err := os.CopyFS(module, os.DirFS(filepath.Join("testdata", program))); err != nil {
		t.Fatal(err)
	}
	script := []string{"sh", "-ec", "go mod init example.invalid/user; go get " + e2e.Module + "@latest; go run -mod=mod ."}
	return e2e.Exec(t, module, slices.Concat([]string{"env"}, e2e.FetchingFrom(t, repository), script)...).Expect(t, 0).Stdout
}

func TestSolveFromAnotherModuleGivesTheCommandsBits(t *testing.T) {
	testenv.Long(t)
	printed := runInAnotherModule(t, "example")
	var energy float64
	var kind string
	if _, err := fmt.Sscan(printed, &energy, &kind); err != nil {
		t.Fatalf("the program printed %q: %v", printed, err)
	}
	if !(math.Abs(energy-3.6220077070) < 1e-9) || kind != "sphaleron" {
		t.Errorf("the program printed %q", printed)
	}
	if command := e2e.Solve(t, t.TempDir(), "--n=32 --mh=1 --ml=8"); command.Energy != energy {
		t.Errorf("the API gives the energy %x, and the command %x", energy, command.Energy)
	}
}

func TestProgramWrittenForTheReleaseStillWorks(t *testing.T) {
	testenv.Long(t)
	// This is what the released command gives for --n=12x14x16 --amw=0.5 --mh=1.
	const want = 3.5552417962
	printed := runInAnotherModule(t, "mesh")
	var energy float64
	if _, err := fmt.Sscan(printed, &energy); err != nil {
		t.Fatalf("the program printed %q: %v", printed, err)
	}
	if !(math.Abs(energy-want) < 1e-9) {
		t.Errorf("the energy is %.10f, want %.10f", energy, want)
	}
}
