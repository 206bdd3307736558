package zerolist

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/grh/grh/runtime/internal/durable"
)

const (
	sealLabel    = 0 // in place of a label; the checksum is in place of the index
	maxNoteBytes = 4 << 10
)

// A persistence is where and how a spool outlives its process.
type persistence struct {
	path   string
	due    time.Time // when a spool that is still in memory gets its file
	crc    uint32    // of the file, and of the tail up to summed
	summed int
}

// persist gives an empty spool a file with a name. If that exists, the spool has its
// batches up to the last intact seal, whose note is returned. Otherwise it is made
// once the spool is large, or older than fileAfter.
func (s *spool) persist(path string, seed uint32, fileAfter time.Duration) (note string, err error) {
	s.persistent = &persistence{path: path, due: time.Now().Add(fileAfter), crc: seed}
	if s.file, err = os.OpenFile(path, os.O_RDWR|os.O_APPEND, 0); errors.Is(err, fs.ErrNotExist) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	if note, err = s.recover(); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = s.file.Truncate(s.written)
	}
	return note, err
}

// recover reads until an error, which is io.EOF for damage too.
func (s *spool) recover() (note string, err error) {
	source := bufio.NewReaderSize(s.file, memoryLimit)
	crc, offset, start := s.persistent.crc, int64(0), int64(0)
	var unsealed []int64
	for header := make([]byte, headerSize); ; {
		if _, err := io.ReadFull(source, header); err != nil {
			return note, err
		}
		field := func(i int) uint64 { return binary.LittleEndian.Uint64(header[8*i:]) }
		label, size, before := field(0), field(2), crc
		if label == sealLabel && size > maxNoteBytes {
			return note, io.EOF
		}
		crc = durable.ExtendChecksum(crc, header)
		var last []byte // a note comes in one piece
		for rest := size; rest > 0; rest -= uint64(len(last)) {
			if last, err = source.Peek(int(min(rest, memoryLimit))); err != nil {
				return note, err
			}
			crc = durable.ExtendChecksum(crc, last)
			_, _ = source.Discard(len(last)) // they are buffered
		}
		switch offset += headerSize + int64(size); {
		case label == endOfBatch:
			unsealed, start = append(unsealed, start), offset
		case label != sealLabel:
		case field(1) != uint64(durable.ExtendChecksum(before, last)):
			return note, io.EOF
		default:
			s.batches, s.written, s.persistent.crc = append(s.batches, unsealed...), offset, crc
			note, unsealed, start = string(last), nil, offset
		}
	}
}

// seal lets [spool.persist] recover the batches so far, with a note on where they end.
func (s *spool) seal(note string) error {
	k := s.persistent
	if k == nil {
		return nil
	}
	k.sum(s.tail)
	s.tail = appendHeader(s.tail, sealLabel, int64(durable.ExtendChecksum(k.crc, []byte(note))), len(note))
	if s.tail = append(s.tail, note...); s.file == nil && time.Now().Before(k.due) {
		return nil
	}
	return s.spill()
}

// onDisk reports whether the spool has a file.
func (s *spool) onDisk() bool { return s.file != nil }

func (k *persistence) sum(tail []byte) {
	k.crc, k.summed = durable.ExtendChecksum(k.crc, tail[k.summed:]), len(tail)
}

func (k *persistence) create() (*os.File, error) {
	if err := os.MkdirAll(filepath.Dir(k.path), 0o777); err != nil {
		return nil, err
	}
	return os.OpenFile(k.path, os.O_RDWR|os.O_CREATE|os.O_EXCL|os.O_APPEND, 0o666)
}

func (s *spool) spillPersistent() (err error) {
	s.persistent.sum(s.tail)
	if s.persistent.summed = 0; s.file == nil {
		s.file, err = s.persistent.create()
	}
	if err == nil {
		err = s.writeTail()
	}
	if err != nil {
		return fmt.Errorf("cannot keep the zeros that wait for their turn; if there is no room, make some, and the same command resumes: %w", err)
	}
	return nil
}
