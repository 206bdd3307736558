package locate

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func TestAListIsCutAnywhereWithoutLoss(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, derivatives := range []bool{false, true} {
		var all Found
		var want []string
		for range 30 {
			var next Found
			for range random.IntN(1 << random.IntN(13)) {
				ordinates, others := next.lengths()
				n := len(want)
				next.ordinates.Pack(uint64(n), 0, 1)
				row := fmt.Sprintf("%d.000 %d.001 ", n, n)
				if derivatives {
					next.extra().derivatives.Push([]byte("1"), []byte("2"))
					next.extra().derivatives.Push(fmt.Append(nil, n), []byte("4"))
					row += fmt.Sprintf("1 2 %d 4 ", n)
				}
				next.noteZero(ordinates, others)
				want = append(want, row)
			}
			all.Add(next)
		}
		for range 2 { // the list stays whole
			rest, at := all.Reader(), int64(random.IntN(5000))
			for rest.Drop(at); !rest.IsEmpty(); {
				most := 1 + random.Int64N(4000)
				front, n := rest.Cut(most)
				text := ""
				for _, row := range want[at:][:n] {
					text += row
				}
				if got := string(front.AppendBounds(nil, 1)); n < 1 || n > most || got != text || len(front.ordinates)+len(front.derivatives) > 2*runBytes+32 {
					t.Fatalf("%d of up to %d zeros from %d differ, or are too many", n, most, at)
				}
				at += n
			}
			if at != int64(len(want)) {
				t.Errorf("%d zeros of %d", at, len(want))
			}
		}
	}
}
