package budget

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"
)

// A groupVersion names the files of one version of control groups.
type groupVersion struct {
	mount  string
	limits []string
	usage  string
	// cache holds the keys in memory.stat of the page cache that the kernel drops before it fails an
	// allocation. The keys "file" and "cache" would not do: they include tmpfs, which cannot be dropped.
	cache []string
	// inherited is the key in memory.stat of the tightest limit above, which a container cannot see otherwise.
	inherited string
}

var (
	// Usage includes the groups below, and in version 1 only the total_ keys do so too.
	version1 = groupVersion{
		mount: "sys/fs/cgroup/memory", limits: []string{"memory.limit_in_bytes"}, usage: "memory.usage_in_bytes",
		cache: []string{"total_inactive_file ", "total_active_file "}, inherited: "hierarchical_memory_limit ",
	}
	// Above memory.high the kernel throttles the group, and above memory.max it kills.
	version2 = groupVersion{
		mount: "sys/fs/cgroup", limits: []string{"memory.max", "memory.high"}, usage: "memory.current",
		cache: []string{"inactive_file ", "active_file "},
	}
)

// noLimit is below the number by which version 1 says that there is no limit, and above any memory.
const noLimit = 1 << 60

// withinGroups lowers free to what each control group above this process leaves.
func withinGroups(root fs.FS, free int64) int64 {
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		switch {
		case len(fields) < 3:
		case fields[1] == "":
			free = version2.within(root, fields[2], free)
		case slices.Contains(strings.Split(fields[1], ","), "memory"):
			free = version1.within(root, fields[2], free)
		}
	}
	return free
}

// within goes up from a group to the mount. In a container the mount is often the group itself,
// and the directories below it do not exist.
func (v groupVersion) within(root fs.FS, group string, free int64) int64 {
	askInherited := v.inherited != ""
	for dir := path.Join(v.mount, group); strings.HasPrefix(dir, v.mount); dir = path.Dir(dir) {
		var limits []int64
		for _, name := range v.limits {
			limits = append(limits, number(read(root, path.Join(dir, name)), ""))
		}
		// The kernel takes a while to write memory.stat, so it is read only where it can matter.
		stat := sync.OnceValue(func() string { return read(root, path.Join(dir, "memory.stat")) })
		if askInherited && limits[0] > 0 {
			limits = append(limits, number(stat(), v.inherited))
			askInherited = false
		}
		limits = slices.DeleteFunc(limits, func(limit int64) bool { return limit <= 0 || limit >= noLimit })
		if len(limits) == 0 {
			continue
		}
		used := number(read(root, path.Join(dir, v.usage)), "")
		for _, key := range v.cache {
			used -= number(stat(), key)
		}
		free = within(free, slices.Min(limits), used)
	}
	return free
}
