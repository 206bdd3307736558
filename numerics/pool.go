package numerics

import (
	"sync"

	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/upsample"
)

// A pool keeps buffers until its survey is dropped. A sync.Pool would hold a
// set for each processor, and lose them at each collection.
type pool[T []float64 | []upsample.Count | *sample.Scratch] struct {
	mutex sync.Mutex
	free  []T
}

// get returns nil if there is none.
func (p *pool[T]) get() (item T) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if last := len(p.free) - 1; last >= 0 {
		item, p.free[last] = p.free[last], nil
		p.free = p.free[:last]
	}
	return item
}

func (p *pool[T]) put(item T) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.free = append(p.free, item)
}
