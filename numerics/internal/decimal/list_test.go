package decimal

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestList(t *testing.T) {
	var list List
	list.Pack(9, 1995, 7)
	list.Spell([]byte("99.950"), 100)
	list.Pack(0, 0, 0)
	list.Spell([]byte("0.099"), 1)
	list.Pack(99_999_999, 995, 100)
	list.Pack(123_456_789_012_345, 7, 92)
	var got []byte
	for skipping := list; len(list) > 0; {
		got = list.Pop(got, 3)
		if skipping.Skip(); len(skipping) != len(list) {
			t.Fatalf("after %s, skipping leaves %d bytes, not %d", got, len(skipping), len(list))
		}
	}
	const want = "10.995 11.002 99.950 100.050 0.000 0.000 0.099 0.100 99999999.995 100000000.095 123456789012345.007 123456789012345.099 "
	if string(got) != want {
		t.Errorf("%s, not %s", got, want)
	}
}

func TestPackedEndsAreThoseOfExactFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		places, width := 2+random.IntN(PackedPlaces-1), random.Uint64N(101)
		unit := PowersOfTen[places]
		whole, units := random.Uint64N(PowersOfTen[random.IntN(15)]), random.Uint64N(3*unit)
		end := func(units uint64) string {
			x := big.NewRat(int64(units), int64(unit))
			return x.Add(x, big.NewRat(int64(whole), 1)).FloatString(places) + " "
		}
		var list List
		if list.Pack(whole, units, byte(width)); string(list.popped(places)) != end(units)+end(units+width) {
			t.Fatalf("%d + %d units of width %d: %s", whole, units, width, list.popped(places))
		}
	}
}

func (e List) popped(places int) []byte { return e.Pop(nil, places) }
