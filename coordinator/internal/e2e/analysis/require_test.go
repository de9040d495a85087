package analysis

import (
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
)

func TestAScanKeepsItsRequirement(t *testing.T) {
	const unmet = "Not what --require=deformed-sphaleron asks for"
	dir := t.TempDir()
	e2e.Run(t, dir, "scan --n=8 --ml=4 --require=sphaleron --out=run").Expect(t, exit.Success)
	e2e.Run(t, dir, "resume run --require=deformed-sphaleron").Expect(t, exit.NotConverged, unmet)
	e2e.Run(t, dir, "resume run").Expect(t, exit.NotConverged, unmet)
	e2e.Run(t, dir, "scan --config=run/params.toml").Expect(t, exit.NotConverged, unmet)
	e2e.Run(t, dir, "resume run --require=none").Expect(t, exit.Success)
	e2e.Run(t, dir, "scan --modes=0 --require=sphaleron").Expect(t, exit.BadInput, "--modes=0")
	e2e.Run(t, dir, "scan --require=pure-gauge").Expect(t, exit.BadInput, "only sphalerons")
}
