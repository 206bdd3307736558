package output

import (
	"bytes"
	"fmt"
	"testing"
	"time"
)

// backwards runs step 0 first and the others in reverse, as no worker may rely on their order.
func backwards(steps int, do func(int) error) error {
	err := do(0)
	for step := steps - 1; step > 0 && err == nil; step-- {
		err = do(step)
	}
	return err
}

func TestPartsAndSeriesPrintWhatCellsDo(t *testing.T) {
	plain := []Column{{Name: "label", Width: 7}, {Name: "index", Kind: Integer}, {Name: "lower", Kind: Decimal}, {Name: "upper", Kind: Decimal}}
	const rows, first = 30_000, 99_000
	bounds := func(i int) (lower, upper string) { // they grow wider late in the list
		return fmt.Sprintf("%d.25", i*i/9000-5), fmt.Sprintf("%d.26", i*i/9000-5)
	}
	for _, columns := range [][]Column{plain, Midpoints(plain, 1)} {
		for _, format := range []Format{Table, CSV, JSON} {
			var want bytes.Buffer
			w := New(&want, format, columns...)
			for i := range rows {
				lower, upper := bounds(i)
				_ = w.Text("5.2").Int(int64(first + i)).Text(lower).Text(upper).End()
			}
			if err := w.Flush(); err != nil {
				t.Fatal(err)
			}
			for _, workers := range []int{1, 2, 50} {
				var got bytes.Buffer
				p := NewPrinter(t.Context(), &got, format, columns...)
				p.Workers = Workers{workers, backwards}
				p.timer = time.NewTimer(time.Hour) // an early flush would choose the widths from fewer rows
				err := p.PrintRows(t.Context(), rows, 700, func(w *Writer, from, end int) error {
					var text []byte
					for i := from; i < end; i++ {
						lower, upper := bounds(i)
						text = fmt.Appendf(text, "%s %s ", lower, upper)
					}
					return w.Series("5.2", int64(first+from), text)
				})
				if err = p.Close(err, ""); err != nil || !bytes.Equal(got.Bytes(), want.Bytes()) {
					t.Errorf("%s with %d columns on %d workers differs: %v", format, len(columns), workers, err)
				}
			}
		}
	}
}
