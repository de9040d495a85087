//go:build linux

package cluster

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

// peakMemory follows a process to its end. The usage that wait reports would include its workers.
func peakMemory(p *process) (bytes int64) {
	p.await("its end", func() bool {
		var kibibytes int64
		_, peak, _ := strings.Cut(contents(proc(p.pid, "status")), "VmHWM:")
		if _, err := fmt.Sscan(peak, &kibibytes); err == nil {
			bytes = kibibytes << 10
		}
		return p.ended()
	})
	return bytes
}

func TestCoordinatorNeverHoldsTheLattice(t *testing.T) {
	testenv.Long(t)
	const limit = 100e6
	dir := workspace(t)
	for _, c := range []struct {
		name, line string
		code       int
	}{
		{"writing", "--n=128 --ml=8 --modes=0 --max-iter=1 --checkpoint-every=0s --out=" + out, exit.NotConverged},
		{"resuming", "resume " + out + " --max-iter=100 --checkpoint-every=1h", exit.Success},
		{"starting from a file", "--modes=0 --out=second --start=" + out, exit.Success},
	} {
		p := start(t, dir, command(t, c.line+" --workers=4 --threads=1")...)
		peak := peakMemory(p)
		p.wait().Expect(t, c.code, "N = 128", "4 workers")
		t.Logf("%s: %.1f MB", c.name, float64(peak)/1e6)
		if peak == 0 || peak >= limit {
			t.Errorf("%s, the coordinator's peak was %d bytes", c.name, peak)
		}
	}
}
