package zerolist

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
)

var number = numerics.DecimalFromInt

// A sitting is one run on a list, in which zero n of every character lies at height n.
type sitting struct {
	*Queue
	t      *testing.T
	orders []messages.Order // as narrowed
}

func (s *sitting) check(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func sit(t *testing.T, path string, requests ...numerics.Request) *sitting {
	s := &sitting{t: t}
	file, err := Open(path, Command{Settings: map[string]string{}})
	s.check(err)
	p := output.NewPrinter(t.Context(), file, output.CSV, make([]output.Column, 4)...)
	p.OmitHeader()
	var all []messages.Order
	for _, r := range requests {
		all = append(all, messages.Order{Request: r, Cost: numerics.Cost{Characters: numerics.CountCharacters(r.Modulus)}})
	}
	s.Queue = NewQueue(t.Context(), p)
	orders, err := s.Resume(file, slices.Values(all), 0)
	s.check(err)
	for order := range orders {
		s.Begin(&order)
		s.orders = append(s.orders, order)
	}
	return s
}

// prove delivers the zeros from first to last of each character of an order.
func (s *sitting) prove(order int, first, last int64, gaps ...numerics.Gap) error {
	o := s.orders[order]
	var zeros []numerics.Interval
	for n := first; n <= last; n++ {
		zeros = append(zeros, numerics.Interval{Lower: fmt.Sprint(n), Upper: fmt.Sprint(n)})
	}
	var lists []numerics.ZeroList
	for _, label := range numerics.Labels(o.Request.Modulus) {
		lists = append(lists, numerics.ZeroList{Label: uint64(label), FirstIndex: first, Zeros: slices.Values(zeros)})
	}
	o.Settled(numerics.Progress{Height: number(last), Unresolved: gaps})
	return o.Lists(lists)
}

func (s *sitting) stop() {
	s.Close()
	s.check(errors.Join(s.printer.Close(nil, ""), s.file.Close(false)))
}

func rowsOf(path string) string {
	text, _ := os.ReadFile(path)
	var rows []string
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Join(strings.Split(line, ",")[:2], "#"))
	}
	return strings.Join(rows, " ")
}

func upTo(q uint64, height int64) numerics.Request {
	return numerics.Request{Modulus: q, Height: number(height), Task: numerics.TaskZeros}
}

func TestWrittenAndSpooledZerosAreNotComputedAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "list")
	byIndex := numerics.Request{Modulus: 8, Task: numerics.TaskZeros, FirstIndex: 1, LastIndex: 3}
	requests := []numerics.Request{upTo(1, 1), upTo(3, 3), upTo(5, 2), upTo(4, 1), byIndex}
	s := sit(t, path, requests...)
	s.check(errors.Join(s.prove(0, 1, 1), s.End(messages.Result{}), s.prove(1, 1, 2), s.prove(2, 1, 1), s.prove(3, 1, 1), s.prove(4, 1, 1), s.prove(4, 2, 2)))
	s.stop()

	s = sit(t, path, requests...)
	if o := s.orders; len(o) != 4 || o[0].Request.From != number(2) || o[1].Request.From != number(1) || o[2].Known == nil || o[3].Request.FirstIndex != 2 {
		t.Fatalf("left to do: %+v", o)
	}
	s.check(errors.Join(s.prove(3, 2, 3), s.prove(1, 2, 2), s.prove(0, 3, 3)))
	for range s.orders {
		s.check(s.End(messages.Result{}))
	}
	s.stop()
	if got, want := rowsOf(path), "1.1#1 3.2#1 3.2#2 3.2#3 5.2#1 5.2#2 5.3#1 5.3#2 5.4#1 5.4#2 4.3#1 8.3#1 8.3#2 8.3#3 8.5#1 8.5#2 8.5#3"; got != want {
		t.Errorf("got %s", got)
	}
}

func TestNoGapIsForgotten(t *testing.T) {
	path, gap := filepath.Join(t.TempDir(), "list"), numerics.Gap{Label: 2, From: number(1), To: number(2)}
	s := sit(t, path, upTo(3, 9), upTo(5, 9))
	s.check(errors.Join(s.prove(0, 1, 1), s.prove(0, 3, 3, gap), s.prove(1, 1, 1), s.prove(1, 3, 3, gap)))
	s.stop()

	s = sit(t, path, upTo(3, 9), upTo(5, 9))
	if got := fmt.Sprint(s.Position().Unresolved, s.orders[0].Request.From, s.orders[1].Request.From); got != "[{3.2 1 2}] 3 1" {
		t.Errorf("the gaps, and where each target resumes: %s", got)
	}
	gap.From, gap.To = number(8), number(9) // no list follows it
	s.check(s.End(messages.Result{Progress: numerics.Progress{Unresolved: []numerics.Gap{gap}}}))
	if got := fmt.Sprint(s.Position().Unresolved); got != "[{3.2 1 2} {3.2 8 9}]" {
		t.Error(got)
	}
	s.stop()
}

func TestAFileGoesNoFurtherThanItsRowsAreSure(t *testing.T) {
	path := filepath.Join(t.TempDir(), "list")
	s := sit(t, path, upTo(3, 9))
	if s.check(s.prove(0, 1, 2)); s.prove(0, 4, 5) == nil {
		t.Error("zero 3 is left out, with no gap")
	}
	if s.End(messages.Result{Err: errors.New("failed")}) == nil || s.Position().Targets != 0 {
		t.Error("a target that failed is passed")
	}
	s.stop()
}
