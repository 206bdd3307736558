// Package heap paces Go's garbage collector for a program whose live heap is a
// few huge buffers.
package heap

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// minPercent keeps a heap that outgrew its estimate from collecting without pause.
const minPercent = 5

// A Pacer starts a collection after a fixed amount of allocation. Go's default
// waits until the heap has doubled, which is too often for a small heap and
// doubles the memory of a large one.
type Pacer struct {
	headroom int64

	mu         sync.Mutex
	stopped    bool
	oldPercent int
	oldLimit   int64
}

// Pace collects about every headroom bytes, and more often near limit. A lower
// limit from GOMEMLIMIT stays.
func Pace(limit, headroom int64) *Pacer {
	p := &Pacer{headroom: headroom, oldPercent: debug.SetGCPercent(100), oldLimit: debug.SetMemoryLimit(-1)}
	debug.SetMemoryLimit(min(limit, p.oldLimit))
	p.adjust()
	return p
}

// Stop restores the settings that Pace found.
func (p *Pacer) Stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stopped = true
	debug.SetGCPercent(p.oldPercent)
	debug.SetMemoryLimit(p.oldLimit)
}

// adjust runs again after each collection, as the cleanup of a sentinel.
func (p *Pacer) adjust() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.stopped {
		return
	}
	const smallestHeap = 4 << 20 // Go's own floor, which it scales by the percentage too
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(max(100*p.headroom/max(int64(live[0].Value.Uint64()), smallestHeap), minPercent)))
	runtime.AddCleanup(new(*byte), (*Pacer).adjust, p)
}
