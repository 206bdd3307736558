package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
)

// trials repeats a check with one seeded source, under the version in use. The
// tests of the twins carry the result over to the others.
func trials(n int, check func(random *rand.Rand)) {
	if testing.Short() {
		n /= 10
	}
	random := rand.New(rand.NewPCG(3, 3))
	for range n {
		check(random)
	}
}

func within(t *testing.T, got complex128, want bigball.Complex, bound float64) {
	t.Helper()
	if miss := want.Sub(exactComplex(got)).Abs().Mag(); !(miss <= bound) {
		t.Fatalf("%v is off by %g, with a bound of %g", got, miss, bound)
	}
}

// phasor returns exp(−2πi·t·(hi+lo)).
func phasor(t, hi, lo float64) bigball.Complex { return bigball.Turn(exact(hi).Shift(lo).Scale(-t)) }

// frequency returns hi and lo with |t·hi| up to 2^45, and |lo| up to u·|hi|.
func frequency(random *rand.Rand, t float64) (hi, lo float64) {
	hi = math.Ldexp(2*random.Float64()-1, []int{0, 20, 45, 45}[random.IntN(4)]) / t
	return hi, hi * unit * []float64{-1, 1, random.Float64()}[random.IntN(3)]
}

func TestWaveError(t *testing.T) {
	trials(200, func(random *rand.Rand) {
		var ordinates [Lanes]float64
		for l := range ordinates {
			ordinates[l] = 1e6 * (2*random.Float64() - 1)
		}
		hi, lo := frequency(random, 1e6)
		dst := AllocVecs(2)
		AddWaves(dst, []Wave{{hi, lo, 1, 1}}, &ordinates)
		for l, at := range ordinates {
			within(t, dst[1].at(l), phasor(at, hi, lo), WaveError)
		}
	})
}

func TestGaussianError(t *testing.T) {
	trials(200, func(random *rand.Rand) {
		// A power of two as Amp leaves the last FMA exact.
		term := Gaussian{Square: float64(1 + random.IntN(1e9)), Amp: []float64{1, 0x1p-100, -0x1p30}[random.IntN(3)]}
		var hi, lo, decay [Lanes]float64
		for l, exponent := range [Lanes]float64{0, 0.01, 1, 4, 40, 700, 2000, 1e300} {
			hi[l], lo[l] = frequency(random, term.Square)
			decay[l] = exponent * random.Float64() / term.Square
		}
		dst := AllocVecs(1)
		AddGaussians(dst, []Gaussian{term}, &hi, &lo, &decay)
		for l := range Lanes {
			// Beyond 2000 the term is far below every double.
			root := exact(min(decay[l], 2000/term.Square)).Scale(-term.Square / 2).Exp()
			want := phasor(term.Square, hi[l], lo[l]).Scale(root.Sqr().Scale(term.Amp))
			bound := root.Scale(GaussianError).Shift(0x1p-900).Scale(term.Amp).Mag()
			within(t, dst[0].at(l), want, ball.AddUp(bound, ball.MulUp(unit, want.Abs().Mag())))
		}
	})
}

func TestMulError(t *testing.T) {
	trials(2000, func(random *rand.Rand) {
		a, b := complex(random.NormFloat64(), random.NormFloat64()), complex(random.NormFloat64(), random.NormFloat64())
		want := exactComplex(a).Mul(exactComplex(b))
		within(t, Product(a, b), want, want.Abs().Scale(MulError).Mag())
	})
}

func TestFoldError(t *testing.T) {
	v, dst := randomVecs(8), AllocVecs(2)
	Fold(dst, [][2]int32{{1, 0}}, v, v[1:], v[2:], v[3:], (*[4]Vec)(v[4:]))
	for place, order := range [][]int{{1, 0, 3, 2}, {0, 1, 2, 3}} {
		for l := range Lanes {
			var want bigball.Complex
			mass := exact(0)
			for k, input := range order {
				term := exactComplex(v[4+k].at(l)).Mul(exactComplex(v[input].at(l)))
				want, mass = want.Add(term), mass.Add(term.Abs())
			}
			within(t, dst[place].at(l), want, mass.Mul(exact(2).Sqrt()).Scale(ball.RoundingError(8)).Mag())
		}
	}
}

func TestFoldWavesError(t *testing.T) {
	const amp, later = 0.3, 0.6 - 0.8i
	v, dst := randomVecs(5), AllocVecs(2)
	FoldWaves(dst, []FoldedWave{{Wave{123.456, 1e-15, amp, 1}, 0, later}}, &v[4].Re, (*[4]Vec)(v))
	for side := range 2 {
		for l := range Lanes {
			first, second := exactComplex(v[side].at(l)), exactComplex(v[2+side].at(l)).Mul(exactComplex(later))
			want := first.Add(second).Mul(phasor(v[4].Re[l], 123.456, 1e-15)).Scale(exact(amp))
			within(t, dst[1-side].at(l), want, first.Abs().Add(second.Abs()).Scale(amp).Scale(ball.Compound(WaveError, ball.RoundingError(4), MulError)).Mag())
		}
	}
}

// checkDot compares got with a sum whose terms meet so many roundings.
func checkDot(t *testing.T, got float64, n, roundings int, term func(k int) bigball.Real) {
	t.Helper()
	want, mass := exact(0), exact(0)
	for k := range n {
		want, mass = want.Add(term(k)), mass.Add(term(k).Abs())
	}
	within(t, complex(got, 0), bigball.Complex{Re: want}, mass.Scale(ball.RoundingError(roundings)).Mag())
}

func TestSumErrors(t *testing.T) {
	const rows, depth = 3, 12
	b := randomVecs(2 * depth)
	flat, a := Floats(b[:depth]), Floats(b[depth:])
	product, values := AllocVecs(rows), AllocVecs(rows)
	MatMul(Floats(product), vecFloats, a, 1, rows, b[:depth], rows)
	Horner(values, b[:depth], a[:rows])
	for i := range rows * vecFloats {
		r, j := i/vecFloats, i%vecFloats
		checkDot(t, Floats(product)[i], depth, depth, func(k int) bigball.Real { return exact(a[r+k*rows]).Scale(flat[k*vecFloats+j]) })
		checkDot(t, Floats(values)[i], depth, depth-1, func(k int) bigball.Real { return exact(a[r]).PowInt(k).Scale(flat[k*vecFloats+j]) })
	}
	dot, _ := DotAndPeak(flat, a)
	checkDot(t, dot, len(flat), depth+4, func(k int) bigball.Real { return exact(flat[k]).Scale(a[k]) })
}

// A sample that is not a number must never pass for one.
func TestNothingHidesNaN(t *testing.T) {
	eachSet(func() {
		for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			for i := range scanCells {
				y := make([]float64, scanCells)
				y[i] = bad
				if dot, _ := DotAndPeak(y, make([]float64, scanCells)); !math.IsNaN(dot) {
					t.Fatalf("%s: DotAndPeak turns %g at %d into %g", Name(), bad, i, dot)
				}
			}
			for i := range 4 {
				var dots [SingleLanes]float64
				y := AllocFloat32x16(4)
				y[i][3*i] = float32(bad)
				if DotAndPeakLanewise(&dots, new(Float32x16), y, make([]float64, 4)); !math.IsNaN(dots[3*i]) {
					t.Fatalf("%s: DotAndPeakLanewise turns %g at %d into %g", Name(), bad, i, dots[3*i])
				}
			}
			dst, ones := AllocVecs(3), &[Lanes]float64{1, 1, 1, 1, 1, 1, 1, 1}
			AddWaves(dst, []Wave{{bad, 0, 1, 0}, {0.1, bad, 1, 1}}, ones)
			AddGaussians(dst, []Gaussian{{bad, 1, 2}}, ones, ones, ones)
			for i, x := range Floats(dst) {
				if !math.IsNaN(x) && !math.IsInf(x, 0) {
					t.Fatalf("%s: a phase of %g gives %g at %d", Name(), bad, x, i)
				}
			}
		}
	})
}

func TestScanFindsSignsAndSuspects(t *testing.T) {
	const radius = 0.25
	eachSet(func() {
		for j := range scanCells {
			for _, v := range []float32{-1, -radius, 0, radius, 1, float32(math.NaN())} {
				y, m := new(ScanSamples), new(ScanMidpoints)
				for i := range y {
					y[i], m[i+1] = 1, 1
				}
				var negative, unsure uint64
				if v < 0 {
					negative = 1 << j
				}
				if v*v != 1 {
					unsure = 1 << j
				}
				var first, second Masks
				y[j] = v
				Scan(&first, y, m, radius, 0, 100)
				y[j], m[j+1] = 1, v
				Scan(&second, y, m, 0, radius, 100)
				if first != (Masks{NegY: negative, HiddenY: unsure}) || second != (Masks{NegM: negative, Suspect: unsure}) {
					t.Fatalf("%s: %g in cell %d gives %x and %x", Name(), v, j, first, second)
				}
			}
		}
	})
}
