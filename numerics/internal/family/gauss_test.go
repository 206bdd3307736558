package family

import (
	"errors"
	"testing"
)

// One class is left out of the Gauss sums, so their moduli are wrong; or all are, so they are too small.
func TestAWrongGaussSumIsRefused(t *testing.T) {
	f, err := Whole(101, 0)
	if err != nil {
		t.Fatal(err)
	}
	sum := f.Summation.(*classes)
	for _, sum.units = range [][]unit{sum.units[1:], nil} {
		if err := f.findRoots(sum); !errors.Is(err, ErrGaussSum) {
			t.Errorf("with %d classes: %v", len(sum.units), err)
		}
	}
}

func TestEveryGaussSumIsChecked(t *testing.T) {
	f, err := Whole(101, 0)
	if err != nil {
		t.Fatal(err)
	}
	f.Slots[f.Rows-1] = 0 // that of the principal character
	if err := f.findRoots(f.Summation.(*classes)); !errors.Is(err, ErrGaussSum) {
		t.Errorf("got %v", err)
	}
}
