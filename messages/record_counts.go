package messages

import (
	"bufio"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"io"
	"iter"
	"slices"
	"sync"

	"github.com/grh/grh/numerics"
)

// The counts of one modulus differ by a few at most. They are stored as the
// least, then each one's excess, all as varints. Huffman coding brings the
// excesses down to about two bits each.
const (
	maxPlainCounts = 64      // up to here a code table costs more than it saves
	maxCount       = 1 << 50 // far above the number of zeros up to numerics.MaxHeight
	maxExpansion   = 1032    // DEFLATE yields no more bytes than this for each that it reads
)

var deflaters = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, flate.HuffmanOnly) // fails only for an unknown level
	return w
}}

func packCounts(counts []int64) []byte {
	if len(counts) == 0 {
		return nil
	}
	least := slices.Min(counts)
	packed := binary.AppendUvarint(nil, uint64(least))
	excesses := make([]byte, 0, len(counts))
	for _, count := range counts {
		excesses = binary.AppendUvarint(excesses, uint64(count-least))
	}
	if len(counts) <= maxPlainCounts {
		return append(packed, excesses...)
	}
	return deflate(packed, slices.Values([][]byte{excesses}))
}

// deflate appends the compressed data.
func deflate(packed []byte, data iter.Seq[[]byte]) []byte {
	out := bytes.NewBuffer(packed)
	w := deflaters.Get().(*flate.Writer)
	defer deflaters.Put(w)
	w.Reset(out)
	for piece := range data {
		_, _ = w.Write(piece) // a bytes.Buffer never fails
	}
	_ = w.Close()
	return out.Bytes()
}

func unpackCounts(packed []byte, characters int) ([]int64, error) {
	switch {
	case characters < 0 || characters > numerics.MaxModulus:
		return nil, errors.New("the number of characters is out of range")
	case characters == 0 && len(packed) == 0:
		return nil, nil
	case characters == 0 || characters > maxExpansion*len(packed):
		return nil, errors.New("their length does not suit the number of characters")
	}
	source := bytes.NewReader(packed)
	least, err := binary.ReadUvarint(source)
	if err != nil {
		return nil, err
	}
	var excesses io.ByteReader = source
	if characters > maxPlainCounts {
		excesses = bufio.NewReader(flate.NewReader(source))
	}
	counts := make([]int64, characters)
	var total uint64
	for i := range counts {
		excess, err := binary.ReadUvarint(excesses)
		if err != nil {
			return nil, err
		}
		if total += least + excess; max(least, excess) > maxCount || total > 1<<62 {
			return nil, errors.New("a count is out of range")
		}
		counts[i] = int64(least + excess)
	}
	if _, err := excesses.ReadByte(); !errors.Is(err, io.EOF) || source.Len() > 0 {
		return nil, errors.New("there are more counts than characters")
	}
	return counts, nil
}
