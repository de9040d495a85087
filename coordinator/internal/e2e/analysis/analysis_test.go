// Package analysis tests scan, paper, radial and path through the built command.
package analysis

import (
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
)

func TestMain(m *testing.M) { e2e.Main(m) }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g within %.3g", what, got, want, tolerance)
	}
}

// succeed runs a command that must end with exit code 0, and returns its document.
func succeed[T any](t *testing.T, dir, line string, phrases ...string) T {
	t.Helper()
	return e2e.Decode[T](t, e2e.Run(t, dir, line+" --json").Expect(t, exit.Success, phrases...))
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// table gives each row of a TSV file by its columns' names.
func table(t *testing.T, path ...string) (rows []map[string]string) {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(read(t, path...)), "\n")
	names := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		row, cells := map[string]string{}, strings.Split(line, "\t")
		if len(cells) != len(names) {
			t.Fatalf("%v: the row %q does not match the header %q", path, line, names)
		}
		for i, cell := range cells {
			row[names[i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

func expectFigures(t *testing.T, dir string, names ...string) {
	t.Helper()
	for _, name := range names {
		for format, magic := range map[string]string{"png": "\x89PNG", "svg": "<?xml", "pdf": "%PDF"} {
			if !strings.HasPrefix(read(t, dir, name+"."+format), magic) {
				t.Errorf("%s.%s is not of its format", name, format)
			}
		}
	}
}

func modificationTimes(t *testing.T, dir string) map[string]time.Time {
	t.Helper()
	times := map[string]time.Time{}
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, err := entry.Info()
		if err == nil {
			times[path] = info.ModTime()
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return times
}
