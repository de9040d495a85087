//go:build linux

package cluster

import (
	"fmt"
	"regexp"
	"strconv"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
)

func underLimit(t *testing.T, limit, line string) e2e.Outcome {
	t.Helper()
	return e2e.Exec(t, t.TempDir(), append([]string{"sh", "-c", "ulimit " + limit + `; exec "$@"`, "-"}, command(t, line)...)...)
}

func TestUlimitAllowsARunOrIsNamed(t *testing.T) {
	const small = lattice + " --modes=0"
	for _, limit := range []string{"-v 1500000", "-d 200000"} {
		underLimit(t, limit, small).Expect(t, exit.Success)
		underLimit(t, limit, small+" --workers=3").Expect(t, exit.Success)
		underLimit(t, limit, "--n=96").Expect(t, exit.BadInput, "ulimit leaves")
	}
	for _, limit := range []string{"-v 300000", "-v 1000000", "-v 1300000", "-d 50000"} {
		underLimit(t, limit, small).Expect(t, exit.BadInput, "ulimit "+limit+" is too low")
	}
}

func TestUlimitsAdviceSuffices(t *testing.T) {
	const line = "--n=96 --dry-run"
	refusal := underLimit(t, "-v 1500000", line).Expect(t, exit.BadInput, "-d by ")
	more, err := strconv.Atoi(regexp.MustCompile(`-d by (\d+)`).FindStringSubmatch(refusal.Stderr)[1])
	must(t, err)
	underLimit(t, fmt.Sprint("-v ", 1500000+more), line).Expect(t, exit.Success)
}
