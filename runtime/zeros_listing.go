package runtime

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/spool"
)

// listings puts in order the zeros of targets that are computed side by side.
type listings struct {
	ctx     context.Context
	printer *printer

	mu      sync.Mutex
	waiting []*listing // in the order of the targets
}

// A listing is the zeros of one target. Its zero-counter uses it until the
// target is done, and only then does end.
type listing struct {
	modulus uint64
	spool   spool.Spool
	first   atomic.Bool // everything before it is printed
}

func (l *listings) begin(order *messages.Order) {
	this, single := &listing{modulus: order.Request.Modulus}, order.Cost.Characters == 1
	order.Lists = func(lists []numerics.ZeroList) error {
		if !single || !this.first.Load() {
			return this.spool.Add(lists)
		}
		err := l.drain(this)
		for _, list := range lists {
			if err == nil {
				err = l.print(this.modulus, list)
			}
		}
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	this.first.Store(len(l.waiting) == 0)
	l.waiting = append(l.waiting, this)
}

// end prints the rest of the first listing, unless its target failed.
func (l *listings) end(ok bool) error {
	l.mu.Lock()
	this := l.waiting[0]
	l.mu.Unlock()
	if !ok {
		this.spool.Close()
	} else if err := l.drain(this); err != nil {
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.waiting = l.waiting[1:]; len(l.waiting) > 0 {
		l.waiting[0].first.Store(true)
	}
	return nil
}

func (l *listings) drain(this *listing) error {
	return this.spool.Drain(func(list numerics.ZeroList) error { return l.print(this.modulus, list) })
}

func (l *listings) print(modulus uint64, list numerics.ZeroList) error {
	if l.ctx.Err() != nil {
		return context.Cause(l.ctx)
	}
	label := labelOf(modulus, list.Label)
	return l.printer.print(func(w *output.Writer) error {
		index := list.FirstIndex
		for zero := range list.Zeros {
			if err := w.Text(label).Int(index).Text(zero.Lower).Text(zero.Upper).End(); err != nil {
				return err
			}
			index++
		}
		return nil
	})
}

// close frees the spools of a run that ended early.
func (l *listings) close() {
	for _, left := range l.waiting {
		left.spool.Close()
	}
}
