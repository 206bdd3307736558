package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/grh/grh/messages"
)

// bufferBytes holds many small records, yet wastes little on skipping the
// counts of a large one.
const bufferBytes = 16 << 10

// A scanner reads the records of a journal, stepping over damage.
type scanner struct {
	*journal
	buffer []byte // the bytes of the file from start
	start  int64

	end     int64 // of the last intact record
	damaged int   // places in the synced part that hold no intact record
}

// A frame is a record that has passed its checksums but is not decoded. Its
// bytes last until the next read.
type frame struct {
	head, counts []byte
	offset, end  int64
}

// bytesAt returns n bytes, or fewer at the end of the file.
func (s *scanner) bytesAt(offset int64, n int) ([]byte, error) {
	if offset < s.start || offset+int64(n) > s.start+int64(len(s.buffer)) {
		size := int(max(min(int64(max(n, bufferBytes)), s.size-offset), 0))
		if size > cap(s.buffer) {
			s.buffer = make([]byte, size)
		}
		read, err := s.file.ReadAt(s.buffer[:size], offset)
		s.buffer, s.start = s.buffer[:read], offset
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
	}
	rest := s.buffer[offset-s.start:]
	return rest[:min(n, len(rest))], nil
}

func (s *scanner) frameAt(offset int64, withCounts bool) (frame, error) {
	prefix, err := s.bytesAt(offset, messages.RecordPrefix)
	if err != nil {
		return frame{}, err
	}
	head, counts, err := messages.RecordSize(prefix)
	if err != nil {
		return frame{}, err
	}
	f := frame{offset: offset, end: offset + int64(head+counts)}
	if f.head, err = s.wholeAt(f, head); err == nil {
		err = messages.CheckHead(f.head) // before trusting a length that may be gigabytes
	}
	if err != nil || !withCounts {
		return f, err
	}
	data, err := s.wholeAt(f, head+counts)
	if err != nil {
		return frame{}, err
	}
	f.head, f.counts = data[:head], data[head:]
	return f, messages.CheckCounts(f.head, f.counts)
}

// wholeAt returns the first n bytes of a frame, unless the file ends inside it.
func (s *scanner) wholeAt(f frame, n int) ([]byte, error) {
	data, err := s.bytesAt(f.offset, n)
	if err == nil && (f.end > s.size || len(data) < n) {
		err = fmt.Errorf("%w: cut short", messages.ErrDamaged)
	}
	return data, err
}

// scan visits the intact records from offset on. An ErrDamaged from visit
// counts as damage too.
func (s *scanner) scan(offset int64, withCounts bool, visit func(frame) error) error {
	s.end = offset
	if s.identity == 0 {
		s.damaged++
	}
	for offset < s.size {
		f, err := s.frameAt(offset, withCounts || offset >= s.synced)
		if err == nil {
			err = visit(f)
		}
		switch {
		case err == nil:
			if offset > s.end {
				s.damaged++
			}
			offset, s.end = f.end, f.end
		case !errors.Is(err, messages.ErrDamaged):
			return err
		case offset >= s.synced:
			offset = s.size
		default:
			if offset, err = s.nextMagic(offset + 1); err != nil {
				return err
			}
		}
	}
	if s.end < s.synced {
		s.damaged++
	}
	return nil
}

// nextMagic returns the next offset at which a record could start.
func (s *scanner) nextMagic(offset int64) (int64, error) {
	for {
		data, err := s.bytesAt(offset, bufferBytes/2)
		if err != nil || len(data) < messages.RecordPrefix {
			return s.size, err
		}
		if i := bytes.Index(data, []byte(messages.RecordMagic)); i >= 0 {
			return offset + int64(i), nil
		}
		offset += int64(len(data) - len(messages.RecordMagic) + 1)
	}
}

// decode copies the bytes of a frame that was read with its counts.
func (f frame) decode() (entry, error) {
	record, err := messages.DecodeRecord(f.head, bytes.Clone(f.counts))
	return entry{Record: record, head: bytes.Clone(f.head), end: f.end}, err
}
