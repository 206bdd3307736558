package zerolist

import (
	"cmp"
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
)

// rowsPerResumePoint keeps the cost of resume points out of sight.
const rowsPerResumePoint = 8192

// A Queue puts the zeros in the order of their targets.
type Queue struct {
	ctx     context.Context
	printer *output.Printer

	// Only the first target prints, and so uses these.
	at        Position
	pointRows int64 // the rows at the last resume point

	// Set by [Queue.Resume].
	file           *File
	spoolFileAfter time.Duration
	recovered      map[int]*targetList

	mu      sync.Mutex
	next    int           // the number of the next target
	waiting []*targetList // in the order of the targets
}

// A targetList is the zeros of one target. Its zero-counter uses it until the
// target is done, and only then does End.
type targetList struct {
	number  int
	request numerics.Request
	spool   spool
	first   atomic.Bool // everything before it is printed
	err     error       // of keeping the spool

	note    string           // of the spool, as it was recovered
	height  numerics.Decimal // that the latest lists reach
	gaps    []numerics.Gap   // met so far
	indices map[uint64]int64 // for each label, one below which all are spooled
}

// NewQueue returns a Queue that prints until ctx ends.
func NewQueue(ctx context.Context, printer *output.Printer) *Queue {
	return &Queue{ctx: ctx, printer: printer}
}

// Begin adds an order to the queue, and directs its zeros there.
func (q *Queue) Begin(order *messages.Order) {
	q.mu.Lock()
	defer q.mu.Unlock()
	this, single := q.listOf(q.next), order.Cost.Characters == 1
	this.request = order.Request
	this.first.Store(len(q.waiting) == 0)
	q.next, q.waiting = q.next+1, append(q.waiting, this)

	if q.file != nil {
		order.Settled = func(p numerics.Progress) { this.height, this.gaps = p.Height, p.Unresolved }
	}
	characters := order.Cost.Characters
	order.Lists = func(lists []numerics.ZeroList) error {
		if single && this.first.Load() {
			return q.printAtOnce(this, lists)
		}
		if this.err == nil {
			this.err = this.spool.add(q.printer.Workers, lists, this.request.Digits)
		}
		if this.err == nil && q.file != nil {
			this.err = this.seal(lists, characters)
		}
		return this.err
	}
}

func (q *Queue) printAtOnce(this *targetList, lists []numerics.ZeroList) error {
	return q.drain(this, func() error {
		if err := q.print(this, seriesOf(lists)); err != nil {
			return err
		}
		if this.request.LastIndex == 0 {
			q.at.Height = this.height
		}
		return nil
	})
}

// End prints the rest of the first list, unless its target failed. A file
// goes no further then, so that the same command tries that target again.
func (q *Queue) End(result messages.Result) error {
	q.mu.Lock()
	this := q.waiting[0]
	q.mu.Unlock()
	switch {
	case this.err != nil:
		return this.err
	case result.Err == nil:
		if err := q.finish(this, result.Progress.Unresolved); err != nil {
			return err
		}
	case q.file != nil:
		return fmt.Errorf("the list stops at a target that failed: %w", result.Err)
	default:
		this.spool.close()
		q.nextTarget()
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.waiting = q.waiting[1:]; len(q.waiting) > 0 {
		q.waiting[0].first.Store(true)
	}
	return nil
}

func (q *Queue) finish(this *targetList, gaps []numerics.Gap) error {
	if this.gaps = gaps; len(gaps) == 0 && this.spool.onDisk() {
		if err := this.spool.seal(complete); err != nil {
			return err
		}
	}
	return q.drain(this, func() error {
		q.noteGaps(this, this.request.Modulus)
		q.nextTarget()
		return nil
	})
}

// nextTarget moves the position to the start of the next target.
func (q *Queue) nextTarget() {
	q.at = Position{Rows: q.at.Rows, Targets: q.at.Targets + 1, Unresolved: q.at.Unresolved}
}

// drain prints the spool, lets rest go on, and sets a resume point.
func (q *Queue) drain(this *targetList, rest func() error) error {
	onDisk := this.spool.onDisk()
	this.spool.derivatives = this.request.Derivative
	var unread error
	err := q.print(this, func(yield func(series) bool) { unread = this.spool.drain(yield) })
	if err = cmp.Or(err, unread); err == nil {
		err = rest()
	}
	if err != nil || q.file == nil {
		return err
	}
	if err = q.printer.Print(q.setResumePoint); err == nil && onDisk {
		q.file.releaseSpool(this.number)
	}
	return err
}

func (q *Queue) setResumePoint(w *output.Writer) error {
	if q.pointRows = q.at.Rows; q.file == nil {
		return nil
	}
	err := w.Flush()
	if err == nil {
		q.file.SetResumePoint(q.at)
	}
	return err
}

// Close sets a resume point after the last rows of a run that ended early, and frees its spools.
func (q *Queue) Close() {
	if q.file != nil && q.at.Rows > q.pointRows {
		_ = q.printer.Print(q.setResumePoint) // else the list is cut back to the resume point before
	}
	for _, left := range q.waiting {
		left.spool.close()
	}
	for _, left := range q.recovered {
		left.spool.close()
	}
}
