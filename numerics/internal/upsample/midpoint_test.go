package upsample

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/sample"
)

// pageShort returns Σ |weight| at z, and the error of a sum over the inner weights in single precision.
func pageShort(width, z float64, inner, roundings int) (gain, err float64) {
	n := float64(roundings+2) * 0x1p-24
	for k := 1 - reach; k <= reach; k++ {
		d := float64(k) - (z+1)/2
		weight := math.Abs(math.Sin(math.Pi*d)/(math.Pi*d)) * math.Exp(-d*d/(2*width*width))
		if gain += weight; k > -inner/2 && k <= inner/2 {
			weight *= n / (1 - n)
		}
		err += weight
	}
	return gain, err
}

// Each argument decides the radii in turn.
func TestRadiiFollowThePage(t *testing.T) {
	grid := sample.Grid{Envelope: envelope.New(3, 500), Step: 0.625}
	near := func(what string, got, want radius) {
		t.Helper()
		if !(math.Abs(got.base-want.base) <= 1e-6*want.base+1e-100 && math.Abs(got.slope-want.slope) <= 1e-6*want.slope) {
			t.Errorf("the radius of %s is %+v, but the manual's formula gives %+v", what, got, want)
		}
	}
	for _, width := range []float64{3, 4.75} {
		f, interiorErr := newFilter(width), 0.0
		for z := -0.75; z < 1; z += 0.25 {
			_, err := pageShort(width, z, 40, 8)
			interiorErr = max(interiorErr, err)
		}
		gain, err := pageShort(3.25, 0, 24, 24)
		own, first := f.residual(grid, 1, 400, 500), (&Filter{width: 3.25}).residual(grid, 1, 400, 500)
		for _, c := range []struct{ base, spill, rounding float64 }{{0, 0, 0}, {1, 2, 0}, {1, 2, 0.25}} {
			got, slope := f.radii(grid, 1, 400, 500, c.base, c.spill, c.rounding), c.spill+c.rounding
			near("a sample", got.sample, radius{c.base / (1 - c.rounding), c.spill / (1 - c.rounding)})
			near("a value", got.value, radius{f.gain*c.base + own.value, f.gain*slope + f.err})
			near("inside a cell", got.interior, radius{f.gain*c.base + own.value, f.gain*slope + f.err + interiorErr})
			_, endpointErr := pageShort(width, 0.3, 40, 8)
			near("an endpoint", f.newEndpointFilter(Endpoint{z: 0.3}, &[2]radii{1: got}).radii[1], radius{got.interior.base, got.interior.slope + endpointErr})
			near("a midpoint", got.midpoint, radius{gain*c.base + first.value, gain*slope + err})
			near("the guard", got.guard, radius{5 * (f.guardGain*c.base + own.guard), 5 * (f.guardGain*slope + f.guardErr)})
		}
	}
}

// On this grid the narrow Gaussian aliases, and the wide one does not.
func TestFirstLook(t *testing.T) {
	x := newFixture(t, newFilter(4.75), 3, 500, 0.75)
	span, worst := x.span(), 0.0
	if _, err := x.Scan(span, 0, 1); err != nil {
		t.Fatal(err)
	}
	for i := range sample.Strip {
		y := sampletest.Y(t, x.family, x.Grid, 0, x.Grid.At(span.First+int64(i))+x.Grid.Step/2)
		worst = max(worst, y.Shift(-float64(x.midpoints[i+1])).Mig())
	}
	if !(worst <= float64(x.midpointRadius)) || worst < 1e-5 {
		t.Errorf("the error is %.3g, and the radius %.3g", worst, x.midpointRadius)
	}
}

// Samples in single precision are off by far more than their radius, and the
// values between them too. The function has the zeros of a sine.
func TestSamplesInSinglePrecision(t *testing.T) {
	y := func(x float64) float64 { return 1000 * math.Sin(x/3) }
	s, span := madeUp(y)
	want, err := s.Scan(span, 0, 0)
	if err != nil || want.Changes == 0 {
		t.Fatalf("%+v, %v", want, err)
	}
	b := s.current
	for j, value := range b.Values {
		kernel.Singles(b.Values)[j] = float32(value)
	}
	b.Values, b.Single, b.ByStrip = b.Values[:b.Len/2], true, true
	clear(b.Radius)
	if got, err := s.Scan(mustSpan(s, span.First, span.End), 0, 0); err != nil || got != want {
		t.Errorf("%+v, %v; want %+v", got, err, want)
	}
	worst := 0.0
	for cell := span.First; cell < span.End; cell++ {
		worst = max(worst, math.Abs(s.Value(0, Place{cell, 0})-y(float64(cell)+0.5)))
	}
	if !(worst <= s.valueRadius) || worst < 1e-5 {
		t.Errorf("the error is %.3g, and the radius %.3g", worst, s.valueRadius)
	}
}

// Such samples would overflow in single precision, and infinity exceeds any radius.
func TestHugeSamplesAreRefused(t *testing.T) {
	s, span := madeUp(func(x float64) float64 { return 1e39 * math.Sin(x/3) })
	if count, err := s.Scan(span, 0, 0); err == nil {
		t.Errorf("%+v", count)
	}
}

// The function rises through 0 at a midpoint, within the radius. So the change
// may lie in either half of that cell.
func TestAHiddenMidpointWidensItsChange(t *testing.T) {
	s, span := madeUp(func(x float64) float64 { return math.Sin((x-900.5)/50) + 0.9*noise })
	if count, err := s.Scan(span, 0, 0); err != nil || count.Changes != 1 || count.Right != count.Left+2 {
		t.Errorf("%+v, %v", count, err)
	}
}
