package refine

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/pagetest"
)

func TestThetaBoundFollowsThePage(t *testing.T) {
	for _, task := range []task{{1, 0, 1, 14, 60, 70, workspace}, {101, 0, 9, 0, 100, 100, workspace}, {7, 1, 2, 30, 40, 50, workspace}} {
		d := thetaFor(task)
		if d.modulus == 7 {
			d.slack = d.tilt - 0.001 // so that the later terms of (16) count
		}
		p, a := 0.75+float64(d.parity)/2, 1.0
		if d.modulus == 1 {
			p, a = 2.75, 10
		}
		q, dx, r, points := float64(d.modulus), d.deltaX(), math.Ldexp(1, d.radius), float64(len(d.lengths))
		for m := range len(d.lengths) + 1 {
			want, got := int(math.Sqrt(d.cut*q/math.Pi/math.Sin(2*d.tilt))*math.Exp(-float64(m)*dx)), 0
			if m < len(d.lengths) {
				got = d.lengths[m]
			}
			if got != want {
				t.Fatalf("series %d has %d terms, not %d", m, got, want)
			}
		}
		omitted := 6 * a * math.Sqrt(q) * (4.0/3 + dx) * math.Pow(d.cut/math.Sin(2*d.tilt), p) * math.Exp(-d.cut)
		period, size := 2*math.Pi/dx, 8*a*math.Sqrt(q)*math.Pow(math.Sin(2*d.slack), -p)
		side := func(rate, distance float64) float64 {
			return size * math.Exp(-rate*distance) / (1 - math.Exp(-rate*period))
		}
		above, below := side(d.tilt-d.slack, period+d.lo-r), side(math.Pi/2-d.tilt-d.slack, period-d.hi-r)
		count, rho := float64(d.count), r*points*dx
		taylor := 1.5 * math.Ldexp(points, d.sampleTop) * math.Pow(math.E*rho/count, count) / (1 - rho/count)

		gotAbove, gotBelow := d.aliasing()
		pagetest.Agree(t, "the logarithm of (15)", d.omitted().Mid, math.Log(omitted))
		pagetest.Agree(t, "the logarithm of (16), above", gotAbove.Mid, math.Log(above))
		pagetest.Agree(t, "the logarithm of (16), below", gotBelow.Mid, math.Log(below))
		pagetest.Agree(t, "(17) without the amplitudes", d.fixedError(), math.Ldexp(omitted+above+below+taylor, -d.exp))
		pagetest.Agree(t, "the weight of the amplitudes in (17)", d.amplitudeWeight(d.exp+3), 8*2.5*points)
	}
}

func TestFailedHypothesisGivesNoThetaBound(t *testing.T) {
	for name, spoil := range map[string]func(*thetaDesign){
		"tilt":  func(d *thetaDesign) { d.tilt = 0.8 },
		"cut":   func(d *thetaDesign) { d.cut = 0.5 },
		"slack": func(d *thetaDesign) { d.slack = d.tilt },
		"phase": func(d *thetaDesign) { d.radius, d.count = 4, 1000 },
	} {
		d := thetaFor(task{5, 0, 1, 0, 30, 70, workspace})
		if spoil(d); d.fixedError() <= math.MaxFloat64 {
			t.Errorf("a bound holds in spite of its %s", name)
		}
	}
}
