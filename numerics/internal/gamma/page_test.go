package gamma

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
)

// The tests here evaluate docs/proof/gamma.md apart from the code.

// pageCompound is how that page joins relative errors.
func pageCompound(sum float64) float64 { return (1 + 0x1p-18) * sum }

func pageAsymptotic(t float64) float64 {
	return pageCompound(13.5*u + 2*math.Pi*(2*0x1p-95+0x1p-97)*t/2)
}

func tableError(f Factor, t float64) float64 { return f.Table(make([]complex128, 1), t, 1, 0) }

func TestAsymptoticErrorFollowsThePage(t *testing.T) {
	for _, at := range []float64{30, 1e9, 0x1p47} {
		pagetest.Agree(t, "the error of γ", tableError(Factor{7, 1}, at), pageAsymptotic(at))
	}
}

func TestErrorNearTheAxisFollowsThePage(t *testing.T) {
	relative := func(z ball.Complex) float64 { return z.Radius() / cmplx.Abs(z.Mid()) }
	for parity := range 2 {
		for _, tau := range []float64{0.25, 3.5, 14.75} {
			w, nearest := complex(0.25+float64(parity)/2, tau), math.RoundToEven(tau)
			g := anchors[parity][int(nearest)].at(tau - nearest).Div(ball.ExactComplex(w * (w + 1) * (w + 2) * (w + 3)))
			phasor := ball.Turn(ball.Exact(0).Shift(0))
			_, got := Factor{1, parity}.nearAxis(tau, pair{})
			pagetest.Agree(t, "the error of γ", got, pageCompound(relative(g)+relative(phasor)+4*2.83*u))
		}
	}
}

func TestReflectionFollowsThePage(t *testing.T) {
	const at = -64 // so πt/2 has the rest of the double nearest π
	decay := ball.Exact(at * math.Pi / 2).Exp().Mul(ball.Exact(at / 2 * (math.Pi - 0x1.921fb54442d18p+1)).Exp())
	for _, relErr := range []float64{0, 1e-15} {
		_, got := reflect(1, relErr, at)
		pagetest.Agree(t, "the error of γ", got, pageCompound(relErr+decay.Rad/decay.Mid+2*u))
	}
	if tableError(Factor{7, 1}, -100) <= pageAsymptotic(100)+2*u {
		t.Error("the reflection is free")
	}
}

// Errors fall from the axis on, and rise again at great heights.
func TestTableTakesItsWorstEntry(t *testing.T) {
	f := Factor{7, 0}
	for _, c := range [][2]int64{{20, 50}, {170, -50}, {70, -50}, {1 << 46, 1 << 43}} {
		for n := int64(2); n <= 4; n++ {
			want := 0.0
			for k := range n {
				want = max(want, tableError(f, float64(c[0]+k*c[1])))
			}
			pagetest.Agree(t, "the error of a table", f.Table(make([]complex128, n), 1, c[0], c[1]), want)
		}
	}
}

func TestErrorOfTheModulusFollowsThePage(t *testing.T) {
	for parity := range 2 {
		f, ordinates, worst := Factor{7, parity}, []float64{7, 0, 28, 14, 2, 100}, 0.0
		pagetest.Agree(t, "the error of |γ|", f.Sizes([]float64{100, 1e9}), 13.5*u)
		for _, at := range ordinates[:5] {
			tau := at / 2
			a := &anchors[parity][int(math.RoundToEven(tau))]
			series, log := a.tail, 0.0
			for i, c := range a.series {
				series += math.Ldexp(c.Re.Rad+math.Abs(c.Re.Mid)*pagetest.Roundings(2*(i+1)), -(i + 1))
				log += c.Re.Mid * math.Pow(tau-math.RoundToEven(tau), float64(i+1))
			}
			size, growth := a.value.Abs(), ball.Exact(log).Exp()
			want := pageCompound(pageCompound(series+size.Rad/size.Mid) + growth.Rad/growth.Mid + 15*u)
			pagetest.Agree(t, "the error of |γ|", f.Sizes([]float64{at}), want)
			worst = max(worst, want)
		}
		pagetest.Agree(t, "the error of several |γ|", f.Sizes(ordinates), worst)
	}
}

func TestAnIntervalFollowsThePage(t *testing.T) {
	const whole, modulus = 1 << 40, 1000
	for _, radius := range []float64{0, 1e-15, 1e-9} {
		got := Factor{modulus, 1}.At(whole, ball.Real{Rad: radius})
		pagetest.Agree(t, "the radius of γ", got.Re.Rad, cmplx.Abs(got.Mid())*pageCompound(pageAsymptotic(whole)+0.35*(10+41)*radius))
	}
}

func TestEveryEntryPointChecksItsFactor(t *testing.T) {
	for _, f := range []Factor{{0, 0}, {1 << 53, 0}, {3, 2}, {3, -1}} {
		if !math.IsInf(tableError(f, 100), 1) || f.At(100, ball.Real{}).Re.IsFinite() {
			t.Errorf("%+v has a bound", f)
		}
	}
	if (Factor{3, 1}).At(maxOrdinate+1, ball.Real{}).Re.IsFinite() {
		t.Error("there is a bound above the greatest ordinate")
	}
}

// pageLagrange returns Λ, Λ′ and Π for the nodes of a piece.
func pageLagrange(at [nodes]int) (gain, radii, product float64) {
	for j := range at[nodes-1] + 1 {
		sum, rad, distances := 0.0, 0.0, 1.0
		for _, node := range at {
			weight := ball.Exact(1)
			for _, other := range at {
				if other != node {
					weight = weight.Mul(ball.Ratio(int64(j-other), int64(node-other)))
				}
			}
			sum, rad, distances = sum+math.Abs(weight.Mid), rad+weight.Rad, distances*math.Abs(float64(j-node))
		}
		gain, radii, product = max(gain, sum), max(radii, rad), max(product, distances)
	}
	return gain, radii, product
}

// pageLanes returns (2) and the bound on the modulus, over the pieces of all lanes.
func pageLanes(f Factor, length, count int, first, apart int64) (relErr, peak float64) {
	const step, turning = testStride * testUnit, kernel.WaveError + kernel.MulError
	at := newPiece(length).at
	gain, radii, product := pageLagrange(at)
	for start := 0; start < count; start += length {
		var remainder, drift, tableErr, size float64
		for l := range int64(kernel.Lanes) {
			index := first + l*apart + int64(start*testStride)
			lo, span := float64(index)*testUnit, float64(length)*step
			slope := ball.Hull(lo, lo+span).Scale(float64(f.Modulus)/(2*math.Pi)).Log().Rad/2 + 2/lo
			radius := 2 * math.Sqrt(lo)
			remainder = max(remainder, product*math.Pow(step/radius, 8)*math.Exp(slope*radius+4))
			drift = max(drift, math.Exp(slope*span))
			for _, node := range at {
				var value [1]complex128
				tableErr = max(tableErr, f.Table(value[:], testUnit, index+int64(node*testStride), 0))
				size = max(size, cmplx.Abs(value[0]))
			}
		}
		err := pageCompound(drift*(remainder+gain*pageCompound(tableErr+turning+pagetest.Roundings(8))+radii) + turning)
		relErr, peak = max(relErr, err), max(peak, size*(1+tableErr)*drift*(1+err))
	}
	return relErr, peak
}

// The worst piece and the worst lane come first in some cases, and last in others.
func TestLanesFollowThePage(t *testing.T) {
	spare := kernel.AllocVecs(LanesSpare)
	for _, first := range []int64{3e5, 4e9, 9e14} {
		for parity, apart := range []int64{testApart, -testApart} {
			f, length := Factor{7, parity}, pieceLength(float64(first)*testUnit, testStride*testUnit)
			gotErr, gotPeak := f.Lanes(kernel.AllocVecs(2*length+1), spare, testUnit, first, apart, testStride)
			wantErr, wantPeak := pageLanes(f, length, 2*length+1, first, apart)
			pagetest.Agree(t, "(2)", gotErr, wantErr)
			pagetest.Agree(t, "the bound on the modulus", gotPeak, wantPeak)
		}
	}
	// On too long a piece the remainder decides, and shows in the modulus.
	for _, apart := range []int64{testApart, -testApart / 4} {
		f := Factor{7, 1}
		gotErr, gotPeak := f.interpolate(newPiece(128), kernel.AllocVecs(128), spare, testUnit, 4e4, apart, testStride)
		wantErr, wantPeak := pageLanes(f, 128, 128, 4e4, apart)
		pagetest.Agree(t, "(2)", gotErr, wantErr)
		pagetest.Agree(t, "the bound on the modulus", gotPeak, wantPeak)
	}
}

// Where t is too low for pieces, the first vector has the worst error and, if even, the greatest modulus.
func TestLowLanesTakeTheirWorstEntry(t *testing.T) {
	for parity := range 2 {
		f, dst := Factor{7, parity}, kernel.AllocVecs(3)
		gotErr, gotPeak := f.Lanes(dst, nil, 1, 3, 1, 40)
		square := 0.0
		for _, v := range dst {
			for l := range kernel.Lanes {
				square = max(square, v.Re[l]*v.Re[l]+v.Im[l]*v.Im[l])
			}
		}
		pagetest.Agree(t, "the error", gotErr, f.Table(make([]complex128, kernel.Lanes), 1, 3, 1))
		pagetest.Agree(t, "the bound on the modulus", gotPeak, math.Sqrt(square))
	}
	// Here the square of γ underflows.
	dst := kernel.AllocVecs(1)
	if _, peak := (Factor{7, 0}).gather(dst, 1, -390, 0, func(int) int64 { return 0 }); peak < 0x1p-450 {
		t.Errorf("the modulus of %g has the bound %g", dst[0].Re[0], peak)
	}
}

// In so long a format the radius is what docs/proof/refine.md adds for Stirling's remainder and the Taylor tail.
func TestFixedPointRadiiFollowThePage(t *testing.T) {
	a := fixed.New(34, 300)
	z, span, value := a.Ball(), a.Ball(), a.Ball()
	radius := func(x *fixed.Ball) float64 { return a.Big(x).Sub(a.Big(x).Centre()).Re.Mag() }
	for _, accuracy := range []int{30, 41, 52, 63, 100} {
		for _, c := range [][2]complex128{{1 + 700i, 1i}, {1 + 1500i, 300i}, {1 + 1e6i, 3000i}, {1 + 300i, 60i}} {
			g := Factor{Modulus: 7}.Fixed(a, false, 0)
			g.accuracy = accuracy
			a.Set(z, c[0])
			a.Set(span, c[1])
			ratio := math.Ldexp(1, g.floor) / cmplx.Abs(c[0])
			_, atCentre := g.cutSeries(ratio)
			g.LogAt(value, z)
			pagetest.Agree(t, "the remainder", radius(value), math.Ldexp(1, atCentre))

			polynomial := g.expand(z, span)
			_, atSample := g.cutSeries(1.5 * ratio)
			_, small := math.Frexp(cmplx.Abs(c[1] / c[0])) // these round |u| and |z| + 1 up to powers of two
			_, large := math.Frexp(cmplx.Abs(c[0]) + 1)
			tail := 2*math.Ldexp(1, large+len(polynomial)*small) + 2*math.Ldexp(1, len(polynomial)*(small+1))
			pagetest.Agree(t, "the radius of the polynomial", radius(&polynomial[0]), math.Ldexp(1, atCentre)+math.Ldexp(2, atSample)+tail)
		}
	}
}
