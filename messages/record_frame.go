package messages

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
)

// A record is stored as a head and then its packed counts. The head is
//
//	magic (3 bytes), format (1), length of the summary (3), length of the counts (top byte, 4),
//	CRC of the counts (4), CRC of the rest of the head (4), the summary in msgpack.
//
// So a reader can trust a summary without reading the counts. Later formats
// keep this frame, which lets a newer record be told from a damaged one.
const (
	// RecordFormat is the newest version of records. Each is written in the
	// oldest that can hold it: see [Record.Format].
	RecordFormat = 3
	// RecordMagic opens every encoded record. It cannot occur in UTF-8 text.
	RecordMagic = "\xffGR"
	// RecordPrefix is the number of bytes that [RecordSize] needs.
	RecordPrefix = 20

	maxPartBytes = 15 << 20 // for the summary and, before format 3, for the counts
)

var (
	// ErrDamaged is wrapped when bytes are not the record that was written.
	ErrDamaged = errors.New("damaged record")
	// ErrNewerFormat is wrapped when intact data comes from a later version.
	ErrNewerFormat = errors.New("written in a newer format than this version of grh reads; use the version that wrote it, or a later one")

	castagnoli = crc32.MakeTable(crc32.Castagnoli)
)

// EncodeHead returns the bytes that precede r.Counts in storage.
func (r Record) EncodeHead() ([]byte, error) {
	if err := r.validate(); err != nil {
		return nil, fmt.Errorf("cannot store %v: %w", r.Summary, err)
	}
	summary, err := marshalSummary(r.Summary)
	if err != nil {
		return nil, err
	}
	if len(summary) > maxPartBytes || len(r.Counts) > maxPartBytes && !r.isLarge() {
		return nil, fmt.Errorf("cannot store %v: it is larger than %d MiB", r.Summary, maxPartBytes>>20)
	}
	head := append(make([]byte, 0, RecordPrefix+len(summary)), RecordMagic...)
	head = append(head, byte(r.Format()))
	head = binary.LittleEndian.AppendUint32(head, uint32(len(summary)|len(r.Counts)>>32<<24))
	head = binary.LittleEndian.AppendUint32(head, uint32(len(r.Counts)))
	head = binary.LittleEndian.AppendUint32(head, crc32.Checksum(r.Counts, castagnoli))
	head = binary.LittleEndian.AppendUint32(head, headChecksum(head, summary))
	return append(head, summary...), nil
}

func headChecksum(prefix, summary []byte) uint32 {
	return crc32.Update(crc32.Checksum(prefix[:16], castagnoli), castagnoli, summary)
}

// RecordSize returns the lengths that the start of a record claims for its
// head and counts. No checksum vouches for them yet: call [CheckHead] before reading the counts.
func RecordSize(prefix []byte) (head, counts int, err error) {
	if len(prefix) < RecordPrefix || string(prefix[:len(RecordMagic)]) != RecordMagic {
		return 0, 0, fmt.Errorf("%w: no record starts here", ErrDamaged)
	}
	summary, counts := int(binary.LittleEndian.Uint32(prefix[4:])&(1<<24-1)), countsLength(prefix)
	if summary > maxPartBytes || counts > maxPartBytes && prefix[3] < largeFormat {
		return 0, 0, fmt.Errorf("%w: impossible length", ErrDamaged)
	}
	return RecordPrefix + summary, counts, nil
}

func countsLength(prefix []byte) int {
	return int(prefix[7])<<32 | int(binary.LittleEndian.Uint32(prefix[8:]))
}

// CheckHead tests the length, checksum and format of a head without decoding it.
func CheckHead(head []byte) error {
	size, _, err := RecordSize(head)
	switch {
	case err != nil:
		return err
	case size != len(head) || binary.LittleEndian.Uint32(head[16:]) != headChecksum(head, head[RecordPrefix:]):
		return fmt.Errorf("%w: wrong checksum", ErrDamaged)
	case head[3] > RecordFormat:
		return fmt.Errorf("a record of format %d is %w", head[3], ErrNewerFormat)
	}
	return nil
}

// CheckCounts tests that counts are those of a head that passed [CheckHead].
func CheckCounts(head, counts []byte) error {
	if countsLength(head) != len(counts) || binary.LittleEndian.Uint32(head[12:]) != crc32.Checksum(counts, castagnoli) {
		return fmt.Errorf("%w: wrong checksum of the counts", ErrDamaged)
	}
	return nil
}

// DecodeSummary checks and decodes a head.
func DecodeSummary(head []byte) (Summary, error) {
	// First the checksum, as msgpack allocates a slice of whatever length damage gives it.
	if err := CheckHead(head); err != nil {
		return Summary{}, err
	}
	summary, err := unmarshalSummary(head[RecordPrefix:], head[3])
	if err == nil {
		err = summary.validate()
	}
	switch {
	case errors.Is(err, ErrNewerFormat):
		return Summary{}, err
	case err != nil:
		return Summary{}, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	return summary, nil
}

// DecodeRecord checks and decodes a head and its counts, which the record keeps.
func DecodeRecord(head, counts []byte) (Record, error) {
	summary, err := DecodeSummary(head)
	if err == nil {
		err = CheckCounts(head, counts)
	}
	if err != nil {
		return Record{}, err
	}
	if len(counts) == 0 {
		counts = nil
	}
	return Record{Summary: summary, Counts: counts}, nil
}
