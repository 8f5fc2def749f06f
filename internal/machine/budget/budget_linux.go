package budget

import (
	"io/fs"
	"os"
	"strconv"
	"strings"
	"sync"
)

func available() int64 { return availableIn(os.DirFS("/"), ownMounts()) }

// ownMounts are read once, since a host may have thousands of mounts.
var ownMounts = sync.OnceValue(func() []groupMount { return groupMounts(os.DirFS("/")) })

// availableIn returns the least of the machine's free memory, what ulimit leaves, and
// what each control group above this process leaves.
func availableIn(root fs.FS, mounts []groupMount) int64 {
	free := number(read(root, "proc/meminfo"), "MemAvailable:") << 10
	limits := read(root, "proc/self/limits")
	for limitLabel, usedLabel := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if limit := number(limits, limitLabel); limit > 0 {
			free = within(free, limit, number(read(root, "proc/self/status"), usedLabel)<<10)
		}
	}
	return withinGroups(root, mounts, free)
}

// within lowers free, which is 0 if unknown, to what a limit leaves.
func within(free, limit, used int64) int64 {
	left := max(1, limit-max(0, used))
	if free == 0 || left < free {
		return left
	}
	return free
}

// read returns a file's text, which is empty if the file cannot be read.
func read(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return string(text)
}

// number returns the first integer after the label that starts a line of a text, or 0.
func number(text, label string) int64 {
	for line := range strings.Lines(text) {
		if rest, ok := strings.CutPrefix(line, label); ok {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			value, _ := strconv.ParseInt(word, 10, 64)
			return value
		}
	}
	return 0
}
