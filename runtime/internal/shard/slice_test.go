package shard

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/grh/grh/config"
	"github.com/grh/grh/numerics"
)

func request(q uint64, from, height string) numerics.Request {
	r := numerics.Request{Modulus: q}
	r.From, _ = numerics.ParseDecimal(from)
	r.Height, _ = numerics.ParseDecimal(height)
	return r
}

// Slices that are half done must survive an upgrade of the program. The cuts
// come from a separate program that follows docs/long-runs.md.
func TestCutsNeverChange(t *testing.T) {
	for _, c := range []struct {
		whole numerics.Request
		count int
		first string // the tops of the first slices
	}{
		{request(5, "0", "100"), 3, "42.7 72.8"},
		{request(1, "0", "1e9"), 8, "141000000 270000000 396000000 520000000 642000000 762000000 881000000"},
		{request(1, "0", "3000175332800"), 1000, "4340000000 8690000000 13030000000"},
		{request(1, "0", "1e14"), 4, "34700000000000 59300000000000 80600000000000"},
		{request(3, "0", "33333334"), 4, "9100000 17400000 25450000"},
		{request(399989, "0", "294"), 5, "65 124.4 182 238.5"},
		{request(999999937, "1000.25", "1e6"), 3, "465000 755000"},
		{request(1, "1e13", "10000000000000.001"), 3, "10000000000000.000333 10000000000000.000667"},
		{request(4, "0", "1"), 1000000, "0.000001 0.000002"},
	} {
		var tops []string
		for i := range strings.Fields(c.first) {
			tops = append(tops, Slice(config.Slice{Index: i + 1, Count: c.count}, c.whole).Height.String())
		}
		if got := strings.Join(tops, " "); got != c.first {
			t.Errorf("%+v in %d: cut at %s, want %s", c.whole, c.count, got, c.first)
		}
	}
}

func TestSlicesTileAnyRange(t *testing.T) {
	number := rapid.Custom(func(t *rapid.T) numerics.Decimal {
		d, _ := numerics.ParseDecimal(fmt.Sprintf("%de%d", rapid.IntRange(0, 1e6).Draw(t, "digits"), rapid.IntRange(-30, 8).Draw(t, "exponent")))
		return d
	})
	rapid.Check(t, func(t *rapid.T) {
		ends := rapid.SliceOfNDistinct(number, 2, 2, rapid.ID).Draw(t, "ends")
		slices.SortFunc(ends, numerics.Decimal.Cmp)
		most := min(slicedConductor/uint64(ends[1].Float64()+1), numerics.MaxLabelModulus)
		whole := numerics.Request{Modulus: rapid.Uint64Range(1, most).Draw(t, "q"), From: ends[0], Height: ends[1]}
		count := rapid.IntRange(2, 1e6).Draw(t, "count")
		part := func(i int) numerics.Request { return Slice(config.Slice{Index: i, Count: count}, whole) }
		if part(1).From != whole.From || part(count).Height != whole.Height {
			t.Fatal("the ends have moved")
		}
		for _, i := range []int{1, rapid.IntRange(1, count-1).Draw(t, "i"), count - 1} {
			if a, b := part(i), part(i+1); a.From.Cmp(a.Height) >= 0 || a.Height != b.From || b.From.Cmp(b.Height) >= 0 {
				t.Fatalf("slice %d is (%v, %v], and the next (%v, %v]", i, a.From, a.Height, b.From, b.Height)
			}
		}
	})
}

func TestSlicesCostAboutTheSame(t *testing.T) {
	const count = 20
	for _, whole := range []numerics.Request{request(1, "0", "3000175332800"), request(3, "0", "1e10"), request(13, "1e11", "1e13"), request(1009, "0", "1e8")} {
		var dearest, total float64
		for i := range count {
			cost, err := numerics.Estimate(Slice(config.Slice{Index: i + 1, Count: count}, whole))
			if err != nil {
				t.Fatal(err)
			}
			dearest, total = max(dearest, cost.Seconds), total+cost.Seconds
		}
		ratio := dearest / total * count
		if t.Logf("modulus %d to %v: the dearest slice costs %.3f times the mean", whole.Modulus, whole.Height, ratio); ratio > 1.25 {
			t.Fail()
		}
	}
}

func TestSlicesOfIndices(t *testing.T) {
	for whole, want := range map[config.Indices]string{
		{First: 1, Last: 10}:   "[{1 3} {4 6} {7 10}]",
		{First: 7, Last: 8}:    "[{7 6} {7 7} {8 8}]",
		{First: 1, Last: 9e18}: "[{1 3000000000000000000} {3000000000000000001 6000000000000000000} {6000000000000000001 9000000000000000000}]",
	} {
		var parts []config.Indices
		for i := range 3 {
			parts = append(parts, ZeroIndices(config.Slice{Index: i + 1, Count: 3}, whole))
		}
		if got := fmt.Sprint(parts); got != want {
			t.Errorf("%v is cut into %s", whole, got)
		}
	}
}
