package decimal

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"
)

// A List holds intervals with one number of places. Every character of a modulus
// keeps some waiting for Turing's method, so each is stored as a width in the last
// place and a lower end. That is packed as a whole part and units, or else spelled.
type List []byte

// spelled is added to the width of an interval that is not packed.
const spelled = 128

// PackedPlaces is the most that [List.Pack] takes.
const PackedPlaces = 14

// PowersOfTen holds 10^n for the places that can be packed.
var PowersOfTen = [PackedPlaces + 1]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

// Bytes returns about the most that an interval with that many places takes.
func Bytes(places int) int {
	if places <= 10 {
		return 1 + 6 + 5
	}
	return 3 + 12 + places
}

// Pack adds whole + [units, units+width] in the last place. width is below 128.
func (e *List) Pack(whole, units uint64, width byte) {
	*e = binary.AppendUvarint(binary.AppendUvarint(append(*e, width), whole), units)
}

// Spell adds lower + [0, width] in the last place. lower has no sign, and width is below 128.
func (e *List) Spell(lower []byte, width byte) {
	*e = append(binary.AppendUvarint(append(*e, spelled+width), uint64(len(lower))), lower...)
}

// Pop removes the first interval, and appends both its ends, each with a space after it.
func (e *List) Pop(text []byte, places int) []byte {
	width := (*e)[0]
	first, length := binary.Uvarint((*e)[1:])
	if *e = (*e)[1+length:]; width >= spelled {
		lower := (*e)[:first]
		*e = (*e)[first:]
		return append(appendSum(append(append(text, lower...), ' '), lower, uint(width-spelled)), ' ')
	}
	units, length := binary.Uvarint(*e)
	*e = (*e)[length:]
	start := len(text)
	text = append(appendFixed(text, first, units, places), ' ')
	if last := units%100 + uint64(width); last < 100 && places >= 2 { // only two digits change
		text = append(text, text[start:]...)
		text[len(text)-3], text[len(text)-2] = '0'+byte(last/10), '0'+byte(last%10)
		return text
	}
	return append(appendFixed(text, first, units+uint64(width), places), ' ')
}

// Skip removes the first interval.
func (e *List) Skip() {
	first, length := binary.Uvarint((*e)[1:])
	rest := (*e)[1+length:]
	if (*e)[0] < spelled {
		_, length = binary.Uvarint(rest)
		first = uint64(length)
	}
	*e = rest[first:]
}

// appendFixed prints whole + units in the last of 1 to PackedPlaces places, for a sum below 10^16.
func appendFixed(text []byte, whole, units uint64, places int) []byte {
	if unit := PowersOfTen[places]; units >= unit {
		whole, units = whole+units/unit, units%unit
	}
	var digits [33]byte
	high, low := uint64(zeroDigits), eightDigits(whole%1e8)
	length := 8 - bits.LeadingZeros64(low^zeroDigits|1)/8
	if whole >= 1e8 {
		high = eightDigits(whole / 1e8)
		length = 16 - bits.LeadingZeros64(high^zeroDigits)/8
	}
	units *= PowersOfTen[PackedPlaces-places] * 100 // so that its digits follow the point
	binary.BigEndian.PutUint64(digits[0:], high)
	binary.BigEndian.PutUint64(digits[8:], low)
	digits[16] = '.'
	binary.BigEndian.PutUint64(digits[17:], eightDigits(units/1e8))
	binary.BigEndian.PutUint64(digits[25:], eightDigits(units%1e8))
	return append(text, digits[16-length:17+places]...)
}

const zeroDigits = 0x30303030_30303030

// appendSum appends a decimal without a sign, after adding to its last place.
func appendSum(text, decimal []byte, carry uint) []byte {
	start := len(text)
	text = append(text, decimal...)
	for i := len(text) - 1; carry > 0; i-- {
		if i < start {
			return slices.Insert(text, start, strconv.AppendUint(nil, uint64(carry), 10)...)
		}
		if text[i] != '.' {
			carry += uint(text[i] - '0')
			text[i], carry = '0'+byte(carry%10), carry/10
		}
	}
	return text
}
