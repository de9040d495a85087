package folder

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
)

// lockFile names its holder for as long as it is locked.
const lockFile = ".lock"

// lock uses flock, which the system drops when its process dies.
func lock(path string) (*Folder, error) {
	name := filepath.Join(path, lockFile)
	file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		var readErr error
		file, readErr = os.Open(name)
		if readErr != nil {
			return nil, fmt.Errorf("cannot write in the folder %s: %w; make it writable, or choose another", path, err)
		}
	}
	// Other errors come from file systems without locks, on which a run must still work.
	err = unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	if errors.Is(err, unix.EWOULDBLOCK) {
		defer func() { _ = file.Close() }()
		return nil, fault.BadInputf("the folder %s is in use by another run (%s); wait for it to end, or choose another --out. "+
			"A network file system may keep the lock of a node that died: if that run is surely gone, clear it with: rm %s",
			path, holderOf(file), shellWord(name))
	}
	f := &Folder{Path: path, lock: file}
	f.sign()
	return f, nil
}

// sign writes this process into the lock file. A run goes on without that, as on a read-only disk.
func (f *Folder) sign() {
	if info, err := f.lock.Stat(); err == nil {
		f.lockTime = info.ModTime()
	}
	host, _ := os.Hostname()
	holder := fmt.Sprintf("process %d on %s", os.Getpid(), host)
	if job := os.Getenv("SLURM_JOB_ID"); job != "" {
		holder += ", Slurm job " + job
	}
	_ = f.lock.Truncate(0)
	_, _ = fmt.Fprintf(f.lock, "%s, since %s\n", holder, time.Now().Format("2006-01-02 15:04:05 MST"))
	// Other hosts must see it even if this one dies.
	_ = f.lock.Sync()
}

func holderOf(lock *os.File) string {
	const longest = 512
	text, _ := io.ReadAll(io.LimitReader(lock, longest))
	holder, _, complete := strings.Cut(string(text), "\n")
	if !complete {
		return "it left no name"
	}
	return holder
}

// Close unlocks the folder. The lock file is left empty and with its old time, so a visit to a finished run changes nothing.
func (f *Folder) Close() {
	if f.lock.Truncate(0) == nil {
		_ = os.Chtimes(f.lock.Name(), time.Time{}, f.lockTime)
	}
	_ = f.lock.Close()
}
