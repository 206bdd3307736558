package zerolist

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/durable"
	"github.com/grh/grh/runtime/internal/output"
)

const (
	// memoryLimit is how many bytes wait in memory before they go to a file.
	memoryLimit = 1 << 20

	headerSize = 3 * 8
	endOfBatch = math.MaxUint64 // in place of a label
)

// A spool is a sequence of batches, each sorted by label, which [spool.drain]
// merges. Its memory is a few words a batch. The zero value is empty.
//
// A list is a header (label, first index, bytes) and then its bounds, each
// ended by a space. Unless the spool is persistent, the file is unlinked at once, so
// no crash leaves it behind.
type spool struct {
	derivatives bool // tells [spool.drain] that the lists have them

	file       *os.File
	written    int64  // bytes in the file
	tail       []byte // the bytes after those
	batches    []int64
	persistent *persistence
}

// add appends a batch of lists with ascending labels, which workers write out.
func (s *spool) add(workers output.Workers, lists []numerics.ZeroList, digits int) error {
	type frames struct {
		group []series
		text  *[]byte
	}
	s.batches = append(s.batches, s.written+int64(len(s.tail)))
	all := func(yield func(*frames) bool) {
		for g := range grouped(seriesOf(lists), digits) {
			if !yield(&frames{group: g.series}) {
				return
			}
		}
	}
	err := output.InOrder(workers, all, func(f *frames) {
		f.text = emptyText()
		text := *f.text
		for _, each := range f.group {
			text = appendHeader(text, each.label, each.first, 0)
			start := len(text)
			text = each.list.AppendBounds(text)
			binary.LittleEndian.PutUint64(text[start-8:], uint64(len(text)-start))
		}
		*f.text = text
	}, func(f *frames) error {
		defer texts.Put(f.text)
		if len(s.tail)+len(*f.text) > cap(s.tail) { // append grows by so little that it would copy five times the limit
			s.tail = slices.Grow(s.tail, max(len(*f.text), min(3*len(s.tail), memoryLimit-len(s.tail))))
		}
		if s.tail = append(s.tail, *f.text...); len(s.tail) < memoryLimit {
			return nil
		}
		return s.spill()
	})
	s.tail = appendHeader(s.tail, endOfBatch, 0, 0)
	return err
}

func appendHeader(text []byte, label uint64, firstIndex int64, size int) []byte {
	for _, field := range [...]uint64{label, uint64(firstIndex), uint64(size)} {
		text = binary.LittleEndian.AppendUint64(text, field)
	}
	return text
}

func (s *spool) spill() error {
	if s.persistent != nil {
		return s.spillPersistent()
	}
	if err := s.spillUnlinked(); err != nil {
		return fmt.Errorf("cannot keep zeros in a temporary file; set TMPDIR to a directory with room: %w", err)
	}
	return nil
}

func (s *spool) spillUnlinked() (err error) {
	if s.file == nil {
		if s.file, err = durable.Scratch(""); err != nil {
			return err
		}
	}
	return s.writeTail()
}

func (s *spool) writeTail() error {
	n, err := s.file.Write(s.tail)
	s.written, s.tail = s.written+int64(n), s.tail[:0]
	return err
}

func (s *spool) read(dst []byte, offset int64) error {
	inFile := min(max(s.written-offset, 0), int64(len(dst)))
	if inFile > 0 {
		if _, err := s.file.ReadAt(dst[:inFile], offset); err != nil {
			return fmt.Errorf("reading zeros back from a temporary file: %w", err)
		}
	}
	copy(dst[inFile:], s.tail[max(offset-s.written, 0):])
	return nil
}

// A cursor stands before the bounds of the next list of a batch.
type cursor struct {
	offset     int64
	label      uint64
	firstIndex int64
	size       int
	ahead      []byte // that are read already, from offset on
	buffer     []byte // that holds them
}

// advance returns the bounds at c, and reads the header after them into c. It reads ahead
// into the cursor's buffer, or else into long. The bounds last until the next call.
func (s *spool) advance(c *cursor, long *[]byte) (bounds []byte, err error) {
	size, data, fits := c.size, c.ahead, c.size+headerSize <= len(c.buffer)
	if len(data) < size+headerSize {
		if data = c.buffer[:min(int64(len(c.buffer)), s.written+int64(len(s.tail))-c.offset)]; !fits {
			*long = slices.Grow((*long)[:0], size+headerSize)
			data = (*long)[:size+headerSize]
		}
		if err := s.read(data, c.offset); err != nil {
			return nil, err
		}
	}
	field := func(i int) uint64 { return binary.LittleEndian.Uint64(data[size+8*i:]) }
	*c = cursor{offset: c.offset + int64(size+headerSize), label: field(0), firstIndex: int64(field(1)), size: int(field(2)), ahead: data[size+headerSize:], buffer: c.buffer}
	return data[:size], nil
}

// drain visits every list, by label and then in the order of their batches, and
// closes the spool. A text lasts only for its visit.
func (s *spool) drain(visit func(series) bool) error {
	defer s.close()
	cursors, long := make([]cursor, len(s.batches)), new([]byte)
	for i, offset := range s.batches { // each at an empty list of label 0, which no character has
		cursors[i] = cursor{offset: offset, buffer: make([]byte, min(2*memoryLimit/len(cursors), output.PartBytes, int(s.written)+len(s.tail)))}
	}
	perRow := 2
	if s.derivatives {
		perRow = 6
	}
	for label := uint64(0); label != endOfBatch; {
		next := uint64(endOfBatch)
		for i := range cursors {
			c := &cursors[i]
			for c.label == label {
				firstIndex := c.firstIndex
				bounds, err := s.advance(c, long)
				rows := int64(bytes.Count(bounds, []byte{' '}) / perRow)
				if err != nil || rows > 0 && !visit(series{label: label, first: firstIndex, rows: rows, text: bounds}) {
					return err
				}
			}
			next = min(next, c.label)
		}
		label = next
	}
	return nil
}

// close empties the spool and frees its file.
func (s *spool) close() {
	if s.file != nil {
		_ = s.file.Close() // whoever reads it again checks it
	}
	*s = spool{}
}
