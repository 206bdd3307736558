package decimal

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
)

func TestBallsRoundAsFractionsDo(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 4))
	for range 3000 {
		places := 1 + random.IntN(PackedPlaces)
		x := ball.Real{Mid: random.NormFloat64() * math.Pow10(random.IntN(17)-places), Rad: random.Float64() * math.Pow10(1-places)}
		fine := bigball.FromBall(x, 0)
		lo, hi, _ := fine.Bounds()
		want := Outward(lo, hi, places)
		if got := OfBall(fine, places); got != want {
			t.Fatalf("%v to %d places: got %v, want %v", x, places, got, want)
		}
		lower, upper, ok := Units(x, places)
		if !ok {
			if math.Abs(x.Mid)*math.Pow10(places) < 9e15 {
				t.Fatalf("%v to %d places was declined", x, places)
			}
			continue
		}
		unit := big.NewRat(1, int64(PowersOfTen[places]))
		for i, units := range []int64{lower, upper} {
			end := new(big.Rat).Mul(big.NewRat(units, 1), unit)
			if text := string(AppendUnits(nil, units, places)); text != end.FloatString(places) || end.Cmp([]*big.Rat{lo, hi}[i]) == 1-2*i {
				t.Fatalf("%v to %d places: got %s, want %v or beyond", x, places, text, want)
			}
		}
	}
	if _, _, ok := Units(ball.Unknown(), 3); ok {
		t.Error("the unknown ball was rounded")
	}
}

// A centre on a decimal must not hide a radius far below the last place.
func TestATinyRadiusStillRoundsOutward(t *testing.T) {
	if got, want := OfBall(bigball.Int(-2, 0).Widen(1e-60), 2), (Interval{"-2.01", "-1.99"}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if got, want := OfBall(bigball.Real{}, 2), (Interval{"0.00", "0.00"}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAWideBallIsNotPrintedAsItsCentre(t *testing.T) {
	if got := OfBall(bigball.Int(5, 0).Widen(2), 400); got.Lower[0] > '3' || got.Upper[0] != '7' {
		t.Errorf("5 ± 2 is %.10s to %.10s", got.Lower, got.Upper)
	}
	defer func() {
		if recover() == nil {
			t.Error("an unknown ball was printed")
		}
	}()
	OfBall(bigball.Real{}.Inv(), 2)
}

func TestAnUnknownBallHasNoDigits(t *testing.T) {
	defer func() {
		if refusal := fmt.Sprint(recover()); !strings.HasPrefix(refusal, "decimal: ") {
			t.Errorf("got %s", refusal)
		}
	}()
	OfBall(bigball.FromFloat(math.Inf(1), 64), 3)
}
