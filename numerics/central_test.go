package numerics

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"runtime"
	"strings"
	"testing"
)

func mustCentral(t *testing.T, modulus, label uint64) CentralResult {
	t.Helper()
	result, err := Central(t.Context(), modulus, label)
	if err != nil || len(result.Unresolved) > 0 {
		t.Fatalf("%d.%d: %+v, %v", modulus, label, result, err)
	}
	return result
}

func TestCentralMatchesReference(t *testing.T) {
	for _, row := range tableRows(t, "central.tsv") {
		q := uint64(integer(row[0]))
		value, _ := new(big.Rat).SetString(row[3])
		slack := new(big.Rat).Mul(value, big.NewRat(1, 1e14))
		whole := mustCentral(t, q, 0)
		if fmt.Sprint(whole.Characters) != row[1] || fmt.Sprintf("%d.%d", q, whole.SmallestLabel) != row[2] {
			t.Errorf("got %+v, want %v", whole, row)
		}
		alone := mustCentral(t, q, whole.SmallestLabel)
		if alone.Characters != 1 || alone.SmallestLabel != whole.SmallestLabel {
			t.Errorf("%s alone: %+v", row[2], alone)
		}
		for _, got := range []Interval{whole.Smallest, alone.Smallest} {
			if !got.holds(value, slack) || dec(got.Lower).Sign() <= 0 || got.width().Cmp(big.NewRat(1, 1e9)) > 0 {
				t.Errorf("%s: got %v, want %s", row[2], got, row[3])
			}
		}
	}
}

// The value 3.6e-8 is below the error of the sweep.
func TestCentralNearZero(t *testing.T) {
	got := mustCentral(t, 1000003, 405357).Smallest
	if !strings.HasPrefix(got.Lower, "0.0000000357") || !strings.HasPrefix(got.Upper, "0.0000000357") {
		t.Errorf("got %v", got)
	}
}

func TestCentralOfZeta(t *testing.T) {
	for _, label := range []uint64{0, 1} {
		got := mustCentral(t, 1, label)
		if got.Characters != 1 || got.SmallestLabel != 1 || got.Smallest != (Interval{"1.460354508809", "1.460354508810"}) {
			t.Errorf("label %d: %+v", label, got)
		}
	}
}

func TestCentralWithoutCharacters(t *testing.T) {
	for _, q := range []uint64{2, 6, 1000002} {
		if got := mustCentral(t, q, 0); !reflect.DeepEqual(got, CentralResult{}) {
			t.Errorf("modulus %d: %+v", q, got)
		}
	}
}

func TestCentralRefuses(t *testing.T) {
	for _, c := range []struct {
		modulus, label uint64
		want           string
	}{
		{0, 0, "outside the range"},
		{MaxCentralModulus + 1, 0, "single labels"},
		{MaxLabelModulus + 1, 2, "must lie between"},
		{12, 5, "imprimitive"},
		{12, 4, "not coprime"},
	} {
		_, errRun := Central(t.Context(), c.modulus, c.label)
		_, errEstimate := EstimateCentral(c.modulus, c.label)
		for _, err := range []error{errRun, errEstimate} {
			if !errors.Is(err, ErrLimit) || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%d.%d: %v", c.modulus, c.label, err)
			}
		}
	}
}

func TestCentralStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, label := range []uint64{0, 2} {
		if _, err := Central(ctx, 1009, label); !errors.Is(err, context.Canceled) {
			t.Errorf("label %d: %v", label, err)
		}
	}
}

// Everything allocated, freed or not, must fit the estimate.
func TestCentralMemory(t *testing.T) {
	for _, target := range [][2]uint64{{3, 0}, {65520, 0}, {1000003, 0}, {19999999, 0}, {999999937, 2}} {
		cost := must(EstimateCentral(target[0], target[1]))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		mustCentral(t, target[0], target[1])
		runtime.ReadMemStats(&after)
		if used := int64(after.TotalAlloc - before.TotalAlloc); used > cost.Shared {
			t.Errorf("%v took %d bytes, and the estimate is %d", target, used, cost.Shared)
		}
	}
}

func ExampleCentral() {
	result, err := Central(context.Background(), 971, 0)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Characters, "characters,", len(result.Unresolved), "unresolved")
	fmt.Printf("the least |L(1/2)| is %.11s…, at 971.%d\n", result.Smallest.Lower, result.SmallestLabel)
	// Output:
	// 969 characters, 0 unresolved
	// the least |L(1/2)| is 0.000001321…, at 971.423
}
