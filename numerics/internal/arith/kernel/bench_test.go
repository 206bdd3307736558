package kernel

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomVecs(n int) []Vec {
	v, random := AllocVecs(n), rand.New(rand.NewPCG(1, 1))
	for i := range Floats(v) {
		Floats(v)[i] = random.Float64() - 0.5
	}
	return v
}

func randomSingles(n int) []float32 {
	y := make([]float32, n)
	for i, x := range Floats(randomVecs(n))[:n] {
		y[i] = float32(x)
	}
	return y
}

func randomFilter() *PlaceFilter {
	var filter PlaceFilter
	for i, x := range randomSingles(PlaceTaps * Lanes) {
		filter[i/Lanes][i%Lanes] = x
	}
	return &filter
}

// measure reports the time of run for each of its items.
func measure(b *testing.B, name string, items int, run func()) {
	b.Helper()
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			run()
		}
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*items), "ns/item")
		b.ReportMetric(float64(items), "items")
	})
}

// An item is one entry of a times one Vec.
func BenchmarkMatMul(b *testing.B) {
	const depth = 32
	a, v, c := Floats(randomVecs(256)), randomVecs(depth), Alloc(128*vecFloats)
	for _, rows := range []int{1, 4, 8, 128} {
		measure(b, fmt.Sprint("rows=", rows), rows*depth, func() { MatMul(c, vecFloats, a, depth, 1, v, rows) })
	}
}

func BenchmarkSums(b *testing.B) {
	const n = 512
	v, dst := randomVecs(n), AllocVecs(n)
	x := Floats(v)
	for _, places := range []int64{1, 100} {
		waves, terms := make([]Wave, n), make([]Gaussian, n)
		for i := range int64(n) {
			waves[i], terms[i] = Wave{x[i], 0, 1, i % places}, Gaussian{float64(i), 1, i % places}
		}
		decay := [Lanes]float64{1, 1, 1, 1}
		measure(b, fmt.Sprint("AddWaves/places=", places), n, func() { AddWaves(dst, waves, &v[0].Re) })
		folded := make([]FoldedWave, n)
		for i, w := range waves {
			folded[i] = FoldedWave{w, places + w.Index, 1i}
		}
		measure(b, fmt.Sprint("FoldWaves/places=", places), n, func() { FoldWaves(dst, folded, &v[0].Re, (*[4]Vec)(v)) })
		measure(b, fmt.Sprint("AddGaussians/places=", places), n, func() { AddGaussians(dst, terms, &v[0].Re, &v[0].Im, &decay) })
	}
	measure(b, "Horner/terms=12", 128, func() { Horner(dst, v[:12], x[:128]) })
	measure(b, "Mul", 64, func() { Mul(dst[:64], v, v[64:]) })
	measure(b, "MulReal", 1024, func() { MulReal(Floats(dst[:64]), x, x[1024:]) })
	measure(b, "DotAndPeak", 1024, func() { DotAndPeak(x[:1024], x[1024:]) })
	var masks Masks
	y, sums := randomSingles(256), make([]float32, 136)
	measure(b, "Scan", scanCells, func() { Scan(&masks, (*ScanSamples)(y), (*ScanMidpoints)(y[79:]), 1e-9, 1e-3, 4) })
	measure(b, "Convolve", 128, func() { Convolve(sums, y, (*ShortFilter)(y)) })
}

// An item is one Vec written.
func BenchmarkSingle(b *testing.B) {
	const n = 64
	src, dst, singles, y := randomVecs(n), AllocVecs(n), make([]float32, n*vecFloats), randomSingles(n*vecFloats)
	at, _ := randomPlaces(n)
	z := make([]complex128, n)
	measure(b, "GatherMulSingle", n, func() { GatherMulSingle(singles, src, at, z) })
	measure(b, "Widen", n, func() { Widen(dst, singles, y, 1) })
	measure(b, "Narrow", n, func() { Narrow(dst, singles, src, 1) })
	measure(b, "GatherToTiles", n, func() { GatherToTiles([][]Vec{dst[:n/2], dst[n/2:]}, 0, src, at, n/2) })
}

// An item is one Float32x16, or one Places of Interpolate.
func BenchmarkLanewise(b *testing.B) {
	const n = 32
	y, dst, w, filter := AsFloat32x16(randomSingles(2*n*SingleLanes)), AllocFloat32x16(n), Floats(randomVecs(n)), randomFilter()
	short := (*ShortFilter)(randomSingles(ShortTaps))
	var (
		dots     [SingleLanes]float64
		changes  LaneChanges
		suspects [n]uint16
		ahead    PrefetchList
		places   [SingleLanes]Places
	)
	ahead.Set(0, y, 0, len(ahead)/2)
	measure(b, "Transpose", n, func() { Transpose(dst, y, SingleLanes) })
	measure(b, "DotAndPeakLanewise", n, func() { DotAndPeakLanewise(&dots, &dst[0], y[:n], w) })
	measure(b, "ConvolveLanewise", n, func() { ConvolveLanewise(dst, y, short) })
	measure(b, "ScanLanewise", n, func() { ScanLanewise(&changes, suspects[:], y, y[n/2:], new(LaneRadii), 4, &ahead) })
	at, _ := randomPlaces(SingleLanes)
	measure(b, "Interpolate", len(at), func() { Interpolate(places[:], y, at, filter) })
}

// An item is one Vec written.
func BenchmarkHornerPairs(b *testing.B) {
	const n, terms = 32, 12
	coef, dst, points := randomVecs(2*terms), AllocVecs(n), slices.Repeat([]Point{{Terms: terms}}, n/2)
	_, pairs := randomPlaces(n)
	measure(b, fmt.Sprint("terms=", terms), n, func() { HornerPairs(dst, pairs, points, coef) })
}

// randomPlaces returns a permutation of n places, singly and in pairs.
func randomPlaces(n int) (at []int32, pairs [][2]int32) {
	at, pairs = make([]int32, n), make([][2]int32, n/2)
	for i, p := range rand.New(rand.NewPCG(2, 2)).Perm(n) {
		at[i], pairs[i/2][i%2] = int32(p), int32(p)
	}
	return at, pairs
}

// An item is one Vec written.
func BenchmarkScatter(b *testing.B) {
	for _, n := range []int{1000, 50000, 400000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			far, near, z := randomVecs(n), randomVecs(n), slices.Repeat([]complex128{1}, n)
			at, pairs := randomPlaces(n)
			in := randomVecs(260)
			measure(b, "GatherMul", n, func() { GatherMul(near, 1, far, at, z, &in[0]) })
			measure(b, "Fold", n, func() {
				for i := 0; i < len(pairs); i += 64 {
					Fold(far, pairs[i:min(i+64, len(pairs))], in, in[64:], in[128:], in[192:], (*[4]Vec)(in[256:]))
				}
			})
		})
	}
}

// An item is one Vec read. Zeros keep repeated passes finite.
func BenchmarkStrided(b *testing.B) {
	const n = 64
	x, y, w := AllocVecs(2*n), AllocVecs(2*n), make([]complex128, n/4)
	measure(b, "SumDiff", 2*n, func() { SumDiff(x, x[n:], 1, y, y[1:], 2, n) })
	measure(b, "Move", n, func() { Move(x, 1, y, 2, n) })
	measure(b, "Rotate", n, func() { Rotate(x[:n], w, 4) })
	measure(b, "SumInto", n, func() { SumInto(&y[0], x[:n]) })
	measure(b, "AddToEach", n, func() { AddToEach(x[:n], &y[0]) })
}

// An item is one Vec in the first-level cache. Zeros keep repeated passes finite.
func BenchmarkSweep(b *testing.B) {
	data, w := AllocVecs(256), make([]complex128, 1<<12)
	for form, name := range []string{"Plain", "Forward", "Backward", "HalfForward", "HalfBackward", "Sandwich"} {
		for radix := range MaxRadix + 1 {
			if !Form(form).Offers(radix) {
				continue
			}
			s := Sweep{radix, 15, 1}
			if Form(form) == Sandwich {
				s.Stride = 1
			}
			n := len(data) - len(data)%(radix*s.Stride)
			measure(b, fmt.Sprint(name, "/", radix), n, func() { s.Run(Form(form), data[:n], w) })
		}
	}
	scratch := AllocVecs(128)
	for _, n := range []int{17, 19, 23, 31, 47, 61, 83} {
		measure(b, fmt.Sprint("Odd/", n), 3*n, func() { OddSweep(data[:3*n], n/2, 3, w, scratch) })
	}
}
