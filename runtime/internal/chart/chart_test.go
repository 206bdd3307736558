package chart

import (
	"bytes"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/coverage"
)

func encode(t *testing.T, f Figure, format Format) []byte {
	t.Helper()
	file, err := f.Encode(format)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestCurve(t *testing.T) {
	f, err := Curve("<title>", []float64{1e9, 1e9 + 1, 1e9 + 2}, []float64{1, -1, 1}, []float64{1e9 + 0.999, 1e9 + 1.001})
	if err != nil {
		t.Fatal(err)
	}
	svg := string(encode(t, f, SVG))
	for _, want := range []string{"&lt;title&gt;", ">t − 1000000000<", ">1.2<", "proved zeros: 2", "0.002 apart", "Arial"} {
		if !strings.Contains(svg, want) {
			t.Errorf("the picture lacks %q", want)
		}
	}
	if size, err := png.DecodeConfig(bytes.NewReader(encode(t, f, PNG))); err != nil || size.Width != 1600 || size.Height != 900 {
		t.Errorf("got a PNG of %+v, %v", size, err)
	}
	if _, err := Curve("", []float64{0, 1}, []float64{1, math.NaN()}, nil); err == nil {
		t.Error("NaN was drawn")
	}
}

func TestRoundTicks(t *testing.T) {
	var got []string
	for _, tick := range (roundTicks{}).Ticks(-0.25, 0.6) {
		got = append(got, tick.Label)
	}
	if want := strings.Fields("−0.2 −0.1 0.0 0.1 0.2 0.3 0.4 0.5 0.6"); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The dark part of the map is a claim, so it must never cover a gap.
func TestColumnsShowWhatAllModuliReach(t *testing.T) {
	const missing, low, last = 5003, 7001, 9999
	heights := map[uint64]float64{}
	var moduli []coverage.Reach
	for q := uint64(3); q <= last; q++ {
		if q%4 != 2 && q != missing {
			heights[q] = 100
			if q == low {
				heights[q] = 10
			}
			moduli = append(moduli, coverage.Reach{Modulus: q, Height: numerics.DecimalFromInt(int64(heights[q]))})
		}
	}
	next := uint64(1)
	for _, c := range columns(moduli) {
		want := column{first: next, end: c.end, all: math.Inf(1)}
		for q := c.first; q < c.end; q++ {
			if q%4 != 2 {
				want.all, want.some = min(want.all, heights[q]), max(want.some, heights[q])
			}
		}
		if c != want {
			t.Errorf("got %+v, want %+v", c, want)
		}
		next = c.end
	}
	if next <= last {
		t.Errorf("the columns end at %d", next)
	}
}
