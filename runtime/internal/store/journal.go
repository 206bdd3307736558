package store

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"os"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/runtime/internal/durable"
)

// A journal is a header and then records. The header is
//
//	magic (8 bytes), format (4), identity (8), synced length (8), CRC of these (4).
//
// Later formats keep it, so that a newer state is told from a damaged one.
const (
	journalMagic = "grhstate"
	stateFormat  = messages.RecordFormat // the newest; a journal has the newest of its records
	headerBytes  = 32
)

type header struct {
	format   uint32
	identity uint64 // odd, drawn anew when the journal is rewritten; 0 if the header is damaged
	synced   int64  // a bad record before this offset is damage; after it, an unfinished write
}

func (h header) encode() []byte {
	b := binary.LittleEndian.AppendUint32([]byte(journalMagic), h.format)
	b = binary.LittleEndian.AppendUint64(b, h.identity)
	b = binary.LittleEndian.AppendUint64(b, uint64(h.synced))
	return binary.LittleEndian.AppendUint32(b, durable.Checksum(b))
}

// An entry is a record with its encoded head and its place in the journal.
type entry struct {
	messages.Record
	head []byte
	end  int64
}

func (e entry) size() int64 { return int64(len(e.head) + len(e.Counts)) }

type journal struct {
	header
	file *os.File
	size int64
}

func openJournal(path string, flag int) (*journal, error) {
	file, err := os.OpenFile(path, flag, 0)
	if err != nil {
		return nil, err
	}
	j := &journal{file: file}
	if err := j.readHeader(); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return j, nil
}

func (j *journal) readHeader() error {
	// A read that overlaps the writer's update can see half of it.
	for attempt := 0; attempt < 3 && j.identity == 0; attempt++ {
		b := make([]byte, headerBytes)
		if _, err := j.file.ReadAt(b, 0); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		h := header{binary.LittleEndian.Uint32(b[8:]), binary.LittleEndian.Uint64(b[12:]), int64(binary.LittleEndian.Uint64(b[20:]))}
		if string(h.encode()) == string(b) {
			j.header = h
		}
	}
	if j.format > stateFormat {
		return fmt.Errorf("it has format %d, so it was %w", j.format, messages.ErrNewerFormat)
	}
	// The size is read second, so that it is never behind the header.
	info, err := j.file.Stat()
	if err != nil {
		return err
	}
	j.size = info.Size()
	if j.identity == 0 {
		j.synced = j.size
	}
	return nil
}

// append syncs the batch to the journal, and notes where each entry ends.
func (j *journal) append(batch []entry) error {
	if err := j.admit(batch); err != nil {
		return err
	}
	w := bufio.NewWriterSize(io.NewOffsetWriter(j.file, j.size), 64<<10)
	end := j.size
	for i, e := range batch {
		_, _ = w.Write(e.head) // Flush reports any error
		_, _ = w.Write(e.Counts)
		end += e.size()
		batch[i].end = end
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return j.commit(end)
}

// admit raises the format to that of a batch, durably and before any of it is written.
// So a release that cannot read a record refuses the state before it touches anything.
func (j *journal) admit(batch []entry) error {
	raised := j.header
	for _, e := range batch {
		raised.format = max(raised.format, uint32(e.Format()))
	}
	if raised == j.header {
		return nil
	}
	if _, err := j.file.WriteAt(raised.encode(), 0); err != nil {
		return err
	}
	j.header = raised
	return j.file.Sync()
}

// commit makes the first size bytes durable. The header needs no sync of its
// own, as it may lag.
func (j *journal) commit(size int64) error {
	if err := j.file.Sync(); err != nil {
		return err
	}
	j.size, j.synced = size, size
	_, err := j.file.WriteAt(j.encode(), 0)
	return err
}

// writeJournal replaces the journal at path. Its readers keep the old one.
func writeJournal(path string, entries iter.Seq2[entry, error]) error {
	file, err := durable.Replace(path, func(file *os.File) error {
		h := header{format: 1, identity: rand.Uint64() | 1, synced: headerBytes}
		w := bufio.NewWriterSize(io.NewOffsetWriter(file, headerBytes), 1<<20)
		for e, err := range entries {
			if err != nil {
				return err
			}
			_, _ = w.Write(e.head) // Flush reports any error
			_, _ = w.Write(e.Counts)
			h.format, h.synced = max(h.format, uint32(e.head[len(messages.RecordMagic)])), h.synced+e.size()
		}
		if err := w.Flush(); err != nil {
			return err
		}
		_, err := file.WriteAt(h.encode(), 0)
		return err
	})
	if err != nil {
		return err
	}
	return file.Close()
}
