package console

import (
	"strings"
	"testing"
)

func TestALogHasEachWarningOnceAndEachStagesFirstLines(t *testing.T) {
	var log strings.Builder
	c := New(&log)
	for _, stage := range []string{"newton", "modes"} {
		c.Warn("It is 5% off.")
		for range firstLines + 3 {
			c.Progress(stage, func() string { return strings.Repeat("Ŝ", 200) })
		}
	}
	want := "warning: It is 5% off.\n"
	for _, heading := range []string{"newton   ", "modes    "} {
		want += strings.Repeat(heading+strings.Repeat("Ŝ", 70)+"\n", firstLines)
	}
	if log.String() != want {
		t.Errorf("the log is\n%s", &log)
	}
}
