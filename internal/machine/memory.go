// Package machine finds out how much memory this process may use.
package machine

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
	"sync"
)

// assumedMemory stands in where the system does not say.
const assumedMemory = 8 << 30

// Memory returns the machine's memory in bytes, or less if its cgroup or ulimit allows less.
func Memory() int64 { return memory() }

// Budget returns the default memory budget: half of Memory.
func Budget() int64 { return Memory() / 2 }

var memory = sync.OnceValue(func() int64 {
	return min(cgroupLimit(os.DirFS("/"), physicalMemory()), underUlimit)
})

// cgroupLimit lowers limit to the least one set on this process's cgroup or an
// ancestor of it, in version 1 or 2 of the hierarchy. Above memory.high a process is throttled to a crawl.
func cgroupLimit(root fs.FS, limit int64) int64 {
	memberships, err := fs.ReadFile(root, "proc/self/cgroup")
	if err != nil {
		return limit
	}
	for line := range strings.Lines(string(memberships)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) != 3 {
			continue
		}
		mount, files := "sys/fs/cgroup", []string{"memory.max", "memory.high"}
		if strings.Contains(fields[1], "memory") {
			mount, files = "sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}
		} else if fields[1] != "" {
			continue
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			for _, file := range files {
				text, _ := fs.ReadFile(root, path.Join(mount, group, file)) // no file, no limit
				if bytes, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && bytes > 0 {
					limit = min(limit, bytes)
				}
			}
			if group == "/" {
				break
			}
		}
	}
	return limit
}
