//go:build linux

package cluster

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/internal/atomicfile"
)

// A damage spoils a file's content.
type damage func(data []byte) []byte

func flipAt(share float64) damage {
	return func(data []byte) []byte {
		data[int(share*float64(len(data)-1))] ^= 1
		return data
	}
}

func cutAt(share float64) damage {
	return func(data []byte) []byte { return data[:int(share*float64(len(data)-1))] }
}

// The places are the signature, the header, the field, a mode, and the last checksum.
var damages = map[string]damage{
	"first bit": flipAt(0), "header bit": flipAt(0.0005), "field bit": flipAt(0.1), "mode bit": flipAt(0.9), "last bit": flipAt(1),
	"empty": cutAt(0), "cut header": cutAt(0.0005), "half": cutAt(0.5), "one byte short": cutAt(1),
}

func (d damage) apply(t *testing.T, path string) {
	t.Helper()
	must(t, os.WriteFile(path, d([]byte(contents(path))), 0o666))
}

// stoppedInModes returns a workspace whose run has two checkpoints, the later one with modes in it.
func stoppedInModes(t *testing.T) string {
	dir := workspace(t)
	for line := lattice + " --out=" + out; ; line = "resume " + out {
		e2e.Run(t, dir, line+oneStep).Expect(t, exit.Stopped)
		if _, record := checkpointIn(t, filepath.Join(dir, out)); record.State.Vectors > 0 {
			return dir
		}
	}
}

func copyOf(t *testing.T, original string) (dir string) {
	dir = workspace(t)
	must(t, os.CopyFS(dir, os.DirFS(original)))
	return dir
}

func TestDamagedCheckpoint(t *testing.T) {
	original, want := stoppedInModes(t), undisturbed(t, lattice)
	field := filepath.Join(out, run.FieldFile)
	for name, spoil := range damages {
		t.Run(name+"/is refused", func(t *testing.T) {
			dir := copyOf(t, original)
			spoil.apply(t, filepath.Join(dir, field))
			spoil.apply(t, filepath.Join(dir, atomicfile.Previous(field)))
			e2e.Run(t, dir, "resume "+out).Expect(t, exit.BadInput, field, "the previous checkpoint is of no use either")
			must(t, os.Remove(filepath.Join(dir, atomicfile.Previous(field))))
			for _, line := range []string{"resume " + out, "inspect " + field, "--start=" + field} {
				e2e.Run(t, dir, line).Expect(t, exit.BadInput, run.FieldFile)
			}
		})
		t.Run(name+"/falls back", func(t *testing.T) {
			dir := copyOf(t, original)
			spoil.apply(t, filepath.Join(dir, field))
			e2e.Run(t, dir, "resume "+out+" --threads=1").Expect(t, exit.Success, "warning: The last checkpoint is unusable")
			got := bitsIn(t, filepath.Join(dir, out))
			got.result.Warnings = slices.DeleteFunc(got.result.Warnings, func(w string) bool { return strings.Contains(w, "fell back") })
			want.compare(t, got)
		})
	}
}

func TestDamagedJobIsRefused(t *testing.T) {
	original := stoppedInModes(t)
	otherTolerance := func(data []byte) []byte { return bytes.Replace(data, []byte("1e-14"), []byte("1e-04"), 1) }
	for _, spoil := range []damage{cutAt(0), cutAt(0.5), otherTolerance} {
		dir := copyOf(t, original)
		spoil.apply(t, filepath.Join(dir, out, folder.JobFile))
		e2e.Run(t, dir, "resume "+out).Expect(t, exit.BadInput, folder.JobFile+" is damaged")
	}
}

func TestLostHistoryIsReported(t *testing.T) {
	dir := stoppedInModes(t)
	cutAt(0.5).apply(t, filepath.Join(dir, out, run.HistoryFile))
	e2e.Run(t, dir, "resume "+out).Expect(t, exit.Success, "Rows of history.tsv were lost")
}
