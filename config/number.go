package config

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/grh/grh/numerics"
)

var (
	superscriptForm = form(`⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	timesForm       = form(`^([+-]?[\d._]+) ?x ?(\d+ ?(?:\^|\*\*))`) // 3 x 10^7
	superscripts    = strings.NewReplacer("⁻", "-", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")

	// One comma could be a decimal point; two cannot.
	thousandsForm = form(`^[+-]?[1-9]\d{0,2}(([ '’\x{a0}\x{2009}\x{202f}]\d{3})+|(,\d{3}){2,})(\.\d+)?$`)
	thousandsMark = form(`[^\d.+-]`)

	// What TOML allows beyond a decimal.
	radixForm          = form(`^0[xob][[:xdigit:]_]{1,100}$`)
	spacedExponentForm = form(`[eE][+-]?\d+(_\d+)+$`)
)

// parseNumber reads an exact number as a person, TOML or a spreadsheet writes it, or a sum such as 1e12+1.
func parseNumber(text string) (numerics.Decimal, error) {
	d, err := numerics.ParseDecimal(text)
	if err == nil {
		return d, nil
	}
	if d, err := numerics.ParseDecimal(respell(text)); err == nil {
		return d, nil
	}
	if strings.Contains(text, ",") {
		return d, refuse("%s is not a decimal number, as a comma is ambiguous: write 1000 or 1_000 for a thousand, and 7.25 for a fraction", quote(text))
	}
	return d, refuse("%w", err)
}

// respell returns the plain decimal for any other spelling that has one.
func respell(text string) string {
	text = strings.ReplaceAll(text, "−", "-")
	text = superscriptForm().ReplaceAllStringFunc(text, func(exponent string) string { return "^" + superscripts.Replace(exponent) })
	if z, err := numerics.ParsePoint(timesForm().ReplaceAllString(text, "$1*$2")); err == nil {
		return z.String() // no decimal, if it is complex or a fraction
	}
	if n, ok := new(big.Int), radixForm().MatchString(text); ok {
		if _, ok := n.SetString(text, 0); ok {
			return n.String()
		}
	}
	if thousandsForm().MatchString(text) {
		return thousandsMark().ReplaceAllString(text, "")
	}
	return spacedExponentForm().ReplaceAllStringFunc(text, func(exponent string) string { return strings.ReplaceAll(exponent, "_", "") })
}

// parseWhole reads a whole number in any spelling. Huge numbers saturate.
func parseWhole(text string) (n int64, ok bool) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return max(n, -math.MaxInt64), true
	}
	d, err := parseNumber(text)
	if err != nil {
		return 0, false
	}
	value := d.Rat()
	if value.Num().BitLen() > 63 {
		return int64(d.Sign()) * math.MaxInt64, value.IsInt()
	}
	return value.Num().Int64(), value.IsInt()
}
