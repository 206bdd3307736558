// Package pagetest serves the tests that evaluate a formula of the manual apart from the code.
package pagetest

import (
	"math"
	"testing"
)

// U is the unit roundoff.
const U = 0x1p-53

// Roundings returns uₙ.
func Roundings(n int) float64 { return float64(n) * U / (1 - float64(n)*U) }

// Compound returns Π(1+e) − 1, without cancellation.
func Compound(relErrs ...float64) (total float64) {
	for _, e := range relErrs {
		total += e + total*e
	}
	return total
}

// Agree fails the test unless a bound is the manual's formula for it, to nine
// digits. Most bounds are so far above the true error that no comparison with
// it would notice a lost factor or a wrong argument.
func Agree(tb testing.TB, what string, bound, formula float64) {
	tb.Helper()
	if !(math.Abs(bound/formula-1) <= 1e-9) {
		tb.Errorf("%s is %.12g, but the manual's formula gives %.12g", what, bound, formula)
	}
}
