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
		880: { // full of page cache, of which the part in tmpfs cannot be dropped
			"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "1000\n", "sys/fs/cgroup/memory.current": "1000\n",
			"sys/fs/cgroup/memory.stat": "anon 100\nfile 900\nshmem 20\ninactive_file 80\nactive_file 800\n",
		},
		600: {
			"proc/self/cgroup": "0::/a\n", "sys/fs/cgroup/a/memory.max": "max\n", "sys/fs/cgroup/a/memory.high": "800\n",
			"sys/fs/cgroup/a/memory.current": "200\n",
		},
		1700: { // version 1 in a container, full of page cache that a group below it read
			"proc/self/cgroup":                           "2:memory:/docker/a\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "2000\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "2000\n",
			"sys/fs/cgroup/memory/memory.stat": "inactive_file 1\nactive_file 2\ntotal_inactive_file 700\ntotal_active_file 1000\n",
		},
		2500: { // version 1, with a limit above the container
			"proc/self/cgroup":                           "2:cpu,memory:/pod/a\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "500\n",
			"sys/fs/cgroup/memory/memory.stat": "hierarchical_memory_limit 3000\n",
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
