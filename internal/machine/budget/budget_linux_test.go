package budget

import (
	"testing"
	"testing/fstest"
)

const (
	usualMounts = "32 23 0:29 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw\n36 32 0:33 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
	mountinfo   = "proc/self/mountinfo"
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
			"proc/self/cgroup": "2:memory:/docker/a\n",
			mountinfo:          "36 32 0:33 /docker/a /sys/fs/cgroup/memory ro master:9 - cgroup cgroup rw,memory\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "2000\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "2000\n",
			"sys/fs/cgroup/memory/memory.stat": "inactive_file 1\nactive_file 2\ntotal_inactive_file 700\ntotal_active_file 1000\n",
		},
		2500: { // version 1, with a limit above the container
			"proc/self/cgroup": "2:cpu,memory:/pod/a\n",
			mountinfo:          "36 32 0:33 /pod/a /sys/fs/cgroup/memory ro - cgroup cgroup rw,cpu,memory\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "500\n",
			"sys/fs/cgroup/memory/memory.stat": "hierarchical_memory_limit 3000\n",
		},
		1500: { // version 1
			"proc/self/cgroup":                           "3:cpu:/\n2:memory:/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "2000\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "500\n",
		},
		300: { // an unusual place, with escapes, tags and no source
			mountinfo:          `7 1 0:9 /my\040jobs /run/c\134040\011g rw shared:1 master:2 - cgroup2  rw` + "\nnonsense\n",
			"proc/self/cgroup": "0::/my jobs/a:b\n", "run/c\\040\tg/a:b/memory.max": "300\n", "sys/fs/cgroup/memory.max": "1\n",
		},
		310: { // both versions, and only the mount of the memory controller counts
			mountinfo:          "1 0 0:1 / /g/cpu rw - cgroup cgroup rw,cpu\n2 0 0:2 / /g/m rw - cgroup cgroup rw,memory\n3 0 0:3 / /g/unified rw - cgroup2 cgroup2 rw\n",
			"proc/self/cgroup": "2:memory:/a\n1:cpu:/b\n0::/c\n", "g/m/a/memory.limit_in_bytes": "310\n",
			"g/m/b/memory.limit_in_bytes": "1\n", "g/cpu/a/memory.limit_in_bytes": "2\n", "g/unified/a/memory.max": "3\n",
		},
		320: { // a mount of the group hides one of all groups, and the group has a child of its own name
			mountinfo:          "1 0 0:1 / /g rw - cgroup2 none rw\n2 1 0:1 /a /g rw - cgroup2 none rw\n",
			"proc/self/cgroup": "0::/a\n", "g/memory.max": "320\n", "g/a/memory.max": "1\n",
		},
		330: { // another group is mounted too, whose name starts this one's
			mountinfo:          "1 0 0:1 /a /other rw - cgroup2 none rw\n2 0 0:1 /ab /own rw - cgroup2 none rw\n",
			"proc/self/cgroup": "0::/ab\n", "own/memory.max": "330\n", "other/memory.max": "1\n",
		},
		340: { // the process was moved out of its namespace, whose limit no longer holds
			mountinfo:          "1 0 0:1 / /inner rw - cgroup2 none rw\n2 0 0:1 /.. /outer rw - cgroup2 none rw\n",
			"proc/self/cgroup": "0::/../b\n", "outer/b/memory.max": "340\n", "inner/memory.max": "1\n",
		},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 9 kB\nMemAvailable:    4 kB\n")}, mountinfo: {Data: []byte(usualMounts)}}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := availableIn(root, groupMounts(root)); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
