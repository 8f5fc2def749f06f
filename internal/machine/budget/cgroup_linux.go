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
		limits: []string{"memory.limit_in_bytes"}, usage: "memory.usage_in_bytes",
		cache: []string{"total_inactive_file ", "total_active_file "}, inherited: "hierarchical_memory_limit ",
	}
	// Above memory.high the kernel throttles the group, and above memory.max it kills.
	version2 = groupVersion{
		limits: []string{"memory.max", "memory.high"}, usage: "memory.current",
		cache: []string{"inactive_file ", "active_file "},
	}
)

// noLimit is below the number by which version 1 says that there is no limit, and above any memory.
const noLimit = 1 << 60

// withinGroups lowers free to what each control group above this process leaves.
func withinGroups(root fs.FS, mounts []groupMount, free int64) int64 {
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3)
		if len(fields) < 3 {
			continue
		}
		controllers, group := fields[1], fields[2]
		for _, mount := range mounts {
			if mount.version == &version2 && controllers == "" || mount.version == &version1 && listsMemory(controllers) {
				free = mount.version.within(root, mount.directories(group), free)
			}
		}
	}
	return free
}

// within lowers free to what the groups in some directories leave. The innermost comes first.
func (v *groupVersion) within(root fs.FS, dirs []string, free int64) int64 {
	askInherited := v.inherited != ""
	for _, dir := range dirs {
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
