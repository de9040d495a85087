package testenv

import (
	"os"
	"testing"
)

// Long skips a test that takes too long for the everyday run, unless CI=true.
func Long(t testing.TB) {
	t.Helper()
	if os.Getenv("CI") != "true" {
		t.Skip("a long test; set CI=true to run it")
	}
}
