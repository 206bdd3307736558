package kernel

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// singles returns a slice at any alignment, whose edge values are those of single precision.
func (in inputs) singles(n int) []float32 {
	skip := in.random.IntN(vecFloats)
	f := make([]float32, n+skip)[skip:]
	for i := range f {
		if f[i] = float32(in.float()); in.random.Float64() < in.edgeRate/4 {
			f[i] *= []float32{0x1p-70, 0x1p-130, 0x1p120}[in.random.IntN(3)]
		}
	}
	return f
}

// agreeSingles is agree for an output of n numbers in single precision.
func (in inputs) agreeSingles(n int, run func(dst []float32)) {
	before := in.singles(n + 2*vecFloats)
	in.agree(n/vecFloats+3, func(wide []Vec) {
		all := append([]float32(nil), before...)
		run(all[vecFloats:][:n:n])
		for i, x := range all {
			Floats(wide)[i] = float64(x)
		}
	})
}

func TestHornerPairsTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		n, places, terms := in.count(40), int32(in.size("places", 1, 50)), in.size("terms", 1, 9)
		at, points, coef := make([][2]int32, n), make([]Point, n), in.vecs(2*terms+5)
		for i := range n {
			at[i], points[i] = [2]int32{in.random.Int32N(places), in.random.Int32N(places)}, Point{in.float(), in.random.Int32N(6), 1 + in.random.Int32N(int32(terms)), in.random.Int32() - 1<<30}
		}
		in.agree(int(places), func(dst []Vec) { HornerPairs(dst, at, points, coef) })
	})
}

func TestGatherToTilesTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		tiles, width, offset, src := in.size("tiles", 1, 4), in.size("width", 1, 20), in.size("offset", 0, 3), in.vecs(9)
		at := make([]int32, tiles*width)
		for i := range at {
			at[i] = in.random.Int32N(int32(len(src)))
		}
		size := offset + width + 1
		gatherToTiles := func(dst []Vec) { GatherToTiles(slices.Collect(slices.Chunk(dst, size)), offset, src, at, width) }
		in.agree(tiles*size, gatherToTiles)
		in.agree(tiles*size, func(dst []Vec) { // on cache lines, where it streams
			aligned := AllocVecs(len(dst))
			copy(aligned, dst)
			gatherToTiles(aligned)
			copy(dst, aligned)
		})
	})
}

func TestSingleCopyTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		n, step := in.size("strips", 1, 9), in.size("step", 1, 3)
		narrow, wide, spare := in.singles(n*step*vecFloats), in.vecs(n*step), in.singles(n*vecFloats)
		in.agree(n, func(dst []Vec) { Widen(dst, spare, narrow, step) })
		in.agree(n, func(dst []Vec) { Narrow(dst, spare, wide, step) })
		in.agreeSingles(n*vecFloats, func(dst []float32) { Widen(AllocVecs(n), dst, narrow, step) })
		in.agreeSingles(n*vecFloats, func(dst []float32) { Narrow(AllocVecs(n), dst, wide, step) })

		at := make([]int32, in.count(40))
		for i := range at {
			at[i] = in.random.Int32N(int32(len(wide)))
		}
		z := in.complexes(len(at))
		in.agreeSingles(len(at)*vecFloats, func(dst []float32) { GatherMulSingle(dst, wide, at, z) })
	})
}

func TestSingleFilterTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		n := in.size("segments", 1, 3)*scanCells + Lanes
		y, short := in.singles(n+ShortTaps-1), (*ShortFilter)(in.singles(ShortTaps))
		in.agreeSingles(n, func(dst []float32) { Convolve(dst, y, short) })

		samples, midpoints, radii, suspicionWeight := (*ScanSamples)(y), (*ScanMidpoints)(in.singles(scanCells+2)), in.singles(2), 2+4*in.random.Float32()
		var want Masks
		scanPortable(&want, samples, midpoints, radii[0], radii[1], suspicionWeight)
		eachSet(func() {
			got := Masks{1, 2, 3, 4}
			if Scan(&got, samples, midpoints, radii[0], radii[1], suspicionWeight); got != want {
				in.Fatalf("%s: %x, and %x in the twin", Name(), got, want)
			}
		})
	})
}

// In these cases the sum, as a double, lies halfway between two singles.
func TestFMASingleRoundsOnce(t *testing.T) {
	random, wrong := rand.New(rand.NewPCG(3, 4)), 0
	for range 2000 {
		scale := []float32{1, -1, 0x1p-126}[random.IntN(3)]
		small := float32(1+random.IntN(200)) * 0x1p-23
		a, b, c := (1+small)*0x1p-12*scale, (1-small)*0x1p-12*float32(1-2*random.IntN(2)), scale*(1+random.Float32())
		exact := new(big.Float).SetPrec(400).SetFloat64(float64(a) * float64(b))
		want, _ := exact.Add(exact, big.NewFloat(float64(c))).Float32()
		if got := fmaSingle(a, b, c); got != want {
			t.Fatalf("%x·%x + %x is %x, not %x", a, b, c, want, got)
		}
		if float32(float64(a)*float64(b)+float64(c)) != want {
			wrong++
		}
	}
	if wrong == 0 {
		t.Error("no case would have been rounded twice")
	}
}

func TestSingleFiltersAreTheirSums(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var (
		short ShortFilter
		long  PlaceFilter
		y     [scanCells + Lanes + ShortTaps]float32
	)
	for i := range y {
		y[i], short[i%ShortTaps] = random.Float32(), random.Float32()
	}
	for i := range PlaceTaps * Lanes {
		long[i/Lanes][i%Lanes] = random.Float32()
	}
	check := func(got float32, roundings, taps int, term func(k int) (w, y float32)) {
		var want float64
		for k := range taps {
			w, y := term(k)
			want += float64(w) * float64(y)
		}
		if !(math.Abs(float64(got)-want) <= float64(roundings)*SingleUnit*want) {
			t.Errorf("%s: a sum of %d terms is %g, want %g", Name(), taps, got, want)
		}
	}
	eachSet(func() {
		sums, places := make([]float32, scanCells+Lanes), make([]Places, 1)
		Convolve(sums, y[:], &short)
		for i, sum := range sums {
			check(sum, ShortTaps, ShortTaps, func(k int) (w, _ float32) { return short[k], y[i+k] })
		}
		inLanes, symmetric := AllocFloat32x16(len(y)), short
		for i := range y {
			inLanes[i][5], symmetric[i%ShortTaps] = y[i], short[min(i%ShortTaps, ShortTaps-1-i%ShortTaps)]
		}
		laneSums := AllocFloat32x16(2 * LanewiseTile)
		ConvolveLanewise(laneSums, inLanes, &short)
		for i, sum := range laneSums {
			check(sum[5], ShortTaps/2+1, ShortTaps, func(k int) (w, _ float32) { return symmetric[k], y[i+k] })
		}
		Interpolate(places, inLanes, []int32{SingleLanes + 5}, &long)
		for j, sum := range places[0] {
			check(sum, PlaceRoundings, PlaceTaps, func(k int) (w, _ float32) { return long[k][j], y[1+k] })
		}
	})
}
