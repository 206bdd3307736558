package actors

import (
	"runtime"
	"runtime/metrics"
	"sync"
)

// leastGarbage is enough work that one collection for it costs under 1%. Every
// worker waits for that collection, so the limit grows with them, as the backlog does.
const leastGarbage = 96 << 20

// garbage counts the buffers of finished jobs. The supervisor grants their
// bytes again at once, but Go would reuse them only after a collection.
type garbage struct {
	limit int64

	counting sync.Mutex
	bytes    int64

	collecting sync.Mutex
}

func (g *garbage) add(bytes int64) {
	g.counting.Lock()
	defer g.counting.Unlock()
	g.bytes += bytes
}

// collect returns once less than the limit is left. Call it before allocating.
func (g *garbage) collect() {
	g.collecting.Lock()
	defer g.collecting.Unlock()
	g.counting.Lock()
	if g.bytes > g.limit { // jobs are counted at their most, and small ones use far less
		g.bytes = min(g.bytes, heapBytes())
	}
	due := g.bytes > g.limit
	if due {
		g.bytes = 0
	}
	g.counting.Unlock()
	if due {
		runtime.GC()
	}
}

// heapBytes counts the objects on the heap, dead or alive.
func heapBytes() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
