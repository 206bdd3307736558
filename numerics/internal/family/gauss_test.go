package family

import (
	"errors"
	"testing"
)

// One class is left out of the Gauss sums, so their moduli are wrong.
func TestAWrongGaussSumIsRefused(t *testing.T) {
	f, err := Whole(101, 0)
	if err != nil {
		t.Fatal(err)
	}
	sum := f.Summation.(*classes)
	sum.units = sum.units[1:]
	if err := f.findRoots(sum); !errors.Is(err, ErrGaussSum) {
		t.Errorf("got %v", err)
	}
}
