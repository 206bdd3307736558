package output

import (
	"errors"
	"math/big"
	"strconv"
	"strings"

	"github.com/grh/grh/runtime/internal/exit"
)

// NoDigits is the digits of a command that promises no width.
const NoDigits = -1

// ErrTooWide marks the error of output in which a midpoint had to be left empty.
var ErrTooWide = errors.New("too wide for --midpoints")

// Midpoints replaces each pair of columns x_lower, x_upper by one column x, and
// lower, upper by ordinate. A row still gives the [Writer] both bounds.
//
// The cell is the midpoint, rounded so that every number of the interval is within one
// unit of its last digit. It has that many places if digits is positive, and otherwise
// as many as the interval allows. It is empty if it cannot be within 10^-digits.
func Midpoints(columns []Column, digits int) []Column {
	var merged []Column
	for i := 0; i < len(columns); i++ {
		column := columns[i]
		if stem, isLower := strings.CutSuffix(column.Name, "lower"); isLower && i+1 < len(columns) && columns[i+1].Name == stem+"upper" {
			if column.Name = strings.TrimSuffix(stem, "_"); stem == "" {
				column.Name = "ordinate"
			}
			column.midpoint, column.digits = true, digits
			i++
		}
		merged = append(merged, column)
	}
	return merged
}

// bound takes either bound of a midpoint's column.
func (w *Writer) bound(cell string) {
	if w.hasLower = !w.hasLower; w.hasLower {
		w.lower = append(w.lower[:0], cell...)
		return
	}
	column := &w.columns[w.column]
	var space [64]byte
	text, ok := appendMidpoint(space[:0], string(w.lower), cell, column.digits)
	if !ok && w.omitted == nil {
		w.omitted = exit.Unresolved("%s is left empty where its interval, such as [%s, %s], is %w with %s; without that flag the bounds are printed",
			column.Name, string(w.lower), strings.Clone(cell), ErrTooWide, Counted(column.digits, "digit"))
	}
	w.cell(string(text))
}

// appendMidpoint appends nothing for an absent interval, and fails for one that is too wide.
func appendMidpoint(dst []byte, lower, upper string, digits int) (_ []byte, ok bool) {
	if lower == "" || upper == "" {
		return dst, lower == upper
	}
	if text, ok := appendByTails(dst, lower, upper, digits); ok {
		return text, true
	}
	text, ok := midpoint(lower, upper, digits)
	return append(dst, text...), ok
}

func midpoint(lower, upper string, digits int) (_ string, ok bool) {
	scale := max(placesOf(lower), placesOf(upper), digits)
	lo, hi := inUnits(lower, scale), inUnits(upper, scale)
	places := digits
	if digits <= 0 {
		places = scale
	}
	sum := new(big.Int).Add(lo, hi)
	for ; places >= digits || digits == NoDigits; places-- {
		// n is the number of units nearest to sum/2, with ties away from 0.
		unit, n := powerOfTen(scale-places), new(big.Int).Abs(sum)
		n.Quo(n.Add(n, unit), new(big.Int).Lsh(unit, 1))
		if sum.Sign() < 0 {
			n.Neg(n)
		}
		x := new(big.Int).Mul(n, unit)
		if new(big.Int).Sub(x, lo).CmpAbs(unit) > 0 || x.Sub(hi, x).CmpAbs(unit) > 0 {
			continue
		}
		if places < 0 {
			return n.String() + "e" + strconv.Itoa(-places), true
		}
		return new(big.Rat).SetFrac(n, powerOfTen(places)).FloatString(places), true
	}
	return "", false
}

func placesOf(decimal string) int {
	_, fraction, _ := strings.Cut(decimal, ".")
	return len(fraction)
}

// inUnits returns decimal·10^scale, which must be whole.
func inUnits(decimal string, scale int) *big.Int {
	n, ok := new(big.Int).SetString(strings.Replace(decimal, ".", "", 1)+strings.Repeat("0", scale-placesOf(decimal)), 10)
	if !ok {
		panic("output: a bound is not a decimal")
	}
	return n
}

func powerOfTen(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }

// appendByTails is [midpoint] for the usual bounds, which differ only in their last few
// places, and so at the speed of printing them. It fails for any others.
func appendByTails(dst []byte, lower, upper string, digits int) (_ []byte, ok bool) {
	const longest = 8
	places := placesOf(lower)
	tail, dropped := min(places, longest), places-digits
	head := len(lower) - tail
	if digits <= 0 || dropped < 0 || dropped > tail || len(upper) != len(lower) || lower[:head] != upper[:head] {
		return dst, false
	}
	a, b, unit := 0, 0, 1
	for i := head; i < len(lower); i++ {
		a, b = 10*a+int(lower[i]-'0'), 10*b+int(upper[i]-'0')
	}
	for range dropped {
		unit *= 10
	}
	n := (a + b + unit) / (2 * unit)
	if x := n * unit; x-min(a, b) > unit || max(a, b)-x > unit || n == 0 && lower[0] == '-' { // the last could be -0
		return dst, false
	}
	dst = append(dst, lower[:len(lower)-dropped]...)
	for i := range tail - dropped {
		dst[len(dst)-1-i], n = '0'+byte(n%10), n/10
	}
	return dst, n == 0 // else there is a carry into the head
}
