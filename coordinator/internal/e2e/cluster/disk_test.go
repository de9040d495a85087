//go:build linux

package cluster

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/e2e"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/internal/testenv"
)

// A disk is a small file system on a host of its own, with a run that has stopped at a checkpoint.
type disk struct {
	host
	dir, checksum string
}

const diskBytes = 2 << 20

func newDisk(t *testing.T) disk {
	d := disk{host: newHost(t, "localhost"), dir: workspace(t)}
	d.do(fmt.Sprintf("mount -t tmpfs -o size=%d tmpfs %s", diskBytes, d.dir))
	d.run(endless+" --max-iter=3 --out="+out).Expect(t, exit.NotConverged)
	d.checksum, _ = checkpointIn(t, d.file(out))
	return d
}

func (d disk) file(name string) string { return d.view(filepath.Join(d.dir, name)) }

func (d disk) run(line string) e2e.Outcome {
	d.t.Helper()
	return d.exec(d.dir, command(d.t, line+" --workers=3")...)
}

func (d disk) checkCheckpoint() {
	d.t.Helper()
	if checksum, _ := checkpointIn(d.t, d.file(out)); checksum != d.checksum {
		d.t.Fatal("the last checkpoint was replaced")
	}
}

// fill leaves so many bytes free.
func (d disk) fill(free int64) {
	d.t.Helper()
	if err := os.WriteFile(d.file("ballast"), make([]byte, diskBytes), 0o666); !errors.Is(err, syscall.ENOSPC) {
		d.t.Fatalf("the disk did not fill up: %v", err)
	}
	info, err := os.Stat(d.file("ballast"))
	must(d.t, err)
	must(d.t, os.Truncate(d.file("ballast"), info.Size()-free))
}

const (
	longer       = " --max-iter=8"
	resumeLonger = "resume " + out + " --threads=1" + longer
)

func TestFullDiskKeepsTheCheckpoint(t *testing.T) {
	d := newDisk(t)
	// There is room for half a checkpoint, and then for nothing.
	d.fill(64 << 10)
	d.run(resumeLonger).Expect(t, exit.Failure, run.FieldFile, "no space left on device", "free some space")
	d.checkCheckpoint()
	d.fill(0)
	d.run(resumeLonger).Expect(t, exit.Failure, "no space left on device")
	d.run(lattice+" --out=another").Expect(t, exit.Failure, "no space left on device")
	d.checkCheckpoint()
	must(t, os.Remove(d.file("ballast")))
	d.run(resumeLonger).Expect(t, exit.NotConverged)
	undisturbed(t, endless+longer).check(t, d.file(""))
}

func TestReadOnlyFolderKeepsTheCheckpoint(t *testing.T) {
	testenv.Long(t)
	d := newDisk(t)
	d.do("mount -o remount,ro " + d.dir)
	for _, line := range []string{resumeLonger, lattice, lattice + " --out=another", lattice + " --force --out=" + out} {
		d.run(line).Expect(t, exit.Failure, "read-only file system", "writ")
	}
	d.run("resume "+out).Expect(t, exit.NotConverged, "stays as it is")
	d.checkCheckpoint()
	d.do("mount -o remount,rw " + d.dir)
	d.run(resumeLonger).Expect(t, exit.NotConverged)
	undisturbed(t, endless+longer).check(t, d.file(""))
}
