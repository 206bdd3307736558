package config

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestLimitsOfEveryCgroupAboveTheProcess(t *testing.T) {
	const (
		unified   = "30 20 0:26 / TOP/cg rw - cgroup2 cgroup2 rw\n"
		container = "30 20 0:26 /pod TOP/c\\040g rw - cgroup2 cgroup2 rw\n"
		separate  = "30 20 0:26 / TOP/cpu rw - cgroup cgroup rw,cpu,cpuacct\n31 20 0:27 / TOP/pids rw - cgroup cgroup rw,pids\n"
	)
	for name, c := range map[string]struct {
		cgroup, mounts string
		files          map[string]string
		cores          int
		high           uint64
	}{
		"none":     {"0::/a", unified, map[string]string{"cg/a/cpu.max": "max 100000", "cg/a/memory.high": "max"}, math.MaxInt32, 0},
		"one core": {"0::/a", unified, map[string]string{"cg/a/cpu.max": "100000 100000", "cg/a/memory.high": "4096"}, 1, 4096},
		"a parent": {"0::/a/b", unified, map[string]string{
			"cg/a/cpu.max": "250000 100000", "cg/a/b/cpu.max": "800000 100000", "cg/c/cpu.max": "1000 100000",
			"cg/a/memory.high": "4096", "cg/a/b/memory.high": "8192",
		}, 3, 4096},
		"malformed lines": {"junk\n0::/a", "1 2 0:3 / /mnt/c rw - 9p C:\\134Program Files rw,path=C:\\Program Files\\Docker;a\ntorn\n" + unified,
			map[string]string{"cg/a/cpu.max": "100000 100000", "cg/a/memory.max": "4096"}, 1, 4096},
		"memory of version 1": {"3:memory:/a", "30 20 0:26 / TOP/m rw - cgroup cgroup rw,memory", map[string]string{"m/a/memory.limit_in_bytes": "4096"}, math.MaxInt32, 4096},
		"a container":         {"0::/pod/a", container, map[string]string{"c g/cpu.max": "50000 100000"}, 1, 0},
		"another's mount":     {"0::/a", container, map[string]string{"c g/cpu.max": "50000 100000"}, math.MaxInt32, 0},
		"version 1": {"2:pids:/c\n1:cpu,cpuacct:/a/b", separate, map[string]string{
			"cpu/a/b/cpu.cfs_quota_us": "-1", "cpu/a/b/cpu.cfs_period_us": "100000",
			"cpu/a/cpu.cfs_quota_us": "200000", "cpu/a/cpu.cfs_period_us": "50000",
			"cpu/c/cpu.cfs_quota_us": "1000", "cpu/c/cpu.cfs_period_us": "50000",
		}, 4, 0},
	} {
		top := t.TempDir()
		c.files["1/cgroup"], c.files["1/mountinfo"] = c.cgroup, strings.TrimSpace(strings.ReplaceAll(c.mounts, "TOP", top))
		for file, text := range c.files {
			path := filepath.Join(top, file)
			if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text+"\n"), 0o600)); err != nil {
				t.Fatal(err)
			}
		}
		groups := cgroupsOf(filepath.Join(top, "1"))
		if high, _ := groups.memory(); groups.cores() != c.cores || high != c.high {
			t.Errorf("%s: %d cores and %d bytes in %q", name, groups.cores(), high, groups)
		}
	}
}
