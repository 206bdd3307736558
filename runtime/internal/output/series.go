package output

import (
	"bytes"
	"slices"
	"strconv"
)

// Series adds rows that each have one label, the next index from first on, and as many
// bounds as the columns take. Those are decimals, each ended by a space. It is
// several times as quick as a cell at a time, which a list of zeros needs.
func (w *Writer) Series(label string, first int64, bounds []byte) error {
	for len(bounds) > 0 && (!w.started || slices.ContainsFunc(w.columns, func(c Column) bool { return c.midpoint })) {
		for w.Text(label).Int(first); w.column < len(w.columns); {
			var bound []byte
			bound, bounds, _ = bytes.Cut(bounds, []byte{' '})
			w.Text(string(bound))
		}
		if first++; w.End() != nil {
			return w.err
		}
	}
	if len(bounds) == 0 {
		return w.err
	}
	start := len(w.buffer)
	w.cell(label)
	opening, ending := bytes.Clone(w.buffer[start:]), "\n"
	w.buffer, w.column, w.opened = w.buffer[:start], 0, false
	var room [8]string
	leads := room[:0] // what comes before each cell after the label
	for column := 1; column < len(w.columns); column++ {
		leads = append(leads, w.lead(column))
	}
	if w.format == JSON {
		ending = "\"}\n"
	}
	var digits [24]byte
	text, index, table := w.buffer, strconv.AppendInt(digits[:0], first, 10), w.format == Table
	for len(bounds) > 0 {
		text = append(text, opening...)
		for i, lead := range leads {
			cell := index
			if i > 0 {
				end := bytes.IndexByte(bounds, ' ')
				cell, bounds = bounds[:end], bounds[end+1:]
			}
			if text = append(text, lead...); table {
				w.widths[i+1] = max(w.widths[i+1], len(cell))
				for range 2 + w.widths[i+1] - len(cell) {
					text = append(text, ' ')
				}
			}
			text = append(text, cell...)
		}
		text, first = append(text, ending...), first+1
		if index[len(index)-1]++; index[len(index)-1] > '9' {
			index = strconv.AppendInt(digits[:0], first, 10)
		}
	}
	w.buffer = text
	return w.flushIfFull()
}

// lead returns what comes between the cell of a column of a series and the one before, padding aside.
func (w *Writer) lead(column int) string {
	switch {
	case w.format == Table:
		return ""
	case w.format == CSV:
		return ","
	case column == 1:
		return "," + w.keys[column]
	case column == 2:
		return "," + w.keys[column] + `"`
	}
	return `",` + w.keys[column] + `"`
}
