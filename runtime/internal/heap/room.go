package heap

import (
	"math"
	"runtime"
	"sync"

	"github.com/prometheus/procfs"
	"golang.org/x/sys/unix"
)

const (
	arenaBytes = 64 << 20 // Go and the C library reserve address space in such steps

	// spareThreads start after the work does, for calls that block.
	spareThreads = 2
)

// atStart is what the process has mapped before any work, most of it reserved by Go.
var atStart = sync.OnceValues(func() (procfs.ProcStatus, error) {
	self, err := procfs.Self()
	if err != nil {
		return procfs.ProcStatus{}, err
	}
	return self.NewStatus()
})

// Room returns how large the heap may grow under the limits of the process, and
// the name of the limit that binds. Beyond it Go would crash. Files will take
// mapped bytes of address space. Only Linux enforces these limits.
func Room(workers int, mapped int64) (bytes int64, limit string) {
	space, data := softLimit(unix.RLIMIT_AS), softLimit(unix.RLIMIT_DATA)
	if min(space, data) == math.MaxInt64 {
		return math.MaxInt64, ""
	}
	used, err := atStart()
	if err != nil {
		return math.MaxInt64, ""
	}
	space -= int64(used.VmSize) + mapped + arenaBytes
	data -= int64(used.VmData)
	if linksC() { // then each new thread gets a stack and an arena from the C library
		threads := int64(min(workers, runtime.GOMAXPROCS(0)) + spareThreads)
		stack := threadStack()
		space -= threads * (stack + arenaBytes)
		data -= threads * stack
	}
	// Go never unmaps, and a buffer may fit into none of the holes that others left.
	const usable = 0.75
	if data < space {
		return int64(usable * float64(data)), "ulimit -d"
	}
	return int64(usable * float64(space)), "ulimit -v"
}

func softLimit(resource int) int64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return math.MaxInt64
	}
	return int64(min(limit.Cur, math.MaxInt64))
}
