package ball

import "testing"

func TestExpOfAHugeNumberIsUnknown(t *testing.T) {
	for x := 711.0; x < 1e300; x *= 7 {
		if got := expAt(x); got.IsFinite() {
			t.Fatalf("e^%v is %v", x, got)
		}
	}
}
