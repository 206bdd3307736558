// Package pool keeps buffers until their owner is dropped. A sync.Pool would
// hold a set for each processor, and lose them at each collection.
package pool

import "sync"

// A Pool is safe for concurrent use. The zero value is empty.
type Pool[T any] struct {
	mutex sync.Mutex
	free  []T
}

// Get returns the zero value if there is no buffer.
func (p *Pool[T]) Get() (item T) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if last := len(p.free) - 1; last >= 0 {
		item, p.free[last] = p.free[last], item
		p.free = p.free[:last]
	}
	return item
}

// Put keeps a buffer for a later Get.
func (p *Pool[T]) Put(item T) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.free = append(p.free, item)
}

// Clear leaves the buffers to the collector.
func (p *Pool[T]) Clear() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.free = nil
}
