package toolbox

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
)

// wantRefused tries every command that reads a field, from a folder that must stay empty.
func wantRefused(t *testing.T, path, cause string) {
	t.Helper()
	dir := t.TempDir()
	for _, line := range []string{"inspect FILE", "convert FILE out.npz", "plot FILE", "--start=FILE"} {
		e2e.Run(t, dir, strings.Replace(line, "FILE", path, 1)).Expect(t, 2, cause)
	}
	wantOnly(t, dir)
}

func TestDamagedFiles(t *testing.T) {
	dir, _ := solved(t, "--modes=0")
	refuse := func(content, cause string) {
		t.Helper()
		write(t, dir, "damaged", content)
		wantRefused(t, filepath.Join(dir, "damaged"), cause)
	}
	for _, name := range []string{"f.sph", "f.npz", "f.nersc", "f.ildg"} {
		e2e.Run(t, dir, "convert run "+name).Expect(t, 0)
		whole := read(t, dir, name)
		refuse(whole[:len(whole)/2], "truncated")
		flipped := []byte(whole)
		flipped[len(whole)/2] ^= 1
		refuse(string(flipped), "checksum")
	}
	huge := strings.NewReplacer("_1 = 12", "_1 = 2048", "_2 = 16", "_2 = 2048", "_3 = 20", "_3 = 2048")
	refuse(huge.Replace(read(t, dir, "f.nersc")), "header is wrong")

	python(t, dir, "alter.py", "numpy")
	wantRefused(t, filepath.Join(dir, "nan.npz"), "NaN")
	wantRefused(t, filepath.Join(dir, "su3.npz"), "SU(3)")
	e2e.Run(t, dir, "inspect overflow.npz --json").Expect(t, 2, "overflows")
}

func TestOnlyForceReplaces(t *testing.T) {
	dir, _ := solved(t, "--modes=0")
	for name, line := range map[string]string{"f.npz": "convert run f.npz", "f.svg": "plot run --out=f.svg", "run-profile.png": "plot run"} {
		write(t, dir, name, "precious")
		e2e.Run(t, dir, line).Expect(t, 2, "--force")
		if read(t, dir, name) != "precious" {
			t.Errorf("%s replaced its file", line)
		}
		e2e.Run(t, dir, line+" --force").Expect(t, 0)
		if read(t, dir, name) == "precious" {
			t.Errorf("%s --force kept the old file", line)
		}
	}
}

func TestFailedConversionLeavesNothing(t *testing.T) {
	dir, _ := solved(t, "--modes=0")
	write(t, dir, "old.npz", "precious")
	for _, out := range []string{"old.npz", "f.sph", "f.vti", "f.nersc", "f.ildg"} {
		e2e.Exec(t, dir, "sh", "-c", `ulimit -f 16; exec "$0" convert run "$1" --force`, e2e.Binary(t), out).Expect(t, 1, "too large")
	}
	e2e.Run(t, dir, "convert run f.npz --negative-mode").Expect(t, 2, "--modes=0")
	e2e.Run(t, dir, "convert run f.h5").Expect(t, 2, ".npz")
	wantOnly(t, dir, "old.npz", "run")
	if read(t, dir, "old.npz") != "precious" {
		t.Error("a failed conversion replaced the old file")
	}
}

func TestInterruptedConversionLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	e2e.Run(t, dir, "--n=48 --modes=0 --max-iter=0 --out=run").Expect(t, 3)
	// The signal may come too late, and then the file must be whole.
	for range 20 {
		if code := interruptConversion(t, dir); code != 0 {
			wantOnly(t, dir, "run")
			if code != 75 {
				t.Errorf("exit code %d", code)
			}
			return
		}
		inspect(t, dir, "f.npz")
		must(t, os.Remove(filepath.Join(dir, "f.npz")))
	}
	t.Error("no signal stopped a conversion")
}

func interruptConversion(t *testing.T, dir string) int {
	command := exec.CommandContext(t.Context(), e2e.Binary(t), "convert", "run", "f.npz")
	command.Dir = dir
	must(t, command.Start())
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	for len(ended) == 0 {
		if _, err := os.Stat(filepath.Join(dir, ".f.npz.draft")); err == nil {
			_ = command.Process.Signal(os.Interrupt)
			break
		}
	}
	if err := <-ended; err != nil {
		t.Log(err)
	}
	return command.ProcessState.ExitCode()
}
