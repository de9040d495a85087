//go:build linux

package cluster

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

// audited builds testdata/audit.c, and returns the setting that preloads it.
func (m mpi) audited(t *testing.T) string {
	t.Helper()
	library := filepath.Join(t.TempDir(), "audit.so")
	flags := e2e.Exec(t, ".", "pkg-config", "--cflags", "--libs", m.pkgConfig).Expect(t, 0).Stdout
	e2e.Exec(t, ".", slices.Concat([]string{"cc", "-shared", "-fPIC", "-o", library, "testdata/audit.c"}, strings.Fields(flags))...).Expect(t, 0)
	return "LD_PRELOAD=" + library + " "
}

// checkAudit wants every rank to have been audited, and its buffers to have stayed few.
func checkAudit(t *testing.T, outcome e2e.Outcome, ranks int) {
	t.Helper()
	const mostBytes = 6 << 20
	reports := regexp.MustCompile(`audit: [1-9]\d* messages, (\d+) bytes`).FindAllStringSubmatch(outcome.Stderr, -1)
	if len(reports) != ranks {
		t.Fatalf("%d of %d ranks were audited:\n%v", len(reports), ranks, outcome)
	}
	for _, report := range reports {
		if bytes, _ := strconv.Atoi(report[1]); bytes > mostBytes {
			t.Errorf("a rank allocated %d bytes for its messages", bytes)
		}
	}
}

func TestMPITouchesOnlyItsOwnMemory(t *testing.T) {
	testenv.Long(t)
	for m, ranks := range map[*mpi]int{&openMPI: 3, &mpich: 2} {
		t.Run(m.name, func(t *testing.T) {
			binary, dir := m.binary(t), workspace(t)
			preload := m.audited(t)
			// A scan fetches planes for its next lattice, and --start has the coordinator send them.
			for _, line := range []string{smallScan + " --out=scan", lattice + " --out=" + out, "--threads=1 --out=second --start=" + out} {
				checkAudit(t, m.launch(t, dir, ranks, "env", preload+binary+" "+line).wait().Expect(t, exit.Success), ranks)
			}
			checkScan(t, filepath.Join(dir, "scan"))
			undisturbed(t, lattice).check(t, dir)

			exchange := filepath.Join(t.TempDir(), "exchange")
			e2e.Exec(t, ".", "go", "build", "-tags="+strings.Join(m.tags, ","), "-o", exchange, "./testdata/exchange").Expect(t, 0)
			checkAudit(t, m.launch(t, dir, ranks, "env", preload+exchange).wait().Expect(t, 0), ranks)
			m.launch(t, dir, 2, "env", preload+exchange+" mismatch").wait().Expect(t, 1, "1048576 bytes arrived where 2097152 were expected")
		})
	}
}
