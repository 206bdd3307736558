package spectrum

import "math"

const (
	// Reach is where a histogram ends. Both laws are below 1e-3 there.
	Reach = 3.2

	fineBins = 128
)

// A Histogram counts unfolded lengths in constant memory. Its zero value is empty.
type Histogram struct {
	fine  [fineBins]int64
	total int64
}

// Add counts a length. One beyond [Reach] adds to the total only.
func (h *Histogram) Add(length float64) {
	h.total++
	if length < Reach {
		h.fine[min(int(max(length, 0)/Reach*fineBins), fineBins-1)]++
	}
}

// Total returns how many lengths were added.
func (h *Histogram) Total() int64 { return h.total }

// Densities returns the heights of equal bins from 0 to [Reach]. Their number
// grows as the cube root of the total, which balances noise against blur.
func (h *Histogram) Densities() []float64 {
	bins := 8
	for bins < fineBins && float64(bins) < 1.5*math.Cbrt(float64(h.total)) {
		bins *= 2
	}
	densities := make([]float64, bins)
	for i, count := range h.fine {
		densities[i*bins/fineBins] += float64(count) * float64(bins) / (Reach * float64(max(h.total, 1)))
	}
	return densities
}
