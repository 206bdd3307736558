package locate

import (
	"iter"
	"strings"
	"unsafe"

	"github.com/grh/grh/numerics/internal/decimal"
)

// Found is what a goal keeps of some consecutive zeros of one character. A job has several
// for each character, so what only some need is behind a pointer.
type Found struct {
	ordinates decimal.List
	last      run
	more      *foundMore

	Sums *Sums // nil for no zero
}

type foundMore struct {
	derivatives decimal.Queue

	// Those before the last. A list is cut into runs as it grows, so that it can be shared out without being read.
	runs []run
}

// extra returns f.more, to be changed.
func (f *Found) extra() *foundMore {
	if f.more == nil {
		f.more = new(foundMore)
	}
	return f.more
}

// A Reader takes the zeros of a [Found] from the front, and leaves that as it is.
type Reader struct {
	List
	runs []run
	last run
}

// Reader starts at the first zero.
func (f *Found) Reader() Reader {
	if f.more == nil {
		return Reader{List: List{ordinates: f.ordinates}, last: f.last}
	}
	return Reader{List{f.ordinates, f.more.derivatives}, f.more.runs, f.last}
}

// IsEmpty reports whether nothing is listed.
func (f *Found) IsEmpty() bool { return len(f.ordinates) == 0 }

// lengths returns the bytes of its list.
func (f *Found) lengths() (ordinates, derivatives int) {
	if f.more != nil {
		derivatives = len(f.more.derivatives)
	}
	return len(f.ordinates), derivatives
}

// FoundBytes is the size of a [Found], without what it points to.
const FoundBytes = int64(unsafe.Sizeof(Found{}))

// A List holds the bounds of consecutive zeros, packed.
type List struct {
	ordinates   decimal.List
	derivatives decimal.Queue // the real and the imaginary part for each
}

// A run is so many zeros of a list, and their bytes.
type run struct{ zeros, ordinates, derivatives int32 }

// runBytes ends a run, which is then worth one worker's while to write out.
const runBytes = 12 << 10

// extend accounts for the next zeros of the list.
func (f *Found) extend(next run) {
	if f.last.ordinates+f.last.derivatives >= runBytes {
		more := f.extra()
		more.runs, f.last = append(more.runs, f.last), run{}
	}
	f.last = run{f.last.zeros + next.zeros, f.last.ordinates + next.ordinates, f.last.derivatives + next.derivatives}
}

// noteZero accounts for one zero, given the lengths of the list before it.
func (f *Found) noteZero(ordinates, derivatives int) {
	allOrdinates, allDerivatives := f.lengths()
	f.extend(run{1, int32(allOrdinates - ordinates), int32(allDerivatives - derivatives)})
}

func (f *Found) reserve(g Goal, zeros int) {
	f.ordinates = make(decimal.List, 0, zeros*decimal.Bytes(g.Digits+GuardPlaces))
	if bytes := zeros * g.derivativeBytes(); bytes > 0 {
		f.extra().derivatives = make(decimal.Queue, 0, bytes)
	}
}

// Add extends f by the zeros above, which must not be used again.
func (f *Found) Add(next Found) {
	list := next.Reader()
	if f.ordinates = append(f.ordinates, list.ordinates...); len(list.derivatives) > 0 {
		more := f.extra()
		more.derivatives = append(more.derivatives, list.derivatives...)
	}
	for _, r := range list.runs {
		f.extend(r)
	}
	if f.extend(next.last); f.Sums == nil {
		f.Sums = next.Sums
	} else {
		f.Sums.Add(next.Sums)
	}
}

// A Listed zero has its ordinate and, if the goal asks for it, the parts of L′(ρ).
type Listed struct {
	decimal.Interval
	Re, Im decimal.Interval
}

// IsEmpty reports whether nothing is listed.
func (f List) IsEmpty() bool { return len(f.ordinates) == 0 }

// Len returns the number of zeros listed.
func (f *Found) Len() int64 {
	zeros := int64(f.last.zeros)
	for _, r := range f.Reader().runs {
		zeros += int64(r.zeros)
	}
	return zeros
}

// Join reads the first of some consecutive lists, with as many more as stay within a run, and returns the rest.
func Join(lists []*Found) (Reader, []*Found) {
	n := 1
	ordinates, derivatives := lists[0].lengths()
	for ; n < len(lists); n++ {
		moreOrdinates, moreDerivatives := lists[n].lengths()
		if ordinates+derivatives+moreOrdinates+moreDerivatives > runBytes {
			break
		}
		ordinates, derivatives = ordinates+moreOrdinates, derivatives+moreDerivatives
	}
	if n == 1 {
		return lists[0].Reader(), lists[1:]
	}
	joined := Found{ordinates: make(decimal.List, 0, ordinates)}
	if derivatives > 0 {
		joined.extra().derivatives = make(decimal.Queue, 0, derivatives)
	}
	for _, next := range lists[:n] {
		joined.Add(*next)
	}
	return joined.Reader(), lists[n:]
}

// Cut takes a run off the front of a list, or so many zeros if those are fewer, and says how many it took.
func (f *Reader) Cut(most int64) (front List, zeros int64) {
	first := f.last
	if len(f.runs) > 0 {
		first = f.runs[0]
	}
	taken := first
	if most < int64(first.zeros) {
		taken = f.walk(int32(most))
	}
	switch left := (run{first.zeros - taken.zeros, first.ordinates - taken.ordinates, first.derivatives - taken.derivatives}); {
	case len(f.runs) == 0:
		f.last = left
	case left.zeros == 0:
		f.runs = f.runs[1:]
	default: // the runs are shared
		f.runs = append([]run{left}, f.runs[1:]...)
	}
	front.ordinates, f.ordinates = f.ordinates[:taken.ordinates], f.ordinates[taken.ordinates:]
	front.derivatives, f.derivatives = f.derivatives[:taken.derivatives], f.derivatives[taken.derivatives:]
	return front, int64(taken.zeros)
}

// walk measures the first zeros of a list.
func (f List) walk(zeros int32) run {
	rest := f
	for range zeros {
		if rest.ordinates.Skip(); len(rest.derivatives) > 0 {
			rest.derivatives.Pop()
			rest.derivatives.Pop()
		}
	}
	return run{zeros, int32(len(f.ordinates) - len(rest.ordinates)), int32(len(f.derivatives) - len(rest.derivatives))}
}

// Drop removes up to so many zeros from the front of a list.
func (f *Reader) Drop(zeros int64) {
	for zeros > 0 && !f.IsEmpty() {
		_, n := f.Cut(zeros)
		zeros -= n
	}
}

// AppendBounds appends the ends of each interval of the list of a goal with those digits, with a space after each.
func (f List) AppendBounds(text []byte, digits int) []byte {
	for !f.IsEmpty() {
		text = f.pop(text, digits)
	}
	return text
}

func (f *List) pop(text []byte, digits int) []byte {
	text = f.ordinates.Pop(text, digits+GuardPlaces)
	for part := 0; part < 2 && len(f.derivatives) > 0; part++ {
		lower, upper := f.derivatives.Pop()
		text = append(append(append(append(text, lower...), ' '), upper...), ' ')
	}
	return text
}

// All yields the same list, each zero written only when it is reached.
func (f List) All(digits int) iter.Seq[Listed] {
	return func(yield func(Listed) bool) {
		var text []byte
		for rest := f; !rest.IsEmpty(); {
			var zero Listed
			text = rest.pop(text[:0], digits)
			bounds := string(text)
			for _, end := range [...]*string{&zero.Lower, &zero.Upper, &zero.Re.Lower, &zero.Re.Upper, &zero.Im.Lower, &zero.Im.Upper} {
				*end, bounds, _ = strings.Cut(bounds, " ")
			}
			if !yield(zero) {
				return
			}
		}
	}
}
