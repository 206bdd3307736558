package zerolist

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/durable"
)

const (
	resumeFormat = 1

	// maxResumeFileBytes is far above the resume points that are appended between two syncs.
	maxResumeFileBytes = 256 << 20
)

// A Position says which rows a list holds.
type Position struct {
	Rows    int64 `json:"rows"`
	Targets int   `json:"targets"` // that are complete

	// The last row of the next target, if it has one yet.
	Label uint64 `json:"label,omitzero"`
	Index int64  `json:"index,omitzero"`

	// Height is how far that target is complete, if it has only one character.
	Height numerics.Decimal `json:"height,omitzero"`

	Unresolved []Gap `json:"unresolved,omitempty"` // where rows so far may be missing
}

// A Gap is a [numerics.Gap] with its whole Conrey label.
type Gap struct {
	Label string           `json:"label"`
	From  numerics.Decimal `json:"from"`
	To    numerics.Decimal `json:"to"`
}

// A resumeHeader is the first line of a resume file.
type resumeHeader struct {
	Format int `json:"format"`
	Command
}

// A resumePoint says that the first Bytes of the list are the rows up to a position.
type resumePoint struct {
	State durability `json:"state"`
	Bytes int64      `json:"bytes"`
	CRC   uint32     `json:"crc32c"`
	Position
}

type durability string

const (
	written  durability = "written"  // the bytes may not survive a loss of power
	synced   durability = "synced"   // they are on the disk
	stopped  durability = "stopped"  // and nothing was written after them
	finished durability = "finished" // and the list is complete
)

func (s durability) isLast() bool { return s == stopped || s == finished }

const checksumKey = `,"checksum":`

func encodeLine[T resumeHeader | resumePoint](value T) []byte {
	object, _ := json.Marshal(value) // only strings and whole numbers
	return withChecksum(object[:len(object)-1])
}

func withChecksum(fields []byte) []byte {
	return fmt.Appendf(bytes.Clone(fields), "%s%d}\n", checksumKey, durable.Checksum(fields))
}

func decodeLine[T resumeHeader | resumePoint](line []byte, value *T) bool {
	end := bytes.LastIndex(line, []byte(checksumKey))
	return end >= 0 && bytes.Equal(line, withChecksum(line[:end])) && json.Unmarshal(line, value) == nil
}

var errDamaged = errors.New("it is damaged")

// readResumeFile returns the resume points before the first that is torn: at least one.
func readResumeFile(path string) (Command, []resumePoint, error) {
	if info, err := os.Stat(path); err != nil {
		return Command{}, nil, err
	} else if !info.Mode().IsRegular() || info.Size() > maxResumeFileBytes {
		return Command{}, nil, errDamaged
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return Command{}, nil, err
	}
	var head resumeHeader
	first := text[:bytes.IndexByte(text, '\n')+1]
	if json.Unmarshal(first, &head) == nil && head.Format > resumeFormat {
		return Command{}, nil, fmt.Errorf("it has format %d, which needs a newer grh", head.Format)
	} else if !decodeLine(first, &head) {
		return Command{}, nil, errDamaged
	}
	var points []resumePoint
	for line := range bytes.Lines(text[len(first):]) {
		var m resumePoint
		if !decodeLine(line, &m) {
			break
		}
		points = append(points, m)
	}
	if len(points) == 0 {
		return Command{}, nil, errDamaged
	}
	return head.Command, points, nil
}

// replaceResumeFile makes path hold one resume point, durably or not at all, and leaves it open for more.
func replaceResumeFile(path string, command Command, m resumePoint) (*os.File, error) {
	return durable.Replace(path, func(file *os.File) error {
		_, err := file.Write(append(encodeLine(resumeHeader{resumeFormat, command}), encodeLine(m)...))
		return err
	})
}

// An editError says how a list differs from what was written.
type editError string

func (e editError) Error() string { return string(e) }

// lastIntact returns the last resume point that a list bears out. Whatever follows it
// must be what a kill or a loss of power can leave: parts of rows, and blank bytes.
func lastIntact(list *io.SectionReader, points []resumePoint, columns []string) (resumePoint, error) {
	var intact resumePoint
	buffer := make([]byte, 1<<20)
	for _, m := range points {
		crc, blank := intact.CRC, false
		err := eachChunk(list, intact.Bytes, m.Bytes, buffer, func(chunk []byte) {
			crc, blank = durable.ExtendChecksum(crc, chunk), blank || bytes.IndexByte(chunk, 0) >= 0
		})
		short := list.Size() < m.Bytes
		if err != nil {
			return resumePoint{}, err
		} else if !short && crc == m.CRC {
			intact = m
			continue
		}
		switch {
		case m.State == written && (short || blank):
		case short:
			return resumePoint{}, editError(fmt.Sprintf("it has %d bytes, of the %d that were written", list.Size(), m.Bytes))
		default:
			return resumePoint{}, editError(fmt.Sprintf("its first %d bytes are not those that were written", m.Bytes))
		}
		break
	}

	var inRows [256]bool
	for _, b := range fmt.Append([]byte("\x000123456789.-,:\"{} \n"), columns) {
		inRows[b] = b != '[' && b != ']'
	}
	foreign := intact.State.isLast() && list.Size() > intact.Bytes
	err := eachChunk(list, intact.Bytes, list.Size(), buffer, func(chunk []byte) {
		for _, b := range chunk {
			foreign = foreign || !inRows[b]
		}
	})
	if foreign {
		return resumePoint{}, editError(fmt.Sprintf("something was added after its first %d bytes", intact.Bytes))
	}
	return intact, err
}

// eachChunk visits those bytes from start up to end that the list has.
func eachChunk(list *io.SectionReader, start, end int64, buffer []byte, visit func([]byte)) error {
	for end = min(end, list.Size()); start < end; start += int64(len(buffer)) {
		chunk := buffer[:min(end-start, int64(len(buffer)))]
		if _, err := list.ReadAt(chunk, start); err != nil {
			return err
		}
		visit(chunk)
	}
	return nil
}
