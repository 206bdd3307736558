package output

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"sync"
)

// PartBytes is about how much text one worker should make at a time.
const PartBytes = 64 << 10

// mostParts in a wave keeps three waves within a few MiB.
const mostParts = 48

// Workers lends those of a run. The zero value has none.
type Workers struct {
	Count int
	Each  func(steps int, do func(step int) error) error // runs step 0 on its caller
}

// InOrder prepares items on any worker, and finishes them in order on the caller. While a wave
// of them is being prepared, the caller finishes the one before and reads the one after.
func InOrder[T any](workers Workers, items iter.Seq[*T], prepare func(*T), finish func(*T) error) error {
	if workers.Count <= 1 {
		for item := range items {
			prepare(item)
			if err := finish(item); err != nil {
				return err
			}
		}
		return nil
	}
	next, stop := iter.Pull(items)
	defer stop()
	read := func() (wave []*T) {
		for len(wave) < min(4*workers.Count, mostParts) {
			item, ok := next()
			if !ok {
				break
			}
			wave = append(wave, item)
		}
		return wave
	}
	for before, wave := []*T(nil), read(); len(before)+len(wave) > 0; {
		if len(wave) == 1 && before == nil { // not worth a message
			prepare(wave[0])
			return finish(wave[0])
		}
		var after []*T
		err := workers.Each(1+len(wave), func(step int) error {
			if step > 0 {
				prepare(wave[step-1])
				return nil
			}
			for _, item := range before {
				if err := finish(item); err != nil {
					return err
				}
			}
			after = read()
			return nil
		})
		if err != nil {
			return err
		}
		before, wave = wave, after
	}
	return nil
}

// A Part is some consecutive rows.
type Part struct {
	// Write adds them. It may be called on any goroutine, and more than once.
	Write func(*Writer) error

	// Printed, if set, follows once they are the last rows of the output.
	Printed func(*Writer) error

	draft  *Writer
	widths []int // with which the draft began
	err    error
}

var drafts = sync.Pool{New: func() any { return new(Writer) }}

// PrintParts formats parts side by side. It prints the same bytes as [Printer.Print] would for each in turn.
func (p *Printer) PrintParts(parts iter.Seq[*Part]) error {
	return InOrder(p.Workers, parts, p.draft, func(part *Part) error {
		return p.Print(func(w *Writer) error {
			err := w.adopt(part)
			if widths := p.widths.Load(); w.started && (widths == nil || !slices.Equal(*widths, w.widths)) {
				p.widths.Store(new(slices.Clone(w.widths)))
			}
			if err != nil || part.Printed == nil {
				return err
			}
			return part.Printed(w)
		})
	})
}

// draft formats a part apart, once the widths of the columns are chosen.
func (p *Printer) draft(part *Part) {
	widths := p.widths.Load()
	if widths == nil || p.Workers.Count <= 1 {
		return
	}
	draft, _ := drafts.Get().(*Writer)
	*draft = Writer{format: p.rows.format, columns: p.rows.columns, keys: p.rows.keys, started: true, widths: slices.Clone(*widths), buffer: draft.buffer[:0]}
	part.draft, part.widths, part.err = draft, *widths, part.Write(draft)
}

// adopt adds the rows of a part, anew if an earlier part has widened a column since its draft began.
func (w *Writer) adopt(part *Part) error {
	draft := part.draft
	if draft == nil || part.err != nil || !slices.Equal(part.widths, w.widths) {
		return part.Write(w)
	}
	w.widths, w.omitted = draft.widths, cmp.Or(w.omitted, draft.omitted)
	err := w.Flush()
	if err == nil {
		w.buffer, draft.buffer = draft.buffer, w.buffer
		err = w.Flush()
	}
	drafts.Put(draft)
	return err
}

// PrintRows prints the rows of so many items, of which one takes about so many bytes.
func (p *Printer) PrintRows(ctx context.Context, items, bytes int, write func(w *Writer, first, end int) error) error {
	size := max(PartBytes/bytes, 1)
	return p.PrintParts(func(yield func(*Part) bool) {
		for first := 0; first < items; first += size {
			part := Part{
				Write: func(w *Writer) error { return write(w, first, min(first+size, items)) },
			}
			if first+size < items { // a signal need not wait for a long table
				part.Printed = func(*Writer) error { return context.Cause(ctx) }
			}
			if !yield(&part) {
				return
			}
		}
	})
}
