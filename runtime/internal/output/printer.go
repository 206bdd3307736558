package output

import (
	"cmp"
	"context"
	"io"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// flushAfter lets rows that come close together share a write.
	flushAfter = 50 * time.Millisecond

	// readerPatience is how long an interrupted run waits for a full pipe.
	readerPatience = 2 * time.Second
)

// A Printer writes the rows of a run, from any goroutine.
type Printer struct {
	Workers Workers // that format parts

	widths atomic.Pointer[[]int] // of rows, for drafts; nil until they are chosen

	mu     sync.Mutex
	out    io.Writer
	table  bool
	rows   *Writer
	timer  *time.Timer // set while rows await a flush
	used   bool
	closed bool
}

// NewPrinter returns a Printer that gives up on dst soon after ctx ends.
func NewPrinter(ctx context.Context, dst io.Writer, format Format, columns ...Column) *Printer {
	out := Interruptible(ctx, dst)
	return &Printer{out: out, table: format == Table, rows: New(out, format, columns...)}
}

// OmitHeader is for a destination that has it already. It must come before any row.
func (p *Printer) OmitHeader() { p.rows.started, p.rows.buffer = true, nil }

// Print lets write add whole rows, which reach the output soon after.
func (p *Printer) Print(write func(*Writer) error) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.used = true
	if p.timer == nil {
		p.timer = time.AfterFunc(flushAfter, p.flush)
	}
	return write(p.rows)
}

func (p *Printer) flush() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer = nil; !p.closed {
		_ = p.rows.Flush() // the next row, or Close, returns the same error
	}
}

// Close ends the output of a run that returned err. A table that is complete
// ends with the conclusion, if there is one. A midpoint left empty is [ErrTooWide].
func (p *Printer) Close(err error, conclusion string) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed = true
	if err != nil {
		if p.used {
			_ = p.rows.Flush() // err says more
		}
		return err
	}
	if err = p.rows.Flush(); err == nil && p.table && conclusion != "" {
		_, err = io.WriteString(p.out, "\n"+conclusion+"\n")
	}
	return cmp.Or(err, p.rows.omitted)
}

// Interruptible returns a writer that lets a signal end a run whose reader has stopped reading.
// An abandoned write outlives its call, so data must be left alone after an error.
func Interruptible(ctx context.Context, dst io.Writer) io.Writer {
	return interruptibleWriter{ctx, dst}
}

type interruptibleWriter struct {
	ctx context.Context
	dst io.Writer
}

func (w interruptibleWriter) Write(data []byte) (int, error) {
	written := make(chan error, 1)
	go func() {
		_, err := w.dst.Write(data)
		written <- err
	}()
	var err error
	select {
	case err = <-written:
	case <-w.ctx.Done():
		select {
		case err = <-written:
		case <-time.After(readerPatience):
			err = context.Cause(w.ctx)
		}
	}
	if err != nil {
		return 0, err
	}
	return len(data), nil
}
