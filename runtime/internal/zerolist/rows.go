package zerolist

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"iter"
	"sync"

	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/run"
)

// A series is consecutive zeros of one character. Their bounds are in text, each
// ended by a space, or else are still to be written out from list.
type series struct {
	label       uint64
	first, rows int64
	text        []byte
	list        *numerics.ZeroList
}

// rowBytes is about the least that the bounds of a zero take.
const rowBytes = 32

func seriesOf(lists []numerics.ZeroList) iter.Seq[series] {
	return func(yield func(series) bool) {
		for i := range lists {
			if list := &lists[i]; !yield(series{label: list.Label, first: list.FirstIndex, rows: int64(list.Len()), list: list}) {
				return
			}
		}
	}
}

// A group is the series of one part. It owns their texts.
type group struct {
	series []series
	text   *[]byte // nil if none has any
}

func (g *group) add(s series) {
	if s.text != nil {
		if g.text == nil {
			g.text = emptyText()
		}
		*g.text = append(*g.text, s.text...)
		s.text = (*g.text)[len(*g.text)-len(s.text):]
	}
	g.series = append(g.series, s)
}

// grouped yields groups that are worth one worker's while. A series' text need last only until the next.
func grouped(all iter.Seq[series], digits int) iter.Seq[group] {
	return func(yield func(group) bool) {
		var g group
		var size int64
		for s := range all {
			g.add(s)
			if size += s.rows * int64(rowBytes+2*digits); size >= output.PartBytes {
				if !yield(g) {
					return
				}
				g, size = group{}, 0
			}
		}
		if g.series != nil {
			yield(g)
		}
	}
}

// texts are reused, as fresh memory would cost more than the rows.
var texts = sync.Pool{New: func() any { return new([]byte) }}

func emptyText() *[]byte {
	text, _ := texts.Get().(*[]byte)
	*text = (*text)[:0]
	return text
}

// write adds the rows from an index on.
func (s series) write(w *output.Writer, modulus uint64, from int64) error {
	text := s.text
	if s.list != nil {
		kept := emptyText()
		defer texts.Put(kept)
		*kept = s.list.AppendBounds(*kept)
		text = *kept
	}
	if from > s.first {
		for range (from - s.first) * (int64(bytes.Count(text, []byte{' '})) / s.rows) {
			text = text[bytes.IndexByte(text, ' ')+1:]
		}
	}
	return w.Series(run.Label(modulus, s.label), from, text)
}

// print leaves out the rows that are printed already, as work may resume below them.
func (q *Queue) print(this *targetList, all iter.Seq[series]) (err error) {
	label, index := q.at.Label, q.at.Index // of the last row that a part has
	gapless := q.file != nil && len(this.gaps)+len(q.at.Unresolved) == 0
	parts := func(yield func(*output.Part) bool) {
		for g := range grouped(all, this.request.Digits) {
			kept, from, rows := g.series[:0], []int64(nil), int64(0)
			for _, s := range g.series {
				switch {
				case s.label > label:
					label, index = s.label, 0
				case s.label == label && gapless && s.first > index+1:
					err = fmt.Errorf("internal error: zero %d of %s would follow zero %d", s.first, run.Label(this.request.Modulus, label), index)
					return
				}
				if first, end := max(s.first, index+1), s.first+s.rows; s.label == label && first < end {
					kept, from, rows, index = append(kept, s), append(from, first), rows+end-first, end-1
				}
			}
			if rows > 0 && !yield(q.part(this, group{kept, g.text}, from, rows)) {
				return
			}
		}
	}
	failure := q.printer.PrintParts(parts)
	return cmp.Or(failure, err)
}

// part takes the index at which the rows of each series start, and their number in all.
func (q *Queue) part(this *targetList, g group, from []int64, rows int64) *output.Part {
	return &output.Part{
		Write: func(w *output.Writer) error {
			for i, s := range g.series {
				if err := s.write(w, this.request.Modulus, from[i]); err != nil {
					return err
				}
			}
			return nil
		},
		Printed: func(w *output.Writer) error {
			if g.text != nil {
				texts.Put(g.text)
			}
			last := g.series[len(g.series)-1]
			q.noteGaps(this, last.label)
			q.at.Rows, q.at.Label, q.at.Index = q.at.Rows+rows, last.label, last.first+last.rows-1
			if q.at.Rows >= q.pointRows+rowsPerResumePoint {
				if err := q.setResumePoint(w); err != nil {
					return err
				}
			}
			return context.Cause(q.ctx)
		},
	}
}
