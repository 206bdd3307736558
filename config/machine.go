package config

import (
	"os"
	"runtime"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// machineWorkers respects CPU affinity and cgroup quotas. Go's runtime alone
// misses the quota of a parent, and never goes below two.
func machineWorkers(groups cgroups) int {
	workers := min(runtime.GOMAXPROCS(0), maxWorkers)
	if os.Getenv("GOMAXPROCS") != "" { // as in the runtime, it overrides a quota
		return workers
	}
	return min(workers, groups.cores())
}

func machineMemory(groups cgroups) int64 {
	return memoryBudget(memlimit.FromSystem, groups.memory)
}

// memoryBudget is three quarters of the least limit that can be read. The rest
// is left to the page cache and to other processes.
func memoryBudget(limits ...memlimit.Provider) int64 {
	const whenUnknown = 4 << 30
	var least uint64
	for _, read := range limits {
		if limit, err := read(); err == nil && limit > 0 && (least == 0 || limit < least) {
			least = limit
		}
	}
	if least == 0 {
		return whenUnknown
	}
	return int64(min(least, 1<<50) / 4 * 3)
}
