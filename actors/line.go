package actors

import (
	"context"
	"iter"
	"sync/atomic"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// A line keeps results in the order of their orders. Its length and bytes are
// bounded, which bounds how far the run reads ahead of its output.
type line struct {
	*run
	tickets chan ticket
	err     error // why feeding stopped early; set before tickets closes

	bytes   atomic.Int64
	emitted chan struct{} // wakes the feeder
}

// A ticket is a place in the line.
type ticket struct {
	result chan messages.Result
	bytes  int64
}

func newLine(r *run) *line {
	// Long enough that workers find tiny moduli to do while a commit syncs.
	length := 1024 + 64*r.Workers
	return &line{run: r, tickets: make(chan ticket, length), emitted: make(chan struct{}, 1)}
}

// feed gives each order a place and assigns those that need work.
func (l *line) feed(orders iter.Seq[messages.Order], assign func(assignment)) {
	defer close(l.tickets)
	id := 0
	for order := range orders {
		t := ticket{result: make(chan messages.Result, 1), bytes: ResultMemory(order)}
		if l.err = l.join(t); l.err != nil {
			return
		}
		if order.Known != nil {
			l.Monitor.skip(*order.Known)
			t.result <- *order.Known
			continue
		}
		id++
		l.Monitor.queue(order)
		assign(assignment{id: id, order: order, reply: t.result})
	}
}

// join waits for room. An empty line has room for any ticket.
func (l *line) join(t ticket) error {
	for held := l.bytes.Load(); held > 0 && held+t.bytes > l.Backlog; held = l.bytes.Load() {
		select {
		case <-l.emitted:
		case <-l.ctx.Done():
			return context.Cause(l.ctx)
		}
	}
	l.bytes.Add(t.bytes)
	select {
	case l.tickets <- t:
		return context.Cause(l.ctx)
	case <-l.ctx.Done():
		return context.Cause(l.ctx)
	}
}

// drain emits the results in order, up to the first that will never come.
func (l *line) drain(emit func(messages.Result) error) error {
	for t := range l.tickets {
		var result messages.Result
		select {
		case result = <-t.result:
		case <-l.over:
			if len(t.result) == 0 {
				return context.Cause(l.ctx)
			}
			result = <-t.result
		}
		if err := emit(result); err != nil {
			return err
		}
		l.bytes.Add(-t.bytes)
		select {
		case l.emitted <- struct{}{}:
		default:
		}
	}
	return l.err
}

// ResultMemory estimates the bytes that an order holds outside its job, which
// count against [Options.Backlog].
func ResultMemory(order messages.Order) int64 {
	if order.Known != nil {
		order.Cost = numerics.Cost{Characters: len(order.Known.Progress.Counts)}
	}
	return order.Kind().ResultBytes(order)
}
