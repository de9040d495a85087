package machine

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A hierarchy names the files of one version of control groups.
type hierarchy struct{ mount, limit, usage, cachePrefix string }

var (
	version1 = hierarchy{"sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"}
	version2 = hierarchy{"sys/fs/cgroup", "memory.max", "memory.current", ""}
)

func availableIn(root fs.FS) uint64 {
	available := uint64(math.MaxUint64)
	if kibibytes, ok := number(root, "proc/meminfo", "MemAvailable:"); ok {
		available = kibibytes << 10
	}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		switch parts := strings.SplitN(strings.TrimSpace(line), ":", 3); {
		case len(parts) < 3:
		case parts[1] == "":
			available = min(available, version2.room(root, parts[2]))
		case slices.Contains(strings.Split(parts[1], ","), "memory"):
			available = min(available, version1.room(root, parts[2]))
		}
	}
	if available == math.MaxUint64 {
		return 0
	}
	return max(available, 1)
}

// room is the least that is left in a group or in those above it, where Slurm puts a job's limit.
func (h hierarchy) room(root fs.FS, group string) uint64 {
	room := uint64(math.MaxUint64)
	for group = path.Join("/", group); ; group = path.Dir(group) {
		folder := path.Join(h.mount, group)
		if limit, ok := number(root, path.Join(folder, h.limit), ""); ok {
			used, _ := number(root, path.Join(folder, h.usage), "")
			// Cached files count as used, but give way.
			for _, key := range []string{"active_file", "inactive_file"} {
				cached, _ := number(root, path.Join(folder, "memory.stat"), h.cachePrefix+key)
				used -= min(used, cached)
			}
			room = min(room, limit-min(limit, used))
		}
		if group == "/" {
			return room
		}
	}
}

// number reads the word after key in a file, or its first word if key is empty.
func number(root fs.FS, name, key string) (uint64, bool) {
	text, _ := fs.ReadFile(root, name)
	words := append([]string{""}, strings.Fields(string(text))...)
	at := slices.Index(words, key)
	if at < 0 || at+1 == len(words) {
		return 0, false
	}
	value, err := strconv.ParseUint(words[at+1], 10, 64)
	return value, err == nil
}
