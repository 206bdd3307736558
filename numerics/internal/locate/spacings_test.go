package locate

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/grh/grh/numerics/internal/decimal"
)

// Either ordinate may lie at either end of its enclosure, and the formula of the page must then hold.
func TestAGapHoldsItsWorstCases(t *testing.T) {
	const modulus = 7
	for _, pair := range [][2]estimate{
		{{whole: 1, offset: 0.25, err: 1e-2}, {whole: 40, offset: 0.5, err: 1e-9}}, // the density decides
		{{whole: 1e9, offset: 0.25, err: 1e-9}, {whole: 1e9, offset: 0.5, err: 1e-3}},
		{{whole: 1e9, offset: 0.25, err: 1e-3}, {whole: 1e9 + 1, offset: 0.5, err: 1e-9}},
	} {
		x, next := pair[0], pair[1]
		s := (&spacings{modulus: modulus, first: x, last: &x}).plus(&spacings{modulus: modulus, first: next, last: &next})
		text := func(e estimate) decimal.Interval { return e.ordinateInterval().write() }
		written := writtenGap(modulus, text(x), text(next))
		lower, _ := strconv.ParseFloat(written.Lower, 64)
		upper, _ := strconv.ParseFloat(written.Upper, 64)
		for _, ends := range [][2]float64{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}} {
			a, b := x.offset+0.999*ends[0]*x.err, next.offset+0.999*ends[1]*next.err
			gap := (next.whole - x.whole + b - a) * math.Log(modulus*(x.whole+a)/(2*math.Pi)) / (2 * math.Pi)
			if gap < max(s.least.lo, -s.greatest.hi, lower) || gap > min(s.least.hi, -s.greatest.lo, upper) {
				t.Errorf("%v at %v: %g is outside %+v or %v", pair, ends, gap, s.extremes, written)
			}
		}
	}
}

// Passing over a gap by (5) must change nothing, however many tie within their errors.
func TestOnlyGapsThatAreNoExtremeArePassedOver(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for trial := range 600 {
		zeros, gamma := make([]estimate, 12), []float64{3, 1e3, 1e9}[trial%3]
		for i := range zeros {
			gamma += 1 + 0.05*random.Float64()
			zeros[i] = estimate{whole: math.Floor(gamma), offset: gamma - math.Floor(gamma), err: 0.01 * random.Float64()}
		}
		got, want := &spacings{modulus: 5}, &spacings{modulus: 5}
		got.takeAll(zeros)
		for i := range len(zeros) - 1 {
			want.take(&zeros[i], &zeros[i+1])
		}
		// The loop may pass over a gap that only the slack of its own ball makes a candidate.
		for _, e := range [][2]extreme{{got.least, want.least}, {got.greatest, want.greatest}} {
			if e[0].lo != e[1].lo || e[0].hi != e[1].hi || gamma > 1e8 && e[0].at != e[1].at {
				t.Fatalf("%+v, not %+v", e[0], e[1])
			}
		}
	}
}

func TestWrittenExtremesJoin(t *testing.T) {
	in := func(lower, upper string) decimal.Interval { return decimal.Interval{Lower: lower, Upper: upper} }
	part := func(value decimal.Interval, at string) (w Written) {
		w[Lowest], w[MinGap], w[MaxGap], w[MinGapAt], w[MaxGapAt] = in(at, at), value, value, in(at, at), in(at, at)
		return w
	}
	for next, want := range map[decimal.Interval][4]decimal.Interval{
		in("1", "2"): {in("1", "2"), in("20", "20"), in("3", "5"), in("10", "10")},
		in("6", "7"): {in("3", "5"), in("10", "10"), in("6", "7"), in("20", "20")},
		in("4", "6"): {in("3", "5"), in("10", "20"), in("4", "6"), in("10", "20")},
	} {
		if w := part(in("3", "5"), "10").Join(part(next, "20"), 1); [4]decimal.Interval(w[MinGap:]) != want {
			t.Errorf("with %v: %v", next, w[MinGap:])
		}
	}
}
