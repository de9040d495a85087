package mpi

import (
	"os/exec"
	"strings"
	"testing"
)

func TestMPIDoesNotDependOnGRPC(t *testing.T) {
	for _, tags := range []string{"", "mpi"} {
		listing, err := exec.Command("go", "list", "-deps", "-tags="+tags, ".").CombinedOutput()
		if err != nil || !strings.Contains(string(listing), "sphaleron/halo\n") {
			t.Fatalf("go list: %v\n%s", err, listing)
		}
		for name := range strings.FieldsSeq(string(listing)) {
			if strings.HasPrefix(name, "google.golang.org/") {
				t.Errorf("with the tags %q it imports %s", tags, name)
			}
		}
	}
}
