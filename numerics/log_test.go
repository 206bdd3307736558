package numerics

import "testing"

// ζ′/ζ(2) is −0.56996099…, and ζ′(2) is −0.9375….
func TestLogAsksForTheLogarithmicDerivative(t *testing.T) {
	row := valueRows(t, ValueRequest{Modulus: 1, Label: 1, Points: onePoint("2", "0"), Derivative: 1, Log: true, Digits: 10})[0]
	if !row.Re.meets(Interval{Lower: "-0.569961", Upper: "-0.5699609"}) {
		t.Errorf("got %v", row.Re)
	}
}
