package kernel

import (
	"slices"
	"testing"
)

func panics(f func()) (did bool) {
	defer func() { did = recover() != nil }()
	f()
	return false
}

// Each call fits exactly when d is 0, and misses by one when d is 1. The slices
// have spare capacity, so only the kernel's own check can refuse them.
func TestLengthsAreChecked(t *testing.T) {
	v := func(n int) []Vec { return AllocVecs(n + 9)[:n] }
	f := func(n int) []float64 { return Alloc(n + 99)[:n] }
	s := func(n int) []float32 { return make([]float32, n, n+99) }
	z := func(n int) []complex128 { return make([]complex128, n, n+9) }
	b := func(n int) []Float32x16 { return AllocFloat32x16(n + 9)[:n] }
	scanLanewise := func(cells, samples, midpoints int) {
		ScanLanewise(new(LaneChanges), make([]uint16, cells), b(samples), b(midpoints), new(LaneRadii), 0, new(PrefetchList))
	}
	lanes, coef, one := new([Lanes]float64), new([4]Vec), Point{Terms: 1}
	calls := map[string]func(d int){
		"MatMul c":         func(d int) { MatMul(f(36-d), 20, f(6), 3, 1, v(3), 2) },
		"MatMul a":         func(d int) { MatMulAdd(f(36), 20, f(6-d), 3, 1, v(3), 2) },
		"MatMul step":      func(d int) { MatMul(f(36), 20, f(6), -d, 1, v(3), 2) },
		"Horner":           func(d int) { Horner(v(3-d), v(2), f(3)) },
		"AddWaves high":    func(d int) { AddWaves(v(2), []Wave{{Index: int64(1 + d)}, {}, {}, {}}, lanes) },
		"AddWaves low":     func(d int) { AddWaves(v(2), []Wave{{Index: int64(-d)}}, lanes) },
		"AddWaves empty":   func(d int) { AddWaves(v(1-d), []Wave{{}}, lanes) },
		"FoldWaves own":    func(d int) { FoldWaves(v(2), []FoldedWave{{}, {Wave: Wave{Index: int64(1 + d)}}, {}, {}}, lanes, coef) },
		"FoldWaves mirror": func(d int) { FoldWaves(v(2), []FoldedWave{{Mirror: int64(-d)}}, lanes, coef) },
		"Gaussians high":   func(d int) { AddGaussians(v(2), []Gaussian{{}, {}, {}, {Index: int64(1 + d)}}, lanes, lanes, lanes) },
		"Gaussians low":    func(d int) { AddGaussians(v(2), []Gaussian{{Index: int64(-d)}}, lanes, lanes, lanes) },
		"Mul a":            func(d int) { Mul(v(2), v(2-d), v(2)) },
		"Mul b":            func(d int) { Mul(v(2), v(2), v(2-d)) },
		"MulReal a":        func(d int) { MulReal(f(16), f(16-d), f(16)) },
		"MulReal b":        func(d int) { MulReal(f(16), f(16), f(16-d)) },
		"GatherMul dst":    func(d int) { GatherMul(v(4-d), 3, v(1), []int32{0, 0}, z(2), nil) },
		"GatherMul z":      func(d int) { GatherMul(v(2), 1, v(1), []int32{0, 0}, z(2-d), nil) },
		"GatherMul high":   func(d int) { GatherMul(v(1), 1, v(2), []int32{int32(1 + d)}, z(1), &coef[0]) },
		"GatherMul low":    func(d int) { GatherMul(v(1), 1, v(2), []int32{int32(-d)}, z(1), nil) },
		"Fold input":       func(d int) { Fold(v(1), make([][2]int32, 2), v(2), v(2), v(2), v(2-d), coef) },
		"Fold high":        func(d int) { Fold(v(2), [][2]int32{{0, int32(1 + d)}}, v(1), v(1), v(1), v(1), coef) },
		"Fold low":         func(d int) { Fold(v(2), [][2]int32{{int32(-d), 1}}, v(1), v(1), v(1), v(1), coef) },
		"DotAndPeak y":     func(d int) { DotAndPeak(f(32-d), f(32)) },
		"DotAndPeak w":     func(d int) { DotAndPeak(f(32), f(32-d)) },
		"Pairs points":     func(d int) { HornerPairs(v(1), make([][2]int32, 2), []Point{one, one}[:2-d], v(2)) },
		"Pairs terms":      func(d int) { HornerPairs(v(1), make([][2]int32, 1), []Point{{Terms: 2}}, v(4-d)) },
		"Pairs no term": func(d int) {
			HornerPairs(v(1), make([][2]int32, 1), []Point{{First: 1, Terms: int32(1 - d)}}, v(4))
		},
		"Pairs high": func(d int) { HornerPairs(v(2), [][2]int32{{0, int32(1 + d)}}, []Point{one}, v(2)) },
		"Pairs low":  func(d int) { HornerPairs(v(2), [][2]int32{{int32(-d), 1}}, []Point{one}, v(2)) },
		"Pairs first": func(d int) {
			HornerPairs(v(1), make([][2]int32, 1), []Point{{First: int32(1 + d), Terms: 2}}, v(5))
		},
		"Pairs negative": func(d int) {
			HornerPairs(v(1), make([][2]int32, 1), []Point{{First: int32(-d), Terms: 2}}, v(5))
		},
		"GatherToTiles tile":   func(d int) { GatherToTiles([][]Vec{v(3), v(3 - d)}, 1, v(1), make([]int32, 4), 2) },
		"GatherToTiles offset": func(d int) { GatherToTiles([][]Vec{v(3)}, -d, v(1), make([]int32, 2), 2) },
		"GatherToTiles table":  func(d int) { GatherToTiles([][]Vec{v(2), v(2)}, 0, v(1), make([]int32, 4)[:4-d], 2) },
		"GatherToTiles high":   func(d int) { GatherToTiles([][]Vec{v(1)}, 0, v(2), []int32{int32(1 + d)}, 1) },
		"GatherToTiles low":    func(d int) { GatherToTiles([][]Vec{v(1)}, 0, v(2), []int32{int32(-d)}, 1) },
		"Transpose dst":        func(d int) { Transpose(b(32-d), b(40), 3) },
		"Transpose src":        func(d int) { Transpose(b(32), b(19-d), 3) },
		"DotAndPeakLanewise y": func(d int) { DotAndPeakLanewise(new([SingleLanes]float64), new(Float32x16), b(4-d), f(4)) },
		"DotAndPeakLanewise w": func(d int) { DotAndPeakLanewise(new([SingleLanes]float64), new(Float32x16), b(4), f(4-d)) },
		"ConvolveLanewise dst": func(d int) { ConvolveLanewise(b(8-d), b(31), new(ShortFilter)) },
		"ConvolveLanewise y":   func(d int) { ConvolveLanewise(b(8), b(31-d), new(ShortFilter)) },
		"ScanLanewise cells":   func(d int) { scanLanewise(8-d, 9, 10) },
		"ScanLanewise most":    func(d int) { scanLanewise(LanewiseCells+d*LanewiseTile, 200, 200) },
		"ScanLanewise y":       func(d int) { scanLanewise(8, 9-d, 10) },
		"ScanLanewise m":       func(d int) { scanLanewise(8, 9, 10-d) },
		"GatherMulSingle dst":  func(d int) { GatherMulSingle(s(32-d), v(1), []int32{0, 0}, z(2)) },
		"GatherMulSingle z":    func(d int) { GatherMulSingle(s(32), v(1), []int32{0, 0}, z(2-d)) },
		"GatherMulSingle at":   func(d int) { GatherMulSingle(s(16), v(2), []int32{int32(1 + d)}, z(1)) },
		"Widen singles":        func(d int) { Widen(v(2), s(32-d), s(64), 3) },
		"Widen src":            func(d int) { Widen(v(2), s(32), s(64-d), 3) },
		"Narrow singles":       func(d int) { Narrow(v(2), s(32-d), v(4), 3) },
		"Narrow src":           func(d int) { Narrow(v(2), s(32), v(4-d), 3) },
		"Convolve dst":         func(d int) { Convolve(s(72-d), s(95), new(ShortFilter)) },
		"Convolve y":           func(d int) { Convolve(s(72), s(95-d), new(ShortFilter)) },
		"Interpolate dst":      func(d int) { Interpolate(make([]Places, 2)[:2-d], b(40), []int32{0, 0}, new(PlaceFilter)) },
		"Interpolate high":     func(d int) { Interpolate(make([]Places, 1), b(41), []int32{int32(31 + d)}, new(PlaceFilter)) },
		"Interpolate low":      func(d int) { Interpolate(make([]Places, 1), b(41), []int32{int32(-d)}, new(PlaceFilter)) },
		"Sweep radix":          func(d int) { (&Sweep{10 + d, 1, 1}).Run(Forward, v(110), z(10)) },
		"Sweep data":           func(d int) { (&Sweep{4, 2, 1}).Run(Plain, v(16-d), nil) },
		"Sweep twiddles":       func(d int) { (&Sweep{4, 4, 2}).Run(Backward, v(16), z(6-d)) },
		"Sweep repeat":         func(d int) { (&Sweep{4, 4, 2 + d}).Run(Forward, v(16), z(6)) },
		"Sandwich w":           func(d int) { (&Sweep{4, 1, 1}).Run(Sandwich, v(8), z(8-d)) },
		"Sandwich stride":      func(d int) { (&Sweep{4, 1 + d, 1}).Run(Sandwich, v(8), z(8)) },
		"OddSweep half":        func(d int) { OddSweep(v(7-2*d), 3-d, 1, z(9), v(7)) },
		"OddSweep data":        func(d int) { OddSweep(v(14-d), 3, 2, z(9), v(7)) },
		"OddSweep roots":       func(d int) { OddSweep(v(7), 3, 1, z(9-d), v(7)) },
		"OddSweep spare":       func(d int) { OddSweep(v(7), 3, 1, z(9), v(7-d)) },
		"SumDiff sum":          func(d int) { SumDiff(v(3-d), v(3), 2, v(4), v(4), 3, 2) },
		"SumDiff diff":         func(d int) { SumDiff(v(3), v(3-d), 2, v(4), v(4), 3, 2) },
		"SumDiff a":            func(d int) { SumDiff(v(3), v(3), 2, v(4-d), v(4), 3, 2) },
		"SumDiff b":            func(d int) { SumDiff(v(3), v(3), 2, v(4), v(4-d), 3, 2) },
		"Move dst":             func(d int) { Move(v(3-d), 2, v(4), 3, 2) },
		"Move src":             func(d int) { Move(v(3), 2, v(4-d), 3, 2) },
		"Rotate":               func(d int) { Rotate(v(6-d), z(2), 3) },
		"SumInto":              func(d int) { SumInto(&coef[0], v(1-d)) },
		"AddToEach":            func(d int) { AddToEach(v(1-d), &coef[0]) },
	}
	eachSet(func() {
		for name, call := range calls {
			if fits, misses := panics(func() { call(0) }), panics(func() { call(1) }); fits || !misses {
				t.Errorf("%s, %s: panics when it fits: %t, and when it does not: %t", Name(), name, fits, misses)
			}
		}
	})
}

// All versions share the code that cuts long work into several calls, so
// comparing twins cannot check it. Here it must equal one butterfly at a time.
func TestLongSweeps(t *testing.T) {
	for _, c := range []struct {
		form  Form
		sweep Sweep
		spans int
	}{
		{Plain, Sweep{2, batch + 3, 1}, 2},
		{Forward, Sweep{3, 3 * 1500, 3}, 2},
		{Backward, Sweep{3, 2 * (batch + 1), batch + 1}, 1},
		{Sandwich, Sweep{2, 1, 1}, batch + 1},
	} {
		s, span := c.sweep, c.sweep.Radix*c.sweep.Stride
		got := randomVecs(c.spans * span)
		want, w := slices.Clone(got), make([]complex128, len(got))
		for i := range w {
			w[i] = got[i].at(0)
		}
		s.Run(c.form, got, w)
		s.sweepPortable(c.form, want, w, s.Repeat, s.Stride/s.Repeat, c.spans)
		if !slices.Equal(got, want) {
			t.Errorf("%+v differs when it is cut up", c)
		}
	}
}

func TestLongStridedWork(t *testing.T) {
	const n = batch + 5
	src, sums, moved := randomVecs(2*n), AllocVecs(2*n), AllocVecs(n)
	rotated, w := slices.Clone(src), make([]complex128, n)
	for i := range w {
		w[i] = src[i].at(1)
	}
	SumDiff(sums, sums[1:], 2, src, src[n:], 1, n)
	Move(moved, 1, src, 2, n)
	Rotate(rotated, w, 2)
	for i := range n {
		a, b := src[i].at(0), src[n+i].at(0)
		if sums[2*i].at(0) != a+b || sums[2*i+1].at(0) != a-b || moved[i] != src[2*i] || rotated[2*i+1].at(0) != Product(src[2*i+1].at(0), w[i]) {
			t.Fatalf("element %d is wrong", i)
		}
	}
}

// Long work must equal the same work asked for one item at a time.
func TestLongWorkIsItsItems(t *testing.T) {
	const n, depth = batch + 5, 70
	v := randomVecs(n + 4)
	x, coef := Floats(v), (*[4]Vec)(v)
	at, pairs, z := make([]int32, n), make([][2]int32, n), make([]complex128, n)
	waves, terms := make([]Wave, n), make([]Gaussian, n)
	folded, points := make([]FoldedWave, n), make([]Point, n)
	for i := range int32(n) {
		folded[i], points[i] = FoldedWave{Wave{x[i], 0, 1, int64(i)}, int64(n + i), 1i}, Point{X: x[i], First: i, Terms: 2}
		at[i], pairs[i], z[i] = n-i, [2]int32{i, 2*n - 1 - i}, v[i].at(0)
		waves[i], terms[i] = Wave{x[i], 0, 1, int64(i)}, Gaussian{float64(i), 1, int64(i)}
	}
	for name, run := range map[string]func(dst []Vec, lo, hi int){
		"MatMul":      func(dst []Vec, lo, hi int) { MatMulAdd(Floats(dst[2*lo:]), 32, x[3*lo:], 3, 1, v[:depth], hi-lo) },
		"Horner":      func(dst []Vec, lo, hi int) { Horner(dst[lo:], v[:3], x[lo:hi]) },
		"Mul":         func(dst []Vec, lo, hi int) { Mul(dst[lo:hi], v[lo:], v[lo+1:]) },
		"MulReal":     func(dst []Vec, lo, hi int) { MulReal(Floats(dst)[3*lo:3*hi], x[3*lo:], x[3*lo+1:]) },
		"GatherMul":   func(dst []Vec, lo, hi int) { GatherMul(dst[2*lo:], 2, v, at[lo:hi], z[lo:], &v[0]) },
		"Fold":        func(dst []Vec, lo, hi int) { Fold(dst, pairs[lo:hi], v[lo:], v[lo+1:], v[lo+2:], v[lo+3:], coef) },
		"Waves":       func(dst []Vec, lo, hi int) { AddWaves(dst, waves[lo:hi], &v[0].Re) },
		"FoldWaves":   func(dst []Vec, lo, hi int) { FoldWaves(dst, folded[lo:hi], &v[0].Re, coef) },
		"HornerPairs": func(dst []Vec, lo, hi int) { HornerPairs(dst, pairs[lo:hi], points[lo:], v) },
		"GatherToTiles": func(dst []Vec, lo, hi int) {
			GatherToTiles(slices.Collect(slices.Chunk(dst[lo:hi], 1)), 0, v, at[lo:], 1)
		},
		"Gaussians": func(dst []Vec, lo, hi int) {
			AddGaussians(dst, terms[lo:hi], &v[0].Re, new([Lanes]float64), &[Lanes]float64{0.01})
		},
	} {
		got, want := AllocVecs(2*n), AllocVecs(2*n)
		run(got, 0, n)
		for i := range n {
			run(want, i, i+1)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s differs when it is cut up", name)
		}
	}
}
