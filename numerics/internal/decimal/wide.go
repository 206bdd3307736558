package decimal

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// WidePlaces is the most places that a Wide can have.
const WidePlaces = 31

// A Wide is a whole number of units of the last place, in two's complement.
type Wide struct {
	High int64
	Low  uint64
}

// Plus returns u + n.
func (u Wide) Plus(n int64) Wide {
	low, carry := bits.Add64(u.Low, uint64(n), 0)
	return Wide{u.High + n>>63 + int64(carry), low}
}

// OfPair rounds the ball high + low ± rad outward to whole units, and returns its lower end and its width.
// It fails unless |high| < 2^104, |low| < 2^52 and rad < 128.
func OfPair(high, low, rad float64) (lower Wide, width int64, ok bool) {
	if !(math.Abs(high) < 0x1p104 && math.Abs(low) < 0x1p52 && rad < 128) {
		return Wide{}, 0, false
	}
	whole, more := math.Floor(high), math.Floor(low)
	// Each of the six roundings from here on is of a number below 256, and so costs at most 2^-46.
	rest, reach := (high-whole)+(low-more), rad+0x1p-43
	below, above := int64(math.Floor(rest-reach)), int64(math.Ceil(rest+reach))
	top := math.Trunc(whole * 0x1p-52)
	lower = Wide{int64(top) >> 12, uint64(int64(top)) << 52}
	return lower.Plus(int64(whole-top*0x1p52) + int64(more) + below), above - below, true
}

// Append prints an end of a result of OfPair, with 1 to WidePlaces places.
func (u Wide) Append(text []byte, places int) []byte {
	if u.High < 0 {
		text, u = append(text, '-'), Wide{^u.High, ^u.Low}.Plus(1)
	}
	var digits [32]byte // 2^105 has no more
	first, low := 16, u.Low
	if u.High != 0 || low >= 1e16 || places >= 16 {
		var high uint64
		first = 0
		high, low = bits.Div64(uint64(u.High), u.Low, 1e16)
		binary.BigEndian.PutUint64(digits[:], eightDigits(high/1e8))
		binary.BigEndian.PutUint64(digits[8:], eightDigits(high%1e8))
	}
	binary.BigEndian.PutUint64(digits[16:], eightDigits(low/1e8))
	binary.BigEndian.PutUint64(digits[24:], eightDigits(low%1e8))
	point := len(digits) - places
	for first < point-1 && digits[first] == '0' {
		first++
	}
	return append(append(append(text, digits[first:point]...), '.'), digits[point:]...)
}
