package decimal

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestPairsRoundAsFractionsDo(t *testing.T) {
	random, exact := rand.New(rand.NewPCG(24, 7)), func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	for i := range 3000 {
		high, places := math.Ldexp(random.Float64()-0.5, random.IntN(165)-60), 1+random.IntN(WidePlaces)
		low, rad := high*0x1p-54*random.NormFloat64()/4, math.Ldexp(random.Float64(), 7-random.IntN(70))
		if i%3 == 0 { // an end is all but whole
			high, rad = math.Round(high), math.Round(rad)
		}
		lower, width, ok := OfPair(high, low, rad)
		centre, scale := new(big.Rat).Add(exact(high), exact(low)), new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil))
		for side, end := range map[int64]Wide{-1: lower, 1: lower.Plus(width)} {
			text := string(end.Append(nil, places))
			got, _ := new(big.Rat).SetString(text)
			beyond := new(big.Rat).Mul(got, scale)
			beyond.Sub(beyond.Mul(beyond.Sub(beyond, centre), big.NewRat(side, 1)), exact(rad))
			if !ok || text != got.FloatString(places) || beyond.Sign() < 0 || beyond.Cmp(exact(1.001)) > 0 {
				t.Fatalf("%x + %x ± %x to %d places has the end %s", high, low, rad, places, text)
			}
		}
	}
	for _, c := range [][3]float64{{-0x1p104, 0, 0}, {0x1p100, -0x1p52, 0}, {0, 0, 128}, {math.NaN(), 0, 0}, {0, 0, math.NaN()}} {
		if _, _, ok := OfPair(c[0], c[1], c[2]); ok {
			t.Errorf("%v was rounded", c)
		}
	}
}
