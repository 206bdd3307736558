package zerolist

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/durable"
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

// add appends a batch of lists with ascending labels.
func (s *spool) add(lists []numerics.ZeroList) error {
	s.batches = append(s.batches, s.written+int64(len(s.tail)))
	var bounds []byte
	for _, list := range lists {
		bounds = appendList(bounds[:0], list)
		s.appendHeader(list.Label, list.FirstIndex, len(bounds))
		if len(s.tail)+len(bounds) > cap(s.tail) { // append grows by so little that it would copy five times the limit
			s.tail = slices.Grow(s.tail, max(len(bounds), min(3*len(s.tail), memoryLimit-len(s.tail))))
		}
		if s.tail = append(s.tail, bounds...); len(s.tail) < memoryLimit {
			continue
		}
		if err := s.spill(); err != nil {
			return err
		}
	}
	s.appendHeader(endOfBatch, 0, 0)
	return nil
}

func (s *spool) appendHeader(label uint64, firstIndex int64, size int) {
	for _, field := range [...]uint64{label, uint64(firstIndex), uint64(size)} {
		s.tail = binary.LittleEndian.AppendUint64(s.tail, field)
	}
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
}

// advance reads the bounds at c into buffer, and the header after them into c.
func (s *spool) advance(c *cursor, buffer *[]byte) (bounds string, err error) {
	size := c.size
	if cap(*buffer) < size+headerSize {
		*buffer = make([]byte, 2*size+headerSize)
	}
	data := (*buffer)[:size+headerSize]
	if err := s.read(data, c.offset); err != nil {
		return "", err
	}
	field := func(i int) uint64 { return binary.LittleEndian.Uint64(data[size+8*i:]) }
	*c = cursor{offset: c.offset + int64(len(data)), label: field(0), firstIndex: int64(field(1)), size: int(field(2))}
	return string(data[:size]), nil
}

// drain visits every list, by label and then in the order of their batches, and
// closes the spool.
func (s *spool) drain(visit func(numerics.ZeroList) error) error {
	defer s.close()
	cursors := make([]cursor, len(s.batches))
	for i, offset := range s.batches {
		cursors[i].offset = offset // an empty list of label 0, which no character has
	}
	var buffer []byte
	for label := uint64(0); label != endOfBatch; {
		next := uint64(endOfBatch)
		for i := range cursors {
			c := &cursors[i]
			for c.label == label {
				firstIndex := c.firstIndex
				bounds, err := s.advance(c, &buffer)
				if bounds != "" {
					err = visit(readList(label, firstIndex, bounds, s.derivatives))
				}
				if err != nil {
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
