package distributed

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/internal/atomicfile"
	"github.com/sphaleron-lattice/sphaleron/internal/fieldfile/sph"
	"github.com/sphaleron-lattice/sphaleron/internal/step"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/internal/workers"
	"github.com/sphaleron-lattice/sphaleron/node"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func TestAHostIsKnownByItsNameAndItsKernel(t *testing.T) {
	name, err := os.Hostname()
	must(t, err)
	here, namesake := node.Describe(), &pb.Machine{BootId: "another"}
	allHere := func(host string, machine *pb.Machine) bool {
		return Resources{hosts: []string{name, host}, machines: []*pb.Machine{here, machine}}.allHere()
	}
	if !allHere(name, here) || allHere("another", here) || allHere(name, namesake) {
		t.Error("only the first pair shares a host")
	}
}

func TestAFileIsTheSameWhoeverWritesItsPlanes(t *testing.T) {
	c, err := New(workers.InProcess(1, NewWorker), 3, "")
	must(t, err)
	must(t, c.Open(theory.Model{N: theory.Extents{34, 28, 14}, Theory: theory.Theory{MH: 1}, A: 0.3}))
	_, err = c.StartRandom(1)
	must(t, err)
	_, err = c.AddMode(step.Guess{Kind: step.GuessRandom}, step.Operator{})
	must(t, err)
	dir := t.TempDir()
	write := func(inPlace func(int, sph.Place) ([]uint64, error)) []byte {
		_, err := sph.Write(filepath.Join(dir, "field.sph"), atomicfile.Replace, sph.Content{
			Model: c.Model(), Field: c.Sites(Field), InPlace: inPlace,
			Extra: []sph.Section{sph.VariationSection(sph.NegativeMode, c.Variations(Mode(0)))},
		})
		must(t, err)
		return contents(t, filepath.Join(dir, "field.sph"))
	}
	want := write(nil)
	stranger, zeros := filepath.Join(dir, "stranger"), make([]byte, 1000)
	must(t, os.WriteFile(stranger, zeros, 0o600))

	for name, test := range map[string]struct {
		change func(*Lattice, *sph.Place)
		stored bool
	}{
		"the worker":            {func(*Lattice, *sph.Place) {}, true},
		"it sees no file":       {func(_ *Lattice, p *sph.Place) { p.Path += "-absent" }, false},
		"it sees another":       {func(_ *Lattice, p *sph.Place) { p.Path = stranger }, false},
		"its writes fail":       {func(_ *Lattice, p *sph.Place) { p.Offset = -1 << 40 }, false},
		"it is on another host": {func(c *Lattice, _ *sph.Place) { c.sharesHost = false }, false},
	} {
		got := write(func(section int, place sph.Place) ([]uint64, error) {
			changed := *c
			test.change(&changed, &place)
			digests, err := changed.Store([]Part{Field, Mode(0)}[section], place)
			if (digests != nil) != test.stored {
				t.Errorf("%s: %d digests", name, len(digests))
			}
			return digests, err
		})
		if !bytes.Equal(got, want) || !bytes.Equal(contents(t, stranger), zeros) {
			t.Errorf("%s: the file differs, or another was written to", name)
		}
	}
}
