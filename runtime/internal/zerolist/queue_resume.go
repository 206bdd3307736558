package zerolist

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/run"
)

// A spool's note says which zeros of each character it holds.
const (
	upToHeight = "height " // those up to a height
	belowIndex = "index "  // those below an index
	complete   = "complete"
)

// longestSpoolDelay keeps quick targets from making a file each.
const longestSpoolDelay = time.Second

// Resume makes the queue go on with a file, to which its printer writes. It
// narrows the orders to what neither the file nor its spools hold.
func (q *Queue) Resume(file *File, orders iter.Seq[messages.Order], saveEvery time.Duration) (iter.Seq[messages.Order], error) {
	start := file.Start()
	q.file, q.spoolFileAfter, q.recovered = file, min(longestSpoolDelay, saveEvery), map[int]*targetList{}
	q.at, q.pointRows, q.next = start, start.Rows, start.Targets
	q.at.Unresolved = slices.Clone(start.Unresolved)
	notes := map[int]string{}
	for _, number := range file.SpooledTargets() {
		if number < start.Targets {
			file.releaseSpool(number)
			continue
		}
		this := q.listOf(number)
		if q.recovered[number], notes[number] = this, this.note; this.err != nil {
			return nil, this.err
		}
	}
	return func(yield func(messages.Order) bool) {
		number := -1
		for order := range orders {
			if number++; number < start.Targets {
				continue
			}
			if r := order.Request; number == start.Targets && (r.Label != 0 || numerics.CountCharacters(r.Modulus) == 1) {
				order = narrow(order, start.Height, start.Index+1)
			}
			if !yield(narrowByNote(order, notes[number])) {
				return
			}
		}
	}, nil
}

// listOf returns the list of a target, with the spool that it has so far.
func (q *Queue) listOf(number int) *targetList {
	if this := q.recovered[number]; this != nil {
		delete(q.recovered, number)
		return this
	}
	this := &targetList{number: number}
	if q.file != nil {
		path, seed := q.file.spoolPath(number)
		this.note, this.err = this.spool.persist(path, seed, q.spoolFileAfter)
	}
	return this
}

func narrowByNote(order messages.Order, note string) messages.Order {
	if note == complete {
		return withoutWork(order)
	}
	// What does not parse is 0, which narrows nothing.
	var height numerics.Decimal
	var index int64
	if text, ok := strings.CutPrefix(note, upToHeight); ok {
		height, _ = numerics.ParseDecimal(text)
	} else if text, ok := strings.CutPrefix(note, belowIndex); ok {
		index, _ = strconv.ParseInt(text, 10, 64)
	}
	return narrow(order, height, index)
}

// narrow leaves out the zeros up to a height or, for an order by index, those below an index.
func narrow(order messages.Order, height numerics.Decimal, index int64) messages.Order {
	switch r := &order.Request; {
	case r.LastIndex > 0 && index > r.LastIndex, r.LastIndex == 0 && height.Cmp(r.Height) >= 0:
		return withoutWork(order)
	case r.LastIndex > 0 && index > r.FirstIndex:
		r.FirstIndex = index
		*r = r.Aim()
	case r.LastIndex == 0 && height.Cmp(r.From) > 0:
		r.From = height
	}
	return order
}

// withoutWork makes an order only keep its place in the line.
func withoutWork(order messages.Order) messages.Order {
	order.Known = &messages.Result{Order: order}
	return order
}

// seal lets a later run go on after the lists that were just spooled. A spool
// does not hold gaps, so after one that run must start below it, and meet it again.
func (l *targetList) seal(lists []numerics.ZeroList, characters int) error {
	switch {
	case len(l.gaps) > 0:
		return nil
	case l.request.LastIndex == 0:
		return l.spool.seal(upToHeight + l.height.String())
	case l.indices == nil:
		l.indices = map[uint64]int64{}
	}
	for _, list := range lists {
		l.indices[list.Label] = list.FirstIndex
	}
	index := l.request.FirstIndex
	if len(l.indices) == characters {
		index = slices.Min(slices.Collect(maps.Values(l.indices)))
	}
	return l.spool.seal(fmt.Sprint(belowIndex, index))
}

// noteGaps adds those up to a label to the position, before any row above them.
// A run that resumes there does not meet them again.
func (q *Queue) noteGaps(this *targetList, upTo uint64) {
	for _, gap := range this.gaps {
		if q.file == nil || gap.Label > upTo {
			continue
		}
		noted := Gap{Label: run.Label(this.request.Modulus, gap.Label), From: gap.From, To: gap.To}
		i := slices.IndexFunc(q.at.Unresolved, func(g Gap) bool { return g.Label == noted.Label && g.From == noted.From })
		if i < 0 {
			q.at.Unresolved = append(q.at.Unresolved, noted)
		} else if noted.To.Cmp(q.at.Unresolved[i].To) > 0 {
			q.at.Unresolved[i] = noted
		}
	}
}

// Position says which rows are printed. No run may be under way.
func (q *Queue) Position() Position { return q.at }
