package kernel

import (
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	// Fixed defaults, which the command line may still override.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// eachSet runs f once under every version that this machine can run.
func eachSet(f func()) {
	defer func() { active = bestSet() }()
	for active = portable; active <= bestSet(); active++ {
		f()
	}
}

var edges = []float64{
	0, 1, 0.5, 0.25, 1.5, 1 - unit, 1 + 2*unit, 0x1p45, 0x1p52, 0x1p-500, 0x1p-1022,
	math.SmallestNonzeroFloat64, math.MaxFloat64, math.Inf(1), math.NaN(),
}

// inputs makes arrays in which edge values are absent, rare or common.
type inputs struct {
	*rapid.T
	random   *rand.Rand
	edgeRate float64
}

func (in inputs) size(name string, lo, hi int) int { return rapid.IntRange(lo, hi).Draw(in.T, name) }

// count is a short length, or now and then one that needs several assembly calls.
func (in inputs) count(hi int) int {
	if in.random.IntN(25) == 0 {
		return batch + in.size("excess", -1, 20)
	}
	return in.size("count", 0, hi)
}

func (in inputs) float() float64 {
	if in.random.Float64() < in.edgeRate {
		return math.Copysign(edges[in.random.IntN(len(edges))], in.random.Float64()-0.5)
	}
	return math.Ldexp(in.random.Float64()-0.5, in.random.IntN(8))
}

// floats returns a slice at any alignment.
func (in inputs) floats(n int) []float64 {
	skip := in.random.IntN(2) * in.random.IntN(Lanes)
	f := Alloc(n + skip)[skip:]
	for i := range f {
		f[i] = in.float()
	}
	return f
}

func (in inputs) lanes() *[Lanes]float64 { return (*[Lanes]float64)(in.floats(Lanes)) }

func (in inputs) vecs(n int) []Vec { return Vecs(in.floats(n * vecFloats)) }

func (in inputs) complexes(n int) []complex128 {
	z := make([]complex128, n)
	for i := range z {
		z[i] = complex(in.float(), in.float())
	}
	return z
}

// agree runs a kernel under every version on an output of n Vecs between two
// guards, and demands the same numbers everywhere.
func (in inputs) agree(n int, run func(dst []Vec)) {
	all := in.vecs(n + 2)
	before := slices.Clone(all)
	var want []float64
	eachSet(func() {
		copy(all, before)
		run(all[1 : n+1 : n+1])
		if active == portable {
			want = slices.Clone(Floats(all))
		}
		for i, got := range Floats(all) {
			if got != want[i] && (!math.IsNaN(got) || !math.IsNaN(want[i])) {
				in.Fatalf("%s: float %d is %x, and %x in the twin", Name(), i-vecFloats, got, want[i])
			}
		}
	})
}

func checkTwins(t *testing.T, property func(in inputs)) {
	t.Helper()
	if bestSet() == portable {
		t.Skip("there is no assembly to compare")
	}
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		property(inputs{t, random, rapid.SampledFrom([]float64{0, 0.003, 0.3}).Draw(t, "edge rate")})
	})
}

func TestMatMulTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		rows, depth, ldc := in.count(30), in.size("depth", 0, 70), in.size("ldc", 16, 32)
		rowStep, colStep := in.size("rowStep", 0, 40), in.size("colStep", 0, 40)
		a, b := in.floats(rows*rowStep+depth*colStep+1), in.vecs(depth)
		in.agree(2*rows, func(c []Vec) { MatMul(Floats(c), ldc, a, rowStep, colStep, b, rows) })
		in.agree(2*rows, func(c []Vec) { MatMulAdd(Floats(c), ldc, a, rowStep, colStep, b, rows) })
	})
}

func TestHornerTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		x, coef := in.floats(in.count(30)), in.vecs(in.size("terms", 0, 12))
		in.agree(len(x), func(dst []Vec) { Horner(dst, coef, x) })
	})
}

func TestWaveTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		n, places := in.count(20), in.size("places", 1, 12)
		waves, terms := make([]Wave, n), make([]Gaussian, n)
		for i := range n {
			index := in.random.Int64N(int64(places))
			waves[i] = Wave{in.float(), in.float() * unit, in.float(), index}
			terms[i] = Gaussian{math.Abs(in.float()), in.float(), index}
		}
		hi, lo, decay := in.lanes(), in.lanes(), in.lanes()
		for l := range Lanes {
			lo[l], decay[l] = lo[l]*unit, math.Abs(decay[l])
		}
		in.agree(places, func(dst []Vec) { AddWaves(dst, waves, hi) })
		folded, coef := make([]FoldedWave, n), (*[4]Vec)(in.vecs(4))
		for i, z := range in.complexes(n) {
			folded[i] = FoldedWave{waves[i], in.random.Int64N(int64(places)), z}
		}
		in.agree(places, func(dst []Vec) { FoldWaves(dst, folded, hi, coef) })
		in.agree(places, func(dst []Vec) { AddGaussians(dst, terms, hi, lo, decay) })
	})
}

func TestProductTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		n, short := in.count(20), in.size("short", 0, 15)
		a, b := in.vecs(n+1), in.vecs(n+1)
		in.agree(n, func(dst []Vec) { Mul(dst, a, b) })
		in.agree(n, func(dst []Vec) { Mul(dst, dst, b) })
		in.agree(n+1, func(dst []Vec) { MulReal(Floats(dst)[short:], Floats(a), Floats(b)) })
	})
}

func TestGatherMulAndFoldTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		n, places, step := in.count(40), int32(in.size("places", 1, 50)), in.size("step", 1, 3)
		at, pairs := make([]int32, n), make([][2]int32, n)
		for i := range n {
			at[i] = in.random.Int32N(places)
			pairs[i] = [2]int32{at[i], in.random.Int32N(places)}
		}
		src, z, coef, u := in.vecs(int(places)), in.complexes(n), (*[4]Vec)(in.vecs(4)), in.vecs(n+3)
		in.agree(n*step, func(dst []Vec) { GatherMul(dst, step, src, at, z, nil) })
		in.agree(n*step, func(dst []Vec) { GatherMul(dst, step, src, at, z, &coef[0]) })
		evens := make([]int32, n)
		for i := range evens {
			evens[i] = int32(2 * i)
		}
		in.agree(2*n+1, func(dst []Vec) { GatherMul(dst[1:], 2, dst, evens, z, nil) })
		in.agree(int(places), func(dst []Vec) { Fold(dst, pairs, u, u[1:], u[2:], u[3:], coef) })
	})
}

func TestDotAndPeakTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		n := in.size("rows", 0, 9) * vecFloats
		y, w := in.floats(n), in.floats(n)
		in.agree(1, func(dst []Vec) { dst[0].Re[0], dst[0].Re[1] = DotAndPeak(y, w) })
	})
}

func TestSweepTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		spans, groups, repeat := in.size("spans", 1, 2), in.size("groups", 1, 3), in.size("repeat", 1, 2)
		w := in.complexes(3 * MaxRadix)
		for form := range Sandwich + 1 {
			for radix := range MaxRadix + 1 {
				s := Sweep{radix, groups * repeat, repeat}
				if form == Sandwich {
					s = Sweep{radix, 1, 1}
				}
				if form.Offers(radix) {
					in.agree(spans*radix*s.Stride, func(data []Vec) { s.Run(form, data, w) })
				}
			}
		}
	})
}

func TestPrimeHelperTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		half, stride := in.size("half", 3, 20), in.size("stride", 1, 3)
		roots, scratch := in.complexes(half*half), in.vecs(2*half+1)
		in.agree((2*half+1)*stride, func(data []Vec) { OddSweep(data, half, stride, roots, scratch) })
		in.agree(half, func(x []Vec) { SumInto(&x[0], x[1:]) })
		in.agree(half, func(x []Vec) { AddToEach(x[1:], &x[0]) })

		n, step := 1+in.count(9), in.size("step", 1, 2)
		src, w := in.vecs(n*stride+1), in.complexes(n)
		in.agree(2*n*step, func(dst []Vec) { SumDiff(dst, dst[n*step:], step, src, src[1:], stride, n) })
		in.agree(n*step, func(dst []Vec) { Move(dst, step, src, stride, n) })
		in.agree(n*step, func(x []Vec) { Rotate(x, w, step) })
		in.agree(n*step, func(x []Vec) { Rotate(x, roots[:step], n) })
	})
}
