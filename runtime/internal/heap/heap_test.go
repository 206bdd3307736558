package heap

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func read(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

func TestGoalStaysOneHeadroomAboveTheLiveHeap(t *testing.T) {
	const headroom, limit = 32 << 20, 4 << 30
	before := read("/gc/gogc:percent")
	p := Pace(limit, headroom)
	for _, size := range []int{256 << 20, 8 << 20} {
		live := make([]byte, size)
		above := int64(0)
		// The pacer adjusts on another goroutine, soon after a collection.
		for try := 0; try < 500 && (above < headroom/2 || above > 2*headroom); try++ {
			runtime.GC()
			time.Sleep(time.Millisecond)
			above = read("/gc/heap/goal:bytes") - read("/gc/heap/live:bytes")
		}
		if above < headroom/2 || above > 2*headroom || read("/gc/gomemlimit:bytes") > limit {
			t.Errorf("with %d bytes live the goal is %d above", size, above)
		}
		runtime.KeepAlive(live)
	}
	p.Stop()
	if runtime.GC(); read("/gc/gogc:percent") != before {
		t.Error("Stop left the collector changed")
	}
}
