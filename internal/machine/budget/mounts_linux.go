package budget

import (
	"io/fs"
	"path"
	"slices"
	"strings"
)

// A groupMount shows one control group, and those below it, in the file system.
type groupMount struct {
	version *groupVersion
	group   string // the group that it shows
	point   string // where it shows it
}

// unescaped undoes the escapes of paths in mountinfo.
var unescaped = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace

// groupMounts returns the mounts of control groups that may limit memory. A line of mountinfo reads
//
//	ID PARENT DEVICE ROOT POINT OPTIONS [TAGS...] - TYPE SOURCE SYSTEM-OPTIONS
func groupMounts(root fs.FS) (mounts []groupMount) {
	for line := range strings.Lines(read(root, "proc/self/mountinfo")) {
		before, after, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " - ")
		place, system := strings.Split(before, " "), strings.Split(after, " ")
		if len(place) < 5 || len(system) < 3 {
			continue
		}
		mount := groupMount{group: unescaped(place[3]), point: unescaped(place[4])}
		switch {
		case system[0] == "cgroup2":
			mount.version = &version2
		case system[0] == "cgroup" && listsMemory(system[2]):
			mount.version = &version1
		default:
			continue
		}
		mounts = slices.DeleteFunc(mounts, func(hidden groupMount) bool { return hidden.point == mount.point })
		mounts = append(mounts, mount)
	}
	return mounts
}

func listsMemory(controllers string) bool {
	return slices.Contains(strings.Split(controllers, ","), "memory")
}

// directories returns those of a group and of each group above it, as far as the mount shows them.
func (m groupMount) directories(group string) (dirs []string) {
	below, isInside := strings.CutPrefix(group+"/", strings.TrimSuffix(m.group, "/")+"/")
	if !isInside || strings.HasPrefix(below, "../") { // a namespace writes a group outside it as /../name
		return nil
	}
	for dir := path.Clean("/" + below); ; dir = path.Dir(dir) {
		dirs = append(dirs, path.Join(".", m.point, dir))
		if dir == "/" {
			return dirs
		}
	}
}
