package machine

import (
	"testing"
	"testing/fstest"
)

func TestAvailableMemoryRespectsControlGroups(t *testing.T) {
	const meminfo = "MemTotal: 9000 kB\nMemAvailable: 8000 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  uint64
	}{
		"nothing known": {nil, 0},
		"host only":     {map[string]string{"proc/meminfo": meminfo}, 8000 << 10},
		"version 2, limit on the job": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max":      "5000\n", "sys/fs/cgroup/job/memory.current": "3000\n",
			"sys/fs/cgroup/job/memory.stat": "anon 1000\nactive_file 500\ninactive_file 1500\n",
		}, 4000},
		"version 1, inside a container": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "5:cpu:/\n4:memory:/not/mounted\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "7000\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "1000\n",
		}, 6000},
	} {
		root := fstest.MapFS{}
		for file, text := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := availableIn(root); got != c.want {
			t.Errorf("%s: %d bytes, want %d", name, got, c.want)
		}
	}
}
