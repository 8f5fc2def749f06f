package budget

import (
	"testing"
	"testing/fstest"
)

func TestAvailableTakesTheTightestLimit(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		4096: {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"},
		700: { // a parent's limit, with cache that can be dropped
			"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "3000\n", "sys/fs/cgroup/a/memory.max": "1000\n",
			"sys/fs/cgroup/a/memory.current": "400\n", "sys/fs/cgroup/a/memory.stat": "anon 300\ninactive_file 100\n",
		},
		976: { // ulimit -v
			"proc/self/limits": "Max data size   unlimited  unlimited  bytes\nMax address space   2000  unlimited  bytes\n",
			"proc/self/status": "VmSize:\t  1 kB\nVmData:\t  9 kB\n",
		},
		1500: { // version 1
			"proc/self/cgroup":                           "3:cpu:/\n2:memory:/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "2000\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "500\n",
		},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 9 kB\nMemAvailable:    4 kB\n")}}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := availableIn(root); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
