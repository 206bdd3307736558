// Package output streams rows as a table, as JSON Lines or as CSV.
package output

import (
	"fmt"
	"io"
	"strconv"
)

// A Format is a way to write rows.
type Format string

// The formats.
const (
	Table Format = "table"
	JSON  Format = "json"
	CSV   Format = "csv"
)

// A Kind says how the cells of a column are written.
type Kind int

// The kinds.
const (
	Text    Kind = iota // a JSON string, aligned left
	Integer             // a JSON number, aligned right
	Decimal             // a JSON string that holds an exact number, aligned right
	Boolean             // true or false, bare in JSON, aligned right
)

// A Column describes one field of every row.
type Column struct {
	Name  string
	Kind  Kind
	Width int // the least width in a table; later rows stay aligned if they fit it

	midpoint bool // see [Midpoints]
	digits   int
}

// bufferSize is how many bytes collect before they are written unasked.
const bufferSize = 64 << 10

// A Writer writes rows, a cell at a time:
//
//	err := w.Int(101).Text("verified").End()
//
// It hands only whole rows to its destination. After a failed write every
// later End and Flush returns the same error.
type Writer struct {
	dst     io.Writer // nil for the draft of a [Part]
	format  Format
	columns []Column
	keys    []string // what precedes each cell in JSON
	widths  []int

	buffer  []byte
	column  int        // the next cell of the row
	opened  bool       // the row has a JSON field
	started bool       // the header is out
	held    [][]string // the first rows of a table, kept to fit its widths
	err     error

	lower    []byte // of a midpoint, while it waits for the upper bound
	hasLower bool
	omitted  error // about the first midpoint that was left empty
}

// New returns a writer of rows with these columns. Call [Writer.Flush] at the end.
func New(dst io.Writer, format Format, columns ...Column) *Writer {
	w := &Writer{dst: dst, format: format, columns: columns}
	for _, column := range columns {
		w.keys = append(w.keys, string(appendJSON(nil, column.Name))+":")
		w.widths = append(w.widths, max(column.Width, len(column.Name)))
	}
	if format != Table {
		w.start()
	}
	return w
}

// Int adds a whole number to the row.
func (w *Writer) Int(n int64) *Writer {
	var digits [20]byte
	return w.Text(string(strconv.AppendInt(digits[:0], n, 10)))
}

// Uint adds a whole number to the row.
func (w *Writer) Uint(n uint64) *Writer {
	var digits [20]byte
	return w.Text(string(strconv.AppendUint(digits[:0], n, 10)))
}

// Text adds any cell to the row. An empty one in an Integer column is null in JSON.
func (w *Writer) Text(cell string) *Writer {
	if w.columns[w.column].midpoint {
		w.bound(cell)
	} else {
		w.cell(cell)
	}
	return w
}

func (w *Writer) cell(cell string) {
	switch {
	case w.format == JSON:
		w.jsonCell(cell)
	case w.format == CSV:
		w.csvCell(cell)
	case w.started:
		w.tableCell(cell)
	default:
		w.hold(cell)
	}
	w.column++
}

// Skip leaves a field out of a JSON row, and its cell empty in the other formats.
func (w *Writer) Skip() *Writer {
	if w.format != JSON || w.columns[w.column].midpoint {
		return w.Text("")
	}
	w.column++
	return w
}

// End finishes the row.
func (w *Writer) End() error {
	if w.column != len(w.columns) {
		panic(fmt.Sprintf("output: a row of %d cells under %d columns", w.column, len(w.columns)))
	}
	w.column, w.opened = 0, false
	switch {
	case w.format == JSON:
		w.buffer = append(w.buffer, '}', '\n')
	case w.started:
		w.buffer = append(w.buffer, '\n')
	}
	return w.flushIfFull()
}

func (w *Writer) flushIfFull() error {
	if w.dst != nil && (len(w.buffer) >= bufferSize || len(w.held) >= maxHeldRows) {
		return w.Flush()
	}
	return w.err
}

// Flush writes the header, if it is not out yet, and every finished row. It
// must not be called in the middle of a row.
func (w *Writer) Flush() error {
	if !w.started {
		w.start()
	}
	if w.err == nil && len(w.buffer) > 0 {
		if _, err := w.dst.Write(w.buffer); err != nil {
			w.err, w.buffer = fmt.Errorf("writing the results: %w", err), nil // an [Interruptible] write may still read it
		}
	}
	w.buffer = w.buffer[:0]
	return w.err
}

// start buffers the header and the rows that waited for it.
func (w *Writer) start() {
	w.started = true
	if w.format == JSON {
		return
	}
	header := make([]string, len(w.columns))
	for i, column := range w.columns {
		header[i] = column.Name
	}
	for _, row := range append([][]string{header}, w.held...) {
		for _, cell := range row {
			w.cell(cell)
		}
		w.column = 0
		w.buffer = append(w.buffer, '\n')
	}
	w.held = nil
}
