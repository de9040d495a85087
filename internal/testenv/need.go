package testenv

import (
	"os"
	"testing"
)

// Need skips the test unless ok, naming what is missing. With CI=true it fails
// instead, so that CI cannot pass by skipping.
func Need(t testing.TB, ok bool, what string) {
	t.Helper()
	switch {
	case ok:
	case os.Getenv("CI") == "true":
		t.Fatalf("this test needs %s, which CI must provide", what)
	default:
		t.Skipf("this test needs %s", what)
	}
}
