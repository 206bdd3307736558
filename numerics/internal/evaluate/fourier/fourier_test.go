package fourier

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/nufft"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/evaluate/window"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

func fillBy(t *testing.T, e sample.Evaluator, block *sample.Block) *sample.Block {
	t.Helper()
	if err := e.Fill(t.Context(), block, new(sample.Scratch)); err != nil {
		t.Fatal(err)
	}
	return block
}

func TestChosenDesignsMeetTheirTolerance(t *testing.T) {
	for _, c := range []struct {
		modulus, label uint64
		height         float64
		length         int
	}{{1, 0, 5000, 1040}, {3, 0, 200, 64}, {5, 0, 3000, 2064}, {5, 2, 1e5, 40000}, {5, 2, 2e6, 16}, {101, 0, 150, 144}, {1009, 11, 90, 16}} {
		f := sampletest.Family(t, c.modulus, c.label)
		grid := sampletest.Grid(f, c.height, 0.25, 1e-9)
		block := fillBy(t, New(f, grid), sampletest.Block(f, grid, c.height, c.length))
		if _, radius := sampletest.Check(t, f, grid, block, 4); radius > 20*grid.Tolerance {
			t.Errorf("%+v: the radius is %.3g", c, radius)
		}
	}
}

// Every sample is compared, so every seam between lanes and tiles is.
func TestOverlapsTheWindow(t *testing.T) {
	random, cases := rand.New(rand.NewPCG(13, 1)), 24
	if testing.Short() {
		cases = 3
	}
	for i := range cases {
		modulus, label := 1+random.Uint64N(1<<(i%6)), uint64(0)
		if dirichlet.CountPrimitive(modulus) == 0 {
			modulus++
		}
		if whole := sampletest.Family(t, modulus, 0); i%2 == 1 {
			label = uint64(whole.Labels[random.IntN(whole.Rows)])
		}
		f, height := sampletest.Family(t, modulus, label), 1e4*math.Pow(1e5/float64(modulus), random.Float64())
		grid := sampletest.Grid(f, height, float64(30+random.IntN(60))/512, math.Pow(10, -9-3*random.Float64()))
		length := sample.Strip * (1 + random.IntN(3000/f.Rows))
		got := fillBy(t, New(f, grid), sampletest.Block(f, grid, height, length))
		want := fillBy(t, window.New(f, grid), sampletest.Block(f, grid, height, length))
		for k, value := range got.Values {
			if room := got.Radius[0] + want.Radius[0]; !(math.Abs(value-want.Values[k]) <= room && room < 1e-7) {
				t.Fatalf("%d.%d at %v: %v and %v, with radii of %.3g in all",
					modulus, f.Labels[k/length], grid.At(got.First+int64(k%length)), value, want.Values[k], room)
			}
		}
	}
}

// No ordinate here is a double. The values of Z are Arb's, from acb_dirichlet_hardy_z.
func TestGreatHeights(t *testing.T) {
	cases := []struct {
		index int64
		z     float64
	}{{2700000000123, -1.4341016045216498}, {898245614037345, 0.85036090592183873}}
	if testing.Short() {
		cases = cases[:1]
	}
	f := sampletest.Family(t, 1, 0)
	for _, c := range cases {
		grid := sampletest.Grid(f, float64(c.index)/9, 57.0/512, 1e-10)
		var factor [1]complex128
		grid.Gammas(factor[:], 0, c.index, 0)
		for _, e := range []sample.Evaluator{New(f, grid), window.New(f, grid)} {
			block := sampletest.Block(f, grid, 0, 2*sample.Strip)
			block.First = c.index / sample.Strip * sample.Strip
			got := fillBy(t, e, block).Values[c.index%sample.Strip]
			if want := c.z * cmplx.Abs(factor[0]); !(math.Abs(got-want) <= block.Radius[0] && block.Radius[0] < 1e-8) {
				t.Errorf("%T at index %d: %v ± %.3g, want %v", e, c.index, got, block.Radius[0], want)
			}
		}
	}
}

// At 5.2 and t = 1000, the formula's own error is below 1e-20.
var ample = design{
	Formula: window.Formula{Stride: 2, Reach: 176, Length: 400, Width: 4, Cutoff: 6, Shift: 42},
	run:     unit, tile: 512, transform: nufft.Design{Length: 2048, Band: 300, Gaussian: 5, Width: 28, Terms: 20},
}

func measure(t *testing.T, f *family.Family, d design) (err, radius float64) {
	t.Helper()
	grid := sampletest.Grid(f, 1000, 0.125, 1e-9)
	block := sampletest.Block(f, grid, 1000, 20*sample.Strip)
	if err := New(f, grid).fill(t.Context(), block, new(sample.Scratch), d); err != nil {
		t.Fatal(err)
	}
	return sampletest.Check(t, f, grid, block, 6)
}

func TestEachTerm(t *testing.T) {
	for name, spoil := range map[string]func(*design, *family.Family){
		"formula":     func(d *design, _ *family.Family) { d.Length, d.Shift = 75, 30 },
		"transform":   func(d *design, _ *family.Family) { d.transform.Gaussian = 2 },
		"root number": func(_ *design, f *family.Family) { f.Roots[0], f.RootError = complex(1, 1e-7), 1e-7 },
	} {
		t.Run(name, func(t *testing.T) {
			d, f := ample, sampletest.Family(t, 5, 4)
			spoil(&d, f)
			if err, radius := measure(t, f, d); err < 1e-10 || math.IsInf(radius, 0) {
				t.Errorf("this term should dominate: error %.3g, radius %.3g", err, radius)
			}
		})
	}
}

func TestRounding(t *testing.T) {
	if err, radius := measure(t, sampletest.Family(t, 5, 0), ample); err == 0 || radius > 1e-10 {
		t.Errorf("rounding should dominate: error %.3g, radius %.3g", err, radius)
	}
}

// One huge sample leaves its rounding in every result of the tile, also beyond the reach.
func TestFilterRounding(t *testing.T) {
	d, random := ample, rand.New(rand.NewPCG(2, 3))
	d.run, d.tile = 8*unit, 1024
	taps, g := d.Taps(sample.Grid{Step: 0.125}), kernel.AllocVecs(d.tile)
	input := make([]complex128, d.tile)
	for k := range g {
		input[k] = complex(random.NormFloat64(), random.NormFloat64())
		g[k].Re[1], g[k].Im[1] = real(input[k]), imag(input[k])
	}
	g[d.tile-3].Re[1] = 1e9
	row := make([]float64, kernel.Lanes*d.run*d.Stride)
	bound, worst, square := newFilter(d, taps, new(sample.Scratch)).apply(row, g, 0), 0.0, [2]float64{}
	for j, got := range row[d.run*d.Stride:][:d.run*d.Stride] {
		var want ball.Complex
		for k := range input {
			if at := j + d.Stride*(2*d.Reach-k); at >= 0 && at < len(taps.Weights) {
				want = want.Add(ball.ExactComplex(taps.Weights[at]).Mul(ball.ExactComplex(input[k])))
			}
		}
		worst = max(worst, want.Re.Shift(-got).Mig())
	}
	if worst < 1e-10 || !(worst <= bound) {
		t.Errorf("the error is %.3g, and its bound %.3g", worst, bound)
	}
	for at, w := range taps.Weights {
		square[at%d.Stride] += real(w * cmplx.Conj(w))
	}
	plan := dft.NewOrdered(d.tile)
	pagetest.Agree(t, "the filter's rounding", bound,
		1e9*math.Sqrt(max(square[0], square[1]))*pagetest.Compound(plan.Norm, plan.Norm, kernel.MulError, plan.Peak))
}

// The steps are so long that the error of the logarithms has a share. With one
// term, each bin has the transform's error for one chain of one.
func TestSumErrorFollowsThePage(t *testing.T) {
	const first = 1 << 20
	d, f := ample, sampletest.Family(t, 1, 0)
	d.Length = 1
	grid := sampletest.Grid(f, 1000, 0x1p24, 1e-9)
	got, err := New(f, grid).transform(t.Context(), d, first, new(sample.Scratch))
	if err != nil {
		t.Fatal(err)
	}
	alone := got.plan.NewGrid(kernel.AllocVecs(got.plan.GridLen()))
	alone.Add(kernel.AllocVecs(1), kernel.AllocVecs(nufft.Spare), []kernel.Wave{{}}, 1)
	top := grid.At(int64(first + d.Stride*(9*d.run+2*d.Reach+unit)))
	want := pagetest.Compound(sample.ReducedError(top, grid.At(unit)), pagetest.U, alone.Transform())
	pagetest.Agree(t, "the error of the sum", got.err, want)
}

// The radius is the window's, from these findings. The greatest g lies in another tile and row in each case.
func TestRadiusTakesEveryFinding(t *testing.T) {
	for i := range 6 {
		checkFindings(t, 1000+170*float64(i), [][2]float64{{1, 2}, {1, 2}, {8, 0x1p-3}}[i%3])
	}
}

func checkFindings(t *testing.T, height float64, scale [2]float64) {
	t.Helper()
	d, f := ample, sampletest.Family(t, 5, 0)
	d.run, d.tile, d.transform.Band = 12*unit, 512, 640
	grid := sample.Grid{Envelope: envelope.Envelope{Modulus: 5, Scale: scale}, Step: 0.125}
	block, e := sampletest.Block(f, grid, height, kernel.Lanes*d.run*d.Stride), New(f, grid)
	if err := e.fill(t.Context(), block, new(sample.Scratch), d); err != nil {
		t.Fatal(err)
	}
	got, first := block.Radius[0], block.First-int64(d.Stride*d.Reach)
	sums, err := e.transform(t.Context(), d, first, new(sample.Scratch))
	if err != nil {
		t.Fatal(err)
	}
	found, taps := window.ObservedBounds{SumError: sums.err}, d.Taps(grid)
	gain, bins := newFilter(d, taps, new(sample.Scratch)).gain, kernel.AllocVecs(f.Bins)
	for row := range f.Rows {
		squares := make([]float64, d.span())
		for k := range squares {
			sums.read(bins, k, 1)
			f.Transform(bins, kernel.AllocVecs(f.ScratchLen))
			var gammas [kernel.Lanes]complex128
			found.AddGamma(grid.Gammas(gammas[:], f.Parity(row), first+int64(k*d.Stride), int64(d.run*d.Stride)))
			for l, factor := range gammas {
				g := complex(bins[f.Slots[row]].Re[l], bins[f.Slots[row]].Im[l]) * f.Roots[row] * factor
				found.AddPart(max(math.Abs(real(g)), math.Abs(imag(g))))
				squares[k] += real(g * cmplx.Conj(g))
			}
		}
		for start := 0; start < d.run; start += d.stepsPerTile() {
			square := 0.0
			for _, s := range squares[start:min(start+d.tile, d.span())] {
				square += s
			}
			found.Rounding = max(found.Rounding, gain*math.Sqrt(square))
		}
	}
	if err := d.Certify(block, f, grid, taps, kernel.AllocVecs(f.Rows*d.headLen()), found); err != nil {
		t.Fatal(err)
	}
	pagetest.Agree(t, "the radius", got, block.Radius[0])
}

func TestWrongRootNumberIsRefused(t *testing.T) {
	f := sampletest.Family(t, 7, 0)
	f.Roots[f.Rows-1] *= complex(0.6, 0.8)
	grid := sampletest.Grid(f, 300, 0.25, 1e-9)
	if err := New(f, grid).Fill(t.Context(), sampletest.Block(f, grid, 300, 64), new(sample.Scratch)); !errors.Is(err, sample.ErrNotReal) {
		t.Errorf("got %v", err)
	}
}

func TestCancellation(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	f := sampletest.Family(t, 1, 0)
	grid := sampletest.Grid(f, 1e14, 0.1171875, 1e-9)
	if err := New(f, grid).Fill(stopped, sampletest.Block(f, grid, 1e14, 64), new(sample.Scratch)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// Only the first class has a term, and the others have no chain of additions.
func TestSumErrorTakesTheWorstBin(t *testing.T) {
	const first = 1 << 13
	d, f := ample, sampletest.Family(t, 5, 0)
	d.Length = 1
	grid := sampletest.Grid(f, 1000, 0.125, 1e-9)
	got, err := New(f, grid).transform(t.Context(), d, first, new(sample.Scratch))
	if err != nil {
		t.Fatal(err)
	}
	alone := got.plan.NewGrid(kernel.AllocVecs(got.plan.GridLen()))
	alone.Add(kernel.AllocVecs(1), kernel.AllocVecs(nufft.Spare), []kernel.Wave{{}}, 1)
	relErr := pagetest.Compound(sample.ReducedError(grid.At(int64(first+d.Stride*(9*d.run+2*d.Reach+unit))), grid.At(unit)), pagetest.U, alone.Transform())
	pagetest.Agree(t, "the error of the sum", got.err, relErr+f.TransformError(1+relErr))
}

// Each phase in turn has the weights of the greatest norm.
func TestFilterRoundingTakesTheWorstPhase(t *testing.T) {
	d := ample
	plan := dft.NewOrdered(d.tile)
	for phase := range d.Stride {
		taps := window.Taps{Weights: make([]complex128, 2*d.Stride*d.Reach+1)}
		taps.Weights[phase], taps.Weights[len(taps.Weights)-1-phase] = 3+4i, 12i
		pagetest.Agree(t, "(2)", newFilter(d, taps, new(sample.Scratch)).gain, 13*pagetest.Compound(plan.Norm, plan.Norm, kernel.MulError, plan.Peak))
	}
}

func TestNoBlockTooNearTheAxis(t *testing.T) {
	f := sampletest.Family(t, 5, 2)
	grid := sampletest.Grid(f, 1, 0.125, 1e-9)
	if err := New(f, grid).Fill(t.Context(), sampletest.Block(f, grid, 0, 64), new(sample.Scratch)); err == nil || !strings.Contains(err.Error(), "cannot serve") {
		t.Errorf("got %v", err)
	}
}

func TestDesignMustFitItsBlock(t *testing.T) {
	f := sampletest.Family(t, 5, 2)
	grid := sampletest.Grid(f, 1000, 0.125, 1e-9)
	for name, spoil := range map[string]func(*design, *sample.Block){
		"samples left unset":             func(_ *design, b *sample.Block) { *b = *sampletest.Block(f, grid, 1000, 1040) },
		"a lane that is no whole unit":   func(d *design, _ *sample.Block) { d.run++ },
		"a tile shorter than the filter": func(d *design, _ *sample.Block) { d.tile = 256 },
		"a tile that is no power of two": func(d *design, _ *sample.Block) { d.tile = 384 },
		"no sample at a whole unit":      func(_ *design, b *sample.Block) { b.First++ },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if refusal := fmt.Sprint(recover()); !strings.HasPrefix(refusal, "fourier: ") {
					t.Errorf("got %s", refusal)
				}
			}()
			d, block := ample, sampletest.Block(f, grid, 1000, 64)
			spoil(&d, block)
			_ = New(f, grid).fill(t.Context(), block, new(sample.Scratch), d)
		})
	}
}
