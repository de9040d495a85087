package toolbox

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
)

func TestParamsReproduceTheRun(t *testing.T) {
	dir, _ := solved(t, "--modes=0")
	for _, flags := range []string{
		"--n=8x10x12 --mh=125.2GeV --amw=0.47 --center=link --descend=false",
		"--n=6 --ml=3.3 --mh=inf --method=cooling --start=random --seed=18446744073709551615 --max-iter=7",
		"--n=8 --ml=4 --method=saddle-cooling --scalar-update=cubic --weight=0.7 --precool=1 --pin=2 --max-iter=9",
		"--start=run --n=14x16x22 --resize=embed --mh=1.1 --modes=0",
	} {
		first := e2e.Decode[run.Result](t, e2e.Run(t, dir, flags+" --out=first --force --json"))
		again := e2e.Decode[run.Result](t, e2e.Run(t, t.TempDir(), "--json --workers=2 --config="+dir+"/first/params.toml"))
		if first.FieldChecksum == "" || again.FieldChecksum != first.FieldChecksum || again.Totals != first.Totals {
			t.Errorf("%s gave %+v, and its params.toml %+v", flags, first, again)
		}
	}
}

func TestSlipsMeanWhatTheySeem(t *testing.T) {
	dir := t.TempDir()
	want := e2e.Run(t, dir, "--n=16 --mh=125.2GeV --workers=2 --modes=0 --dry-run --json").Expect(t, 0).Stdout
	write(t, dir, "typed.toml", "\ufeffN = 16\r\nMH = 125.2 GeV\r\nworkers = \"2\"\r\nmodes = 0\r\nDry_Run = yes\r\njson = true\r\n")
	for _, line := range []string{
		"-n 16 -mh=125.2GeV –workers 2 --Modes=0 --descend false --dry_run true -json", "--config typed.toml",
	} {
		if got := e2e.Run(t, dir, line).Expect(t, 0); got.Stdout != want {
			t.Errorf("want %s from %v", want, got)
		}
	}
}

func TestMistakesNameTheirMend(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "comma.toml", "n = 8\nml = 4,5\n")
	for line, mend := range map[string]string{
		"--wrokers=2": "--workers", "--no-descend": "--descend=false", "n=8": "--n=8", "inspct f": "inspect", "-q": "--help",
		"--seed=x": "whole number", "--out --force": "needs an argument", "convert f": "OUT is missing", "inspect a b": "too many",
		"help nothing": "nothing", "completion": "SHELL", "completion csh": "bash", "--config=": "empty", "--config=comma.toml": "line 2",
	} {
		e2e.Run(t, dir, line).Expect(t, 2, mend)
	}
	wantOnly(t, dir, "comma.toml")
}

func TestHelp(t *testing.T) {
	output := func(line string) string { return e2e.Run(t, t.TempDir(), line).Expect(t, 0).Stdout }
	for _, command := range []string{"", "resume", "worker", "scan", "paper", "radial", "path", "inspect", "convert", "plot", "completion"} {
		short, all := output(command+" --help"), output(command+" --help-all")
		if strings.Count(short, "\n") > 40 || !strings.Contains(short, "Examples:") || !strings.Contains(short, "Usage: coordinator "+command) ||
			strings.Contains(all, "(default: 0") || output("help "+command) != short {
			t.Errorf("the help is\n%s\nand in full\n%s", short, all)
		}
	}
	for line, want := range map[string]string{
		"--help-all": "--scalar-update", "--version": "coordinator version ", "--version --json": `"version"`, "completion bash": "complete ",
		"completion fish --json": `"script"`,
		"__complete --method=":   "saddle-cooling\n", "__complete --start r": "random\n", "__complete plot f --plane=": "xz\n", "__complete conv": "convert",
	} {
		if got := output(line); !strings.Contains(got, want) {
			t.Errorf("%s prints %q, without %q", line, got, want)
		}
	}
}

func TestPathsMeanWhatTheySeemTo(t *testing.T) {
	dir, home := t.TempDir(), t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "second.toml"), []byte("start = ~/first\nout = \"~/second\"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{"--n=8 --ml=4 --out=~/first", "--config=second.toml", "plot " + home + "/second --out=~/", "plot " + home + "/first --out=."} {
		e2e.Exec(t, dir, append([]string{"env", "HOME=" + home, e2e.Binary(t)}, strings.Fields(line)...)...).Expect(t, 0)
	}
	wantOnly(t, home, "first", "second", "second-profile.png")
	wantOnly(t, dir, "first-profile.png", "second.toml")
}
