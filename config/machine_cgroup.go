package config

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// cgroups are the directories of the cgroups of a process and of their visible
// ancestors, in the hierarchy of version 2 and those of version 1 for the CPU and memory.
// Each one's limits bind.
type cgroups []string

func ownCgroups() cgroups { return cgroupsOf("/proc/self") }

// cgroupsOf takes the directory of a process in procfs. What cannot be read sets no limit.
func cgroupsOf(process string) cgroups {
	groups, _ := os.ReadFile(filepath.Join(process, "cgroup"))
	mounts := cgroupMounts(process)
	var dirs cgroups
	for line := range strings.Lines(string(groups)) {
		group := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3) // hierarchy, controllers, path
		for _, m := range mounts {
			if len(group) < 3 || !m.holds(group[1]) {
				continue
			}
			below, err := filepath.Rel(m.root, group[2])
			if err != nil || !filepath.IsLocal(below) {
				continue
			}
			for ; below != "."; below = filepath.Dir(below) {
				dirs = append(dirs, filepath.Join(m.point, below))
			}
			dirs = append(dirs, m.point)
		}
	}
	return dirs
}

// A mount shows the cgroup root, and those below it, at point.
type mount struct {
	root, point, filesystem string
	options                 []string
}

// cgroupMounts skips the lines that it cannot read, such as Docker Desktop's on WSL2.
// The libraries for mountinfo give up on the whole file then.
func cgroupMounts(process string) (mounts []mount) {
	text, _ := os.ReadFile(filepath.Join(process, "mountinfo"))
	for line := range strings.Lines(string(text)) {
		before, after, _ := strings.Cut(strings.TrimSpace(line), " - ")
		place, kind := strings.Split(before, " "), strings.Split(after, " ")
		if len(place) >= 5 && len(kind) >= 3 && strings.HasPrefix(kind[0], "cgroup") {
			mounts = append(mounts, mount{unescapeMount(place[3]), unescapeMount(place[4]), kind[0], strings.Split(kind[2], ",")})
		}
	}
	return mounts
}

var unescapeMount = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace

// holds reports whether m is the hierarchy of some controllers, of which version 2 names none.
func (m mount) holds(controllers string) bool {
	if controllers == "" {
		return m.filesystem == "cgroup2"
	}
	return slices.ContainsFunc(strings.Split(controllers, ","), func(name string) bool {
		return (name == "cpu" || name == "memory") && slices.Contains(m.options, name)
	})
}

// cores returns the least CPU quota, rounded up to whole cores.
func (c cgroups) cores() int {
	least := uint64(math.MaxInt32)
	for _, dir := range c {
		for _, files := range [][]string{{"cpu.max"}, {"cpu.cfs_quota_us", "cpu.cfs_period_us"}} {
			if n := readLimits(dir, files...); len(n) == 2 {
				least = min(least, (n[0]-1)/n[1]+1)
			}
		}
	}
	return int(least)
}

// memory returns the least limit above which the kernel kills or throttles, or 0.
func (c cgroups) memory() (uint64, error) {
	var limits []uint64
	for _, dir := range c {
		limits = append(limits, readLimits(dir, "memory.max", "memory.high", "memory.limit_in_bytes")...)
	}
	if len(limits) == 0 {
		return 0, nil
	}
	return slices.Min(limits), nil
}

// readLimits returns the positive numbers in some files. No limit is "max" or -1.
func readLimits(dir string, files ...string) (numbers []uint64) {
	for _, file := range files {
		text, _ := os.ReadFile(filepath.Join(dir, file))
		for field := range strings.FieldsSeq(string(text)) {
			if n, err := strconv.ParseUint(field, 10, 64); err == nil && n > 0 {
				numbers = append(numbers, n)
			}
		}
	}
	return numbers
}
