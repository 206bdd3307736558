package actors

import (
	"runtime"
	"sync"
)

// maxGarbage is enough work that one collection for it costs under 1%.
const maxGarbage = 96 << 20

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
	due := g.bytes > g.limit
	if due {
		g.bytes = 0
	}
	g.counting.Unlock()
	if due {
		runtime.GC()
	}
}
