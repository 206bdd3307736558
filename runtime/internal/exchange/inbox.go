package exchange

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/runtime/internal/durable"
)

const (
	maxFileBytes = 256 << 30 // the whole of the paper's theorem exports to about 10 GB

	// No record of format 2 gives a longer line: see TestMergeTakesTheLongestLine.
	// Larger sums may, and decoding one takes about lineCopies times its length.
	longestSmallLine = 384 << 20
	lineCopies       = 4

	maxNamedLines = 10
)

// ErrBadLine is wrapped when a line of a file is not an intact record.
var ErrBadLine = errors.New("nothing was merged; export the file again, or delete the lines named")

// An Inbox holds checked records until all are known to fit together. They wait
// in a nameless file, as they can outgrow memory and a pipe is read only once.
type Inbox struct {
	file    *os.File
	size    int64
	records []inboxRecord
	maxLine int
}

// An inboxRecord is what is kept in memory of a record in the inbox.
type inboxRecord struct {
	kind         messages.RecordKind
	modulus      uint64
	origin       origin
	offset       int64
	head, counts int // lengths
}

// An origin is a line of a file. The zero value is the state.
type origin struct {
	path string
	line int
}

// recomputed is the origin of a result of an audit.
var recomputed = origin{line: -1}

func (o origin) String() string {
	switch {
	case o.line == 0:
		return "the state"
	case o == recomputed:
		return "the new result"
	case o.path == "-":
		return fmt.Sprintf("line %d of standard input", o.line)
	}
	return fmt.Sprintf("line %d of %q", o.line, o.path)
}

// NewInbox returns an empty inbox that takes its room from the disk of dir, and
// reads lines as long as that much memory allows.
func NewInbox(dir string, memory int64) (*Inbox, error) {
	file, err := durable.Scratch(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot make a scratch file for merging: %w", err)
	}
	return &Inbox{file: file, maxLine: max(longestSmallLine, int(memory/lineCopies))}, nil
}

// Close frees the room.
func (in *Inbox) Close() error { return in.file.Close() }

// ReadFile adds the records of an export and returns how many there were. After
// an error the inbox is good only for closing.
func (in *Inbox) ReadFile(ctx context.Context, path string) (int, error) {
	w := bufio.NewWriterSize(in.file, 1<<20)
	before := len(in.records)
	var bad []error
	for line, err := range config.Lines(path, maxFileBytes, in.maxLine) {
		if err = errors.Join(err, ctx.Err()); err != nil {
			return 0, err
		}
		from := origin{path, line.Number}
		record, err := Decode(line.Text)
		var head []byte
		if err == nil {
			head, err = record.EncodeHead()
		}
		if err != nil {
			if bad = append(bad, fmt.Errorf("%v: %w", from, err)); len(bad) == maxNamedLines {
				break
			}
			continue
		}
		_, _ = w.Write(head) // the next write reports any error
		if _, err := w.Write(record.Counts); err != nil {
			break // and so does Flush
		}
		in.records = append(in.records, inboxRecord{record.Kind, record.Modulus, from, in.size, len(head), len(record.Counts)})
		in.size += int64(len(head) + len(record.Counts))
	}
	if len(bad) > 0 {
		return 0, errors.Join(append(bad, ErrBadLine)...)
	}
	if err := w.Flush(); err != nil {
		return 0, fmt.Errorf("nothing was merged, as the scratch file beside the state cannot be written: %w", err)
	}
	return len(in.records) - before, nil
}

func (in *Inbox) open(l inboxRecord) (messages.Record, error) {
	data := make([]byte, l.head+l.counts)
	if _, err := in.file.ReadAt(data, l.offset); err != nil {
		return messages.Record{}, err
	}
	return messages.DecodeRecord(data[:l.head], data[l.head:])
}
