package spectrum

import (
	"fmt"
	"math"
	"testing"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g", what, got, want)
	}
}

// The references are from PARI's lngamma.
func TestExpected(t *testing.T) {
	near(t, "ζ at the Gram point g0", Expected(1, 0, 17.8455995404), 1, 1e-6)
	near(t, "an even character", Expected(1009, 0, 0.5), 0.192299291, 1e-6)
	near(t, "an odd character", Expected(1009, 1, 0.5), 0.377058348, 1e-6)
	near(t, "a great height", Expected(5, 1, 1e6), 2003294.757995504, 1e-6)
}

// The parities are from PARI's zncharisodd.
func TestUnfoldKnowsTheParity(t *testing.T) {
	for _, c := range [][3]uint64{
		{1, 1, 0}, {3, 2, 1}, {4, 3, 1}, {5, 4, 0}, {8, 3, 1}, {8, 5, 0},
		{9, 2, 1}, {9, 4, 0}, {12, 11, 0}, {45, 2, 0}, {45, 22, 1}, {68, 67, 1}, {59, 9, 0},
	} {
		near(t, fmt.Sprintf("%d.%d", c[0], c[1]), ScaleOf(c[0]).Unfold(c[1], 1), Expected(c[0], int(c[2]), 1), 0)
	}
}

func moment(density func(float64) float64, power float64) float64 {
	const step = 0.02
	var sum float64
	for s := step / 2; s < 4; s += step {
		sum += math.Pow(s, power) * density(s) * step
	}
	return sum
}

func TestLaws(t *testing.T) {
	near(t, "the mass of gaps", moment(GapDensity, 0), 1, 1e-4)
	near(t, "the mean gap", moment(GapDensity, 1), 1, 1e-4)
	// Wigner's surmise would give 0.1781.
	near(t, "the variance of gaps", moment(GapDensity, 2)-1, 0.17999, 2e-4)
	near(t, "the repulsion", GapDensity(0.05)/(0.05*0.05), math.Pi*math.Pi/3, 0.02)
	near(t, "the mass of lowest zeros", moment(LowestDensity, 0), 1, 1e-4)
	near(t, "the mean lowest zero", moment(LowestDensity, 1), 1.17999/2, 2e-4)
}

func TestHistogram(t *testing.T) {
	for _, n := range []int{256, 256 * 400} {
		var h Histogram
		for i := range n {
			h.Add(2 * Reach * (float64(i) + 0.5) / float64(n)) // half are out of reach
		}
		for _, density := range h.Densities() {
			near(t, "a uniform density", density, 1/(2*Reach), 1e-12)
		}
	}
}
