package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func (in inputs) bands(n int) []Band { return Bands(in.singles(n * BandLanes)) }

// moderate returns Bands with no number that ScanBand rules out.
func (in inputs) moderate(n int) []Band {
	numbers := in.singles(n * BandLanes)
	for i, x := range numbers {
		if !(absSingle(x) <= 0x1p110) {
			numbers[i] = 0x1p110
		}
	}
	return Bands(numbers)
}

func TestBandTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		squares, step := in.size("squares", 1, 3), in.size("step", 0, 40)
		src := in.bands((squares-1)*step + BandLanes)
		in.agreeSingles(squares*BandLanes*BandLanes, func(dst []float32) { Transpose(Bands(dst), src, step) })

		n := in.size("tiles", 1, 5) * BandTile
		y, w, short := in.bands(n+PlaceTaps), in.floats(n), (*ShortFilter)(in.singles(ShortTaps))
		in.agreeSingles(n*BandLanes, func(dst []float32) { ConvolveBand(Bands(dst), y, short) })
		before := in.moderate(1)[0]
		in.agree(2, func(dst []Vec) {
			peaks := before
			ProbeBand((*[BandLanes]float64)(Floats(dst)), &peaks, y[:n], w)
			for l, peak := range peaks {
				Floats(dst)[BandLanes+l] = float64(peak)
			}
		})

		var long PlaceFilter
		for k := range long {
			long[k] = Places(in.singles(Lanes))
		}
		at := []int32{in.random.Int32N(int32(n+1) * BandLanes), in.random.Int32N(int32(n+1) * BandLanes)}
		in.agreeSingles(2*Lanes, func(dst []float32) {
			var places [2]Places
			Interpolate(places[:], y, at, &long)
			copy(dst, append(places[0][:], places[1][:]...))
		})
	})
}

func TestScanBandTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		cells, boldness := in.size("tiles", 1, BandCells/BandTile)*BandTile, 2+4*in.random.Float32()
		y, m, r := in.moderate(cells+1), in.moderate(cells+2), in.moderate(2)
		var results []BandChanges
		var doubts [][]uint16
		eachSet(func() {
			var out BandChanges
			marks := slices.Repeat([]uint16{0xabcd}, cells+2)
			ScanBand(&out, marks[1:][:cells], y, m, &BandRadii{r[0], r[1]}, boldness, &Ahead{1, math.MaxInt32})
			results, doubts = append(results, out), append(doubts, marks)
			if out != results[0] || !slices.Equal(marks, doubts[0]) || marks[0] != 0xabcd || marks[cells+1] != 0xabcd {
				in.Fatalf("%s: %v with %x, and %v with %x in another version", Name(), out, marks, results[0], doubts[0])
			}
		})
	})
}

func randomBands(random *rand.Rand, n int) []Band {
	bands := AllocBands(n)
	for i := range n * BandLanes {
		bands[i/BandLanes][i%BandLanes] = float32(random.NormFloat64())
	}
	return bands
}

func TestTranspose(t *testing.T) {
	const step = 19
	src, dst := randomBands(rand.New(rand.NewPCG(1, 1)), step+BandLanes), AllocBands(2*BandLanes)
	Transpose(dst, src, step)
	for i := range BandLanes {
		for j := range BandLanes {
			if dst[j][i] != src[i][j] || dst[BandLanes+j][i] != src[step+i][j] {
				t.Fatalf("number %d of Band %d is lost", j, i)
			}
		}
	}
}

// Each lane of a Band must give what the kernels of one sequence give.
func TestALaneIsASequence(t *testing.T) {
	const sampleRadius, midpointRadius, boldness = 0.01, 0.03, 6
	random := rand.New(rand.NewPCG(2, 3))
	y, m, w := randomBands(random, scanCells+2), randomBands(random, scanCells+2), Floats(randomVecs(scanCells/vecFloats))
	var (
		radii  BandRadii
		out    BandChanges
		doubts [scanCells]uint16
		dots   [BandLanes]float64
		peaks  = Band{100}
	)
	for l := range BandLanes {
		radii.Sample[l], radii.Midpoint[l] = sampleRadius*float32(l), midpointRadius*float32(l)
	}
	ScanBand(&out, doubts[:], y, m, &radii, boldness, new(Ahead))
	ProbeBand(&dots, &peaks, y[:scanCells], w)
	for l := range BandLanes {
		var (
			samples   WordSamples
			midpoints WordMidpoints
			wide      [scanCells + 1]float64
			masks     Masks
		)
		for j := range samples {
			samples[j], wide[j], midpoints[j], midpoints[j+1] = y[j][l], float64(y[j][l]), m[j][l], m[j+1][l]
		}
		if dot, peak := Probe(wide[:scanCells], w); math.Abs(dot-dots[l]) > 1e-12 || float64(peaks[l]) != max(peak, float64(Band{100}[l])) {
			t.Errorf("lane %d has the sum %v and the peak %v, not %v and %v", l, dots[l], peaks[l], dot, peak)
		}
		Scan(&masks, &samples, &midpoints, radii.Sample[l], radii.Midpoint[l], boldness)
		var count, halfCells int32
		for j := range int32(scanCells) {
			if want := masks.Doubt>>j&1 != 0 || absSingle(samples[j+1]) <= radii.Sample[l]; want != (doubts[j]>>l&1 != 0) {
				t.Errorf("lane %d, cell %d: the doubt should be %t", l, j, want)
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
func TestScanBandAtTheRadius(t *testing.T) {
	eachSet(func() {
		for _, radius := range []float32{0, 0x1p-149, 0.25, 0x1p100} {
			for _, v := range []float32{radius, -radius, math.Nextafter32(radius, 2*radius+1), -math.Nextafter32(radius, 2*radius+1)} {
				const big = 0x1p110
				y, m := AllocBands(BandTile+1), AllocBands(BandTile+2)
				for j := range (BandTile + 1) * 2 {
					y[j/2][j%2], m[j/2+1][j%2] = big, big
				}
				y[2][0], m[2][1] = v, v
				var doubts [BandTile]uint16
				ScanBand(new(BandChanges), doubts[:], y, m, &BandRadii{Band{radius}, Band{0, radius}}, 1<<10, new(Ahead))
				if hidden := absSingle(v) == radius; doubts[1]&3 != map[bool]uint16{true: 3}[hidden] {
					t.Errorf("%s: %g under a radius of %g gives %x", Name(), v, radius, doubts)
				}
			}
		}
	})
}
