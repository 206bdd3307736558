package decimal

import "encoding/binary"

// A Queue holds intervals of any sign, written out.
type Queue []byte

// Push adds an interval at the end.
func (q *Queue) Push(lower, upper []byte) {
	*q = binary.AppendUvarint(binary.AppendUvarint(*q, uint64(len(lower))), uint64(len(upper)))
	*q = append(append(*q, lower...), upper...)
}

// Pop removes the first interval, which must be there, and returns its ends.
func (q *Queue) Pop() (lower, upper []byte) {
	first, a := binary.Uvarint(*q)
	second, b := binary.Uvarint((*q)[a:])
	rest := (*q)[a+b:]
	*q = rest[first+second:]
	return rest[:first], rest[first:][:second]
}
