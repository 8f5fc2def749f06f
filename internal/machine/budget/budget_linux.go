package budget

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

func available() int64 { return availableIn(os.DirFS("/")) }

// availableIn returns the least of the machine's free memory, what ulimit leaves, and
// what each control group above this process leaves.
func availableIn(root fs.FS) int64 {
	free := number(root, "proc/meminfo", "MemAvailable:") << 10
	for limitLabel, usedLabel := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if limit := number(root, "proc/self/limits", limitLabel); limit > 0 {
			free = within(free, limit, number(root, "proc/self/status", usedLabel)<<10)
		}
	}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && !strings.Contains(fields[1], "memory") {
			continue
		}
		mount, limitFile, usedFile := "sys/fs/cgroup", "memory.max", "memory.current"
		if fields[1] != "" { // version 1
			mount, limitFile, usedFile = "sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes"
		}
		for dir := path.Join(mount, fields[2]); strings.HasPrefix(dir, mount); dir = path.Dir(dir) {
			if limit := number(root, path.Join(dir, limitFile), ""); limit > 0 {
				used := number(root, path.Join(dir, usedFile), "") - number(root, path.Join(dir, "memory.stat"), "inactive_file ")
				free = within(free, limit, used)
			}
		}
	}
	return free
}

// within lowers free, which is 0 if unknown, to what a limit leaves.
func within(free, limit, used int64) int64 {
	left := max(1, limit-max(0, used))
	if free == 0 || left < free {
		return left
	}
	return free
}

// number returns the first integer after the label that starts a line of a file, or 0.
func number(root fs.FS, name, label string) int64 {
	text, _ := fs.ReadFile(root, name)
	for line := range strings.Lines(string(text)) {
		if rest, ok := strings.CutPrefix(line, label); ok {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			value, _ := strconv.ParseInt(word, 10, 64)
			return value
		}
	}
	return 0
}
