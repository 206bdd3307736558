package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func (in inputs) vectors(n int) []Float32x16 { return AsFloat32x16(in.singles(n * SingleLanes)) }

// moderate returns vectors with no number that ScanLanewise rules out.
func (in inputs) moderate(n int) []Float32x16 {
	numbers := in.singles(n * SingleLanes)
	for i, x := range numbers {
		if !(absSingle(x) <= 0x1p110) {
			numbers[i] = 0x1p110
		}
	}
	return AsFloat32x16(numbers)
}

func TestLanewiseTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		squares, step := in.size("squares", 1, 3), in.size("step", 0, 40)
		src := in.vectors((squares-1)*step + SingleLanes)
		in.agreeSingles(squares*SingleLanes*SingleLanes, func(dst []float32) { Transpose(AsFloat32x16(dst), src, step) })

		n := in.size("tiles", 1, 5) * LanewiseTile
		y, w, short := in.vectors(n+PlaceTaps), in.floats(n), (*ShortFilter)(in.singles(ShortTaps))
		in.agreeSingles(n*SingleLanes, func(dst []float32) { ConvolveLanewise(AsFloat32x16(dst), y, short) })
		before := in.moderate(1)[0]
		in.agree(2, func(dst []Vec) {
			peaks := before
			DotAndPeakLanewise((*[SingleLanes]float64)(Floats(dst)), &peaks, y[:n], w)
			for l, peak := range peaks {
				Floats(dst)[SingleLanes+l] = float64(peak)
			}
		})

		var long PlaceFilter
		for k := range long {
			long[k] = Places(in.singles(Lanes))
		}
		at := []int32{in.random.Int32N(int32(n+1) * SingleLanes), in.random.Int32N(int32(n+1) * SingleLanes)}
		in.agreeSingles(2*Lanes, func(dst []float32) {
			var places [2]Places
			Interpolate(places[:], y, at, &long)
			copy(dst, append(places[0][:], places[1][:]...))
		})
	})
}

func TestScanLanewiseTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		cells, suspicionWeight := in.size("tiles", 1, LanewiseCells/LanewiseTile)*LanewiseTile, 2+4*in.random.Float32()
		y, m, r := in.moderate(cells+1), in.moderate(cells+2), in.moderate(2)
		var results []LaneChanges
		var suspects [][]uint16
		eachSet(func() {
			var out LaneChanges
			flags := slices.Repeat([]uint16{0xabcd}, cells+2)
			ScanLanewise(&out, flags[1:][:cells], y, m, &LaneRadii{r[0], r[1]}, suspicionWeight, &PrefetchList{1, math.MaxInt32})
			results, suspects = append(results, out), append(suspects, flags)
			if out != results[0] || !slices.Equal(flags, suspects[0]) || flags[0] != 0xabcd || flags[cells+1] != 0xabcd {
				in.Fatalf("%s: %v with %x, and %v with %x in another version", Name(), out, flags, results[0], suspects[0])
			}
		})
	})
}

func randomFloat32x16(random *rand.Rand, n int) []Float32x16 {
	vectors := AllocFloat32x16(n)
	for i := range n * SingleLanes {
		vectors[i/SingleLanes][i%SingleLanes] = float32(random.NormFloat64())
	}
	return vectors
}

func TestTranspose(t *testing.T) {
	const step = 19
	src, dst := randomFloat32x16(rand.New(rand.NewPCG(1, 1)), step+SingleLanes), AllocFloat32x16(2*SingleLanes)
	Transpose(dst, src, step)
	for i := range SingleLanes {
		for j := range SingleLanes {
			if dst[j][i] != src[i][j] || dst[SingleLanes+j][i] != src[step+i][j] {
				t.Fatalf("number %d of Float32x16 %d is lost", j, i)
			}
		}
	}
}

// Each lane of a Float32x16 must give what the kernels of one sequence give.
func TestALaneIsASequence(t *testing.T) {
	const sampleRadius, midpointRadius, suspicionWeight = 0.01, 0.03, 6
	random := rand.New(rand.NewPCG(2, 3))
	y, m, w := randomFloat32x16(random, scanCells+2), randomFloat32x16(random, scanCells+2), Floats(randomVecs(scanCells/vecFloats))
	var (
		radii    LaneRadii
		out      LaneChanges
		suspects [scanCells]uint16
		dots     [SingleLanes]float64
		peaks    = Float32x16{100}
	)
	for l := range SingleLanes {
		radii.Sample[l], radii.Midpoint[l] = sampleRadius*float32(l), midpointRadius*float32(l)
	}
	ScanLanewise(&out, suspects[:], y, m, &radii, suspicionWeight, new(PrefetchList))
	DotAndPeakLanewise(&dots, &peaks, y[:scanCells], w)
	for l := range SingleLanes {
		var (
			samples   ScanSamples
			midpoints ScanMidpoints
			wide      [scanCells + 1]float64
			masks     Masks
		)
		for j := range samples {
			samples[j], wide[j], midpoints[j], midpoints[j+1] = y[j][l], float64(y[j][l]), m[j][l], m[j+1][l]
		}
		if dot, peak := DotAndPeak(wide[:scanCells], w); math.Abs(dot-dots[l]) > 1e-12 || float64(peaks[l]) != max(peak, float64(Float32x16{100}[l])) {
			t.Errorf("lane %d has the sum %v and the peak %v, not %v and %v", l, dots[l], peaks[l], dot, peak)
		}
		Scan(&masks, &samples, &midpoints, radii.Sample[l], radii.Midpoint[l], suspicionWeight)
		var count, halfCells int32
		for j := range int32(scanCells) {
			if want := masks.Suspect>>j&1 != 0 || absSingle(samples[j+1]) <= radii.Sample[l]; want != (suspects[j]>>l&1 != 0) {
				t.Errorf("lane %d, cell %d: the flag should be %t", l, j, want)
			}
			for half, sample := range samples[j:][:2] {
				if sample*midpoints[j+1] < 0 {
					count, halfCells = count+1, halfCells+2*j+int32(half)
				}
			}
		}
		if out.Count[l] != count || out.HalfCells[l] != halfCells {
			t.Errorf("lane %d has %d changes at %d, not %d at %d", l, out.Count[l], out.HalfCells[l], count, halfCells)
		}
	}
}

// A number that equals its radius has no certain sign, and the next one above it has.
func TestScanLanewiseAtTheRadius(t *testing.T) {
	eachSet(func() {
		for _, radius := range []float32{0, 0x1p-149, 0.25, 0x1p100} {
			for _, v := range []float32{radius, -radius, math.Nextafter32(radius, 2*radius+1), -math.Nextafter32(radius, 2*radius+1)} {
				const big = 0x1p110
				y, m := AllocFloat32x16(LanewiseTile+1), AllocFloat32x16(LanewiseTile+2)
				for j := range (LanewiseTile + 1) * 2 {
					y[j/2][j%2], m[j/2+1][j%2] = big, big
				}
				y[2][0], m[2][1] = v, v
				var suspects [LanewiseTile]uint16
				ScanLanewise(new(LaneChanges), suspects[:], y, m, &LaneRadii{Float32x16{radius}, Float32x16{0, radius}}, 1<<10, new(PrefetchList))
				if hidden := absSingle(v) == radius; suspects[1]&3 != map[bool]uint16{true: 3}[hidden] {
					t.Errorf("%s: %g under a radius of %g gives %x", Name(), v, radius, suspects)
				}
			}
		}
	})
}
