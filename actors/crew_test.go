package actors

import (
	"context"
	"iter"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// A gauge records the most that ran at once.
type gauge struct{ now, most atomic.Int64 }

func (g *gauge) during(do func()) {
	now := g.now.Add(1)
	for most := g.most.Load(); now > most && !g.most.CompareAndSwap(most, now); most = g.most.Load() {
		continue
	}
	do()
	g.now.Add(-1)
}

// waitFor ends once so many have run at once, or after a time that means that they never will.
func (g *gauge) waitFor(most int) {
	for deadline := time.Now().Add(30 * time.Second); g.most.Load() < int64(most) && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
}

func loopingEngine(steps int, do func(step int) error) engine {
	return engine{compute: func(ctx context.Context, order messages.Order) (messages.Result, error) {
		return messages.Result{Order: order}, numerics.RunLoop(ctx, steps, do)
	}}
}

func centralOrders(n int) iter.Seq[messages.Order] {
	return slices.Values(slices.Repeat([]messages.Order{{Central: true, Request: numerics.Request{Modulus: 3}}}, n))
}

func TestALoopGetsEveryWorkerAndNoMore(t *testing.T) {
	for _, c := range []struct{ workers, orders int }{{1, 2}, {2, 1}, {7, 1}, {7, 3}, {192, 2}} {
		var busy gauge
		var done atomic.Int64
		err := runOn(t.Context(), loopingEngine(400, func(int) error {
			busy.during(func() { busy.waitFor(c.workers) })
			done.Add(1)
			return nil
		}), Options{Workers: c.workers, Memory: 1 << 20}, centralOrders(c.orders), func(r messages.Result) error { return r.Err })
		if err != nil || busy.most.Load() != int64(c.workers) || done.Load() != int64(400*c.orders) {
			t.Errorf("%+v: %d at once, %d steps, %v", c, busy.most.Load(), done.Load(), err)
		}
	}
}

func TestScratchIsReusedOnlyUnderOneKeeper(t *testing.T) {
	var h helpScratch
	for _, keeper := range []string{"a", "a", "b"} {
		h.add(keeper, 5)
		h.add(keeper, -5)
	}
	if h.add("a", 2); h.held() != 10 || h.idle("a") != 3 || h.idle("b") != 5 || h.idle("c") != 0 {
		t.Errorf("%v", h)
	}
}

func TestAHelpersPanicFailsOnlyTheStep(t *testing.T) {
	var busy gauge
	var panicked atomic.Bool
	monitor := new(Monitor)
	err := runOn(t.Context(), loopingEngine(2, func(step int) error {
		if busy.during(func() { busy.waitFor(2) }); step == 1 && !panicked.Swap(true) {
			panic("once")
		}
		return nil
	}), Options{Workers: 2, Memory: 1 << 20, Monitor: monitor}, centralOrders(1), func(r messages.Result) error { return r.Err })
	if s := monitor.Status(); err != nil || s.Retries != 1 || s.Done != 1 {
		t.Errorf("%+v, %v", s, err)
	}
}

func TestTheOutputBorrowsIdleWorkers(t *testing.T) {
	var busy gauge
	output := new(Output)
	err := runOn(t.Context(), loopingEngine(0, nil), Options{Workers: 4, Memory: 1 << 20, Output: output}, centralOrders(1), func(messages.Result) error {
		return output.Each(50, func(int) error {
			busy.during(func() { busy.waitFor(5) })
			return nil
		})
	})
	if err != nil || busy.most.Load() != 5 { // the caller needs no credit
		t.Errorf("%d at once, %v", busy.most.Load(), err)
	}
}

func TestHelpersAreGrantedOnlyTheMemoryThatIsFree(t *testing.T) {
	r, system := newRun(t.Context(), engine{}, Options{Workers: 8, Memory: 1000}), newSystem()
	defer system.Shutdown()
	defer r.cancel(nil)
	credits := make(chan credit, 1)
	var self *actor.PID
	self = system.Root.Spawn(actor.PropsFromFunc(func(c actor.Context) {
		switch message := c.Message().(type) {
		case want:
			s := newSupervisor(r)
			s.freeMemory -= 100
			if !s.help(c, &account{pid: self, memory: 100, want: message}) {
				credits <- credit{}
			}
		case credit:
			credits <- message
		}
	}))
	defer system.Root.Stop(self)
	for asked, granted := range map[want]credit{
		{memory: 900, helpers: 5, inUse: 100, each: 10}:   {1, 900},
		{memory: 1001, helpers: 5, inUse: 100, each: 400}: {2, 900},
		{helpers: 50, inUse: 100}:                         {8, 100},
		{memory: 1001, helpers: 5, inUse: 100, each: 901}: {},
	} {
		if system.Root.Send(self, asked); <-credits != granted {
			t.Errorf("%+v is not granted %+v", asked, granted)
		}
	}
}

func TestProgressKnowsWhenItsEstimateIsNoGuide(t *testing.T) {
	p := newProgress(numerics.Cost{Seconds: 10})
	p.allot(&fakeJob{request: numerics.Request{Height: numerics.DecimalFromInt(8)}}) // 8 of the seconds
	expect := func(done, total float64, unsure bool) {
		t.Helper()
		if d, all, u := p.read(); d != done || all != total || u != unsure {
			t.Errorf("%g of %g, unsure %v", d, all, u)
		}
	}
	p.advance(step{evaluating, 0}, 0.25)
	expect(0.25, 10, false)
	p.complete(step{evaluating, 0})
	p.complete(step{upsampling, 0})
	p.complete(step{evaluating, 1})
	p.advance(step{upsampling, 1}, 1.5) // 1 beyond its part
	expect(3, 10, false)
	p.complete(step{upsampling, 1})
	p.advance(step{counting, 0}, 4) // 5 for a quarter of the blocks
	expect(7, 28, false)
	for index := 2; index < 8; index++ {
		p.complete(step{evaluating, index})
		p.complete(step{upsampling, index})
	}
	p.advance(step{counting, 1}, 1)
	expect(14, 14, true)
}
