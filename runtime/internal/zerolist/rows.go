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

// grouped yields groups that are worth one worker's while.
func grouped(all iter.Seq[series], digits int) iter.Seq[[]series] {
	return func(yield func([]series) bool) {
		var group []series
		var size int64
		for s := range all {
			if group, size = append(group, s), size+s.rows*int64(rowBytes+2*digits); size >= output.PartBytes {
				if !yield(group) {
					return
				}
				group, size = nil, 0
			}
		}
		if group != nil {
			yield(group)
		}
	}
}

var texts = sync.Pool{New: func() any { return new([]byte) }}

// write adds the rows from an index on.
func (s series) write(w *output.Writer, modulus uint64, from int64) error {
	text := s.text
	if s.list != nil {
		kept, _ := texts.Get().(*[]byte)
		defer texts.Put(kept)
		*kept = s.list.AppendBounds((*kept)[:0])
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
		for group := range grouped(all, this.request.Digits) {
			kept, from, rows := group[:0], []int64(nil), int64(0)
			for _, s := range group {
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
			if rows > 0 && !yield(q.part(this, kept, from, rows)) {
				return
			}
		}
	}
	failure := q.printer.PrintParts(parts)
	return cmp.Or(failure, err)
}

// part takes the index at which the rows of each series start, and their number in all.
func (q *Queue) part(this *targetList, group []series, from []int64, rows int64) *output.Part {
	return &output.Part{
		Write: func(w *output.Writer) error {
			for i, s := range group {
				if err := s.write(w, this.request.Modulus, from[i]); err != nil {
					return err
				}
			}
			return nil
		},
		Printed: func(w *output.Writer) error {
			last := group[len(group)-1]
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
