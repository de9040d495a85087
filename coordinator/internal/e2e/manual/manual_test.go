// Package manual runs the commands that the README and the docs show.
//
// A page's sh and python blocks run in order, in one empty folder. A block that starts with
// "go ", "scripts/" or ".ci/" runs in a copy of the tree instead. Other blocks are not run.
package manual

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

func TestMain(m *testing.M) { e2e.Main(m) }

var (
	quickPages = []string{"tutorial.md"}
	// endless are the scripts that would run these tests again, or run for long.
	endless = []string{".ci/run", "scripts/benchmark.sh"}

	fenced    = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```$")
	needsTree = regexp.MustCompile(`^\s*(\w+=\S* +)*(go |scripts/|\.ci/)`)
	imports   = regexp.MustCompile(`(?m)^(?:import|from) (\w+)`)
)

const withoutGoTest = `go() { [ "$1" = test ] || command go "$@"; }` + "\n"

type block struct {
	language, code string
	line           int
}

func blocksOf(t *testing.T, page string) (blocks []block) {
	data, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	text := string(data)
	for _, at := range fenced.FindAllStringSubmatchIndex(text, -1) {
		b := block{text[at[2]:at[3]], text[at[4]:at[5]], 1 + strings.Count(text[:at[0]], "\n")}
		switch b.language {
		case "sh", "python":
			blocks = append(blocks, b)
		case "bash", "shell", "console", "py":
			t.Errorf("line %d: mark the block sh or python to have it run, or else text", b.line)
		}
	}
	return blocks
}

func TestPages(t *testing.T) {
	// The patterns are well formed.
	front, _ := filepath.Glob(filepath.Join(e2e.Root(), "README.md"))
	pages, _ := filepath.Glob(filepath.Join(e2e.Root(), "docs", "*.md"))
	if len(pages) == 0 {
		t.Fatal("no page was found")
	}
	for _, page := range append(front, pages...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			blocks := blocksOf(t, page)
			if !slices.Contains(quickPages, filepath.Base(page)) {
				testenv.Long(t)
			} else if len(blocks) == 0 {
				t.Fatal("no block was found")
			}
			r := newReader(t)
			for _, b := range blocks {
				if !t.Run(fmt.Sprint("line", b.line), func(t *testing.T) { r.run(t, b) }) {
					break
				}
			}
		})
	}
}

// A reader follows one page.
type reader struct {
	page           *testing.T
	dir, bin, tree string
}

func newReader(t *testing.T) *reader {
	return &reader{page: t, dir: t.TempDir(), bin: t.TempDir()}
}

func (r *reader) run(t *testing.T, b block) {
	// What a page installs goes to bin, and not to the developer's own folder.
	path := strings.Join([]string{r.bin, filepath.Dir(e2e.Binary(t)), os.Getenv("PATH")}, string(os.PathListSeparator))
	dir, argv := r.dir, []string{"env", "PATH=" + path, "GOBIN=" + r.bin, "MPLBACKEND=Agg"}
	if b.language == "python" {
		var modules []string
		for _, match := range imports.FindAllStringSubmatch(b.code, -1) {
			modules = append(modules, match[1])
		}
		e2e.Exec(t, dir, append(argv, e2e.Python(t, modules...), "-c", b.code)...).Expect(t, 0)
		return
	}
	if needsTree.MatchString(b.code) {
		testenv.Long(t)
		dir = r.checkout()
	}
	if strings.Contains(b.code, e2e.Module+"/coordinator@") {
		argv = append(argv, e2e.FetchingFrom(t, r.checkout())...)
	}
	e2e.Exec(t, dir, append(argv, "bash", "-e", "-o", "pipefail", "-c", withoutGoTest+b.code)...).Expect(t, 0)
}

func (r *reader) checkout() string {
	if r.tree == "" {
		r.tree = e2e.CopyTree(r.page)
		for _, name := range endless {
			// An empty script does nothing, and a missing one still fails its page.
			_ = os.Truncate(filepath.Join(r.tree, name), 0)
		}
	}
	return r.tree
}
