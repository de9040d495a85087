package sphaleron

import (
	"os/exec"
	"strings"
	"testing"
)

func TestTheLibraryBringsNoPlotsFontsOrCommand(t *testing.T) {
	output, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	must(t, err)
	for path := range strings.FieldsSeq(string(output)) {
		for _, unwanted := range []string{"gonum.org/v1/plot", "font", "spf13/", "sphaleron/coordinator"} {
			if strings.Contains(path, unwanted) {
				t.Errorf("the package depends on %s", path)
			}
		}
	}
}
