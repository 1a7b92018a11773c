package memory

import (
	"io/fs"
	"os"
	"path"
	"strings"
	"syscall"
)

func systemLimit() int64 {
	var info syscall.Sysinfo_t
	_ = syscall.Sysinfo(&info) // a failure leaves 0, which is unknown
	return least(int64(info.Totalram)*int64(info.Unit), groupLimit(os.DirFS("/")))
}

// groupLimit returns the lowest limit of the process's control group and those
// above it, in either version of control groups.
func groupLimit(root fs.FS) (limit int64) {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	mount, group, file := "", "", ""
	for line := range strings.Lines(string(groups)) {
		switch fields := strings.SplitN(strings.TrimSpace(line), ":", 3); {
		case len(fields) < 3:
		case strings.Contains(fields[1], "memory"):
			mount = "sys/fs/cgroup/memory"
			group = fields[2]
			file = "memory.limit_in_bytes"
		case fields[1] == "" && mount == "":
			mount = "sys/fs/cgroup"
			group = fields[2]
			file = "memory.max"
		}
	}
	// A container may see its own group at the mount point, under another name.
	for group = path.Clean("/" + group); mount != ""; group = path.Dir(group) {
		text, _ := fs.ReadFile(root, path.Join(mount, group, file))
		limit = least(limit, number(strings.TrimSpace(string(text))))
		if group == "/" {
			break
		}
	}
	return limit
}

// Peak returns the most memory that the process has had resident, or 0.
func Peak() int64 { return statusBytes("VmHWM:") }

// statusBytes returns a size from the process's status, or 0.
func statusBytes(field string) int64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), field)
	kibibytes, _, _ := strings.Cut(rest, "kB")
	return number(strings.TrimSpace(kibibytes)) << 10
}
