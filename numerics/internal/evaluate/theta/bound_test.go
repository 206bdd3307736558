package theta

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// The functions here evaluate docs/proof/theta.md in plain floating point, and
// cite its equations. What other pages prove comes from their packages.

// pageAliasing is (3).
func pageAliasing(d design, grid sample.Grid, a int, lo, hi float64) float64 {
	period := 8 * float64(d.period) * grid.Step
	above, below := math.Exp(-d.damping*period), math.Exp((d.damping-math.Pi/2)*period)
	return grid.Growth(a, lo, hi) * (1 + 2*period) * (above/(1-above)/(1-above) + math.Exp(math.Pi*hi/2)*below/(1-below)/(1-below))
}

// pageTail is (4).
func pageTail(a, c, n float64) float64 {
	return math.Pow(n+1, a) * math.Exp(-c*(n+1)*(n+1)) / (1 - math.Pow((n+2)/(n+1), a)*math.Exp(-c*(2*n+3)))
}

// pageMass is (6).
func pageMass(a int, c float64) (mass, peak float64) {
	if a == 0 {
		return math.Sqrt(math.Pi/c) / 2, 1
	}
	return 1/(2*c) + 1/math.Sqrt(2*math.E*c), 1 / math.Sqrt(2*math.E*c)
}

// pageRounding is (9), given the e_T of (7).
func pageRounding(f *family.Family, a int, termErr, c float64, length, longest int) float64 {
	crowd, count := length/int(f.Modulus)+1, 0
	if !f.Whole {
		crowd = min(length, crowd*f.Units)
	}
	for range f.Terms(longest) {
		count++
	}
	spread, valueErr := f.Weights()
	mass, peak := pageMass(a, c)
	wide, _ := pageMass(a, c/2)
	adding := pagetest.Roundings(min(crowd, 64) + bits.Len(uint(count/(64*f.Bins))) + 1)
	bins := spread * ((1+adding)*termErr*wide + adding*mass)
	return bins + valueErr*mass + f.TransformError(spread*min(mass, math.Sqrt(float64(crowd)*peak*mass))+bins)
}

// pageSeries is (10).
func pageSeries(f *family.Family, grid sample.Grid, x *spectrumGrid, a int) (total float64) {
	q, b, spacing := float64(f.Modulus), float64(a)+0.5, 2*math.Pi/(8*float64(x.period)*grid.Step)
	weight := func(m int) float64 {
		return 4 * grid.Scale[a] * spacing * math.Pow(q/math.Pi, -b/2) * math.Exp(b*float64(m)*spacing)
	}
	decay := func(m int) float64 { return math.Pi / q * math.Exp(2*float64(m)*spacing) * math.Sin(2*x.damping) }
	end := 8 * x.vectors
	for m := range end {
		c, length := decay(m/8*8), x.points[m/8].length
		total += weight(m) * (pageTail(float64(a), c, float64(length)) + pageRounding(f, a, x.err, c, length, x.points[0].length))
		if m == 0 {
			total /= 2
		}
	}
	return total + weight(end)*pageTail(float64(a), decay(end), 0)/-math.Expm1(spacing*(b-2*decay(end)))
}

// pageInverse is (12).
func pageInverse(d design, norm, relErr float64) float64 {
	points := float64(8 * d.vectors)
	folds := math.Ceil(points / float64(d.period))
	folding := pagetest.Compound(kernel.WaveError, 2*math.Pi*folds*pagetest.U, kernel.MulError, pagetest.Roundings(int(folds)))
	return (relErr+folding)*math.Sqrt(points)*norm + dft.NewPlan([]int{d.period}).Error((1+folding)*math.Sqrt(folds)*norm)
}

// largestSpectrum measures the 2-norm of the weighted Φ over the rows of a parity.
func largestSpectrum(s *series) (norm float64) {
	f := s.family
	squares, spare := make([]float64, f.Rows), kernel.AllocVecs(f.ScratchLen)
	for v, w := range s.weights {
		bins := s.sum(v)
		f.Transform(bins, spare)
		for row, end := f.Range(s.parity); row < end; row++ {
			root := math.Hypot(real(f.Roots[row]), imag(f.Roots[row]))
			for l, z := 0, bins[f.Slots[row]]; l < kernel.Lanes; l++ {
				squares[row] += math.Pow(root*math.Hypot(z.Re[l], z.Im[l])*math.Hypot(w.Re[l], w.Im[l]), 2)
			}
			norm = max(norm, math.Sqrt(squares[row]))
		}
	}
	return norm
}

func mustAxis(t *testing.T, d design, grid sample.Grid) *spectrumGrid {
	t.Helper()
	x, err := newSpectrumGrid(t.Context(), d, grid)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// checkRadii compares a block with (13).
func checkRadii(t *testing.T, f *family.Family, grid sample.Grid, from float64, d design) {
	t.Helper()
	block, x := sampletest.Block(f, grid, from, 3*sample.Strip), mustAxis(t, d, grid)
	if err := New(f, grid).fill(t.Context(), block, new(sample.Scratch), d); err != nil {
		t.Fatal(err)
	}
	var damped, aliasing, polarErr, growthErr float64
	for a := range f.Parities {
		s := x.newSeries(f, a, new(sample.Scratch))
		_, weightErr := s.weigh(grid)
		products := pagetest.Compound(f.RootError, weightErr, kernel.MulError, kernel.MulError)
		damped = max(damped, pageSeries(f, grid, x, a)+pageInverse(d, largestSpectrum(s), products/(1-products)))
		aliasing = max(aliasing, pageAliasing(d, grid, a, max(from, 0), max(-from, grid.At(block.Last()))))
	}
	for j := block.First; j <= block.Last(); j++ {
		growth := ball.Exact(d.damping).Scale(grid.At(j)).Exp()
		if growthErr = max(growthErr, growth.Rad/growth.Mid); f.Modulus == 1 {
			polarErr = max(polarErr, x.polarPart(grid.At(j)).Scale(grid.Scale[0]).Rad)
		}
	}
	for strip, radius := range block.Radius {
		top := from + grid.At(int64(strip*sample.Strip+sample.Strip-1))
		pagetest.Agree(t, fmt.Sprintf("the radius of %d, %+v", f.Modulus, d), radius, math.Exp(d.damping*top)*(damped+polarErr)+aliasing)
	}
	pagetest.Agree(t, "the spill", block.Spill, growthErr+2*pagetest.U)
}

func TestRadiusFollowsThePage(t *testing.T) {
	for _, c := range [][2]uint64{{1, 0}, {13, 0}, {101, 2}, {101, 4}} {
		f := sampletest.Family(t, c[0], c[1])
		for _, d := range []design{
			{damping: 0.7, period: 64, cutoff: 70, vectors: 12}, // the rounding decides
			{damping: 0.7, period: 64, cutoff: 4, vectors: 6},   // the tails
			{damping: 0.74, period: 9, cutoff: 70, vectors: 4},  // the aliasing
			{damping: 0.2, period: 10, cutoff: 70, vectors: 4},  // with its later terms
		} {
			for i, scale := range [][2]float64{{1, 0x1p-6}, {0x1p-6, 1}} { // either parity may decide
				grid := sample.Grid{Step: 0.25}
				grid.Modulus, grid.Scale = c[0], scale
				checkRadii(t, f, grid, []float64{4, -8}[i], d)
			}
		}
	}
	f := sampletest.Family(t, 101, 2)
	f.RootError = 0.01
	checkRadii(t, f, sampletest.Grid(f, 16, 0.25, 1), 0, ample)
}

// So slight a damping makes series long enough to be added in pairs.
func TestLongSeriesFollowsThePage(t *testing.T) {
	for _, label := range []uint64{0, 2} {
		f := sampletest.Family(t, 5, label)
		x := mustAxis(t, design{damping: 1e-5, period: 16, cutoff: 60, vectors: 1}, sampletest.Grid(f, 16, 0.25, 1))
		for _, termErr := range []float64{0.01, 0} {
			x.err = termErr
			s, length := x.newSeries(f, 1, new(sample.Scratch)), x.points[0].length
			pagetest.Agree(t, "the rounding", s.rounding(x.first, length), pageRounding(f, 1, termErr, x.first.Mid, length, length))
		}
	}
}

// The errors of the constants are measured from balls. Here they are held
// against the true errors, which (7) must cover beside the kernel's.
func TestConstants(t *testing.T) {
	const prec = 200
	number := func(x float64) bigball.Real { return bigball.FromFloat(x, prec) }
	f := sampletest.Family(t, 101, 2)
	grid := sampletest.Grid(f, 16, 0.25, 1)
	for _, damping := range []float64{0.125, 1e-19} { // the decay's error decides, or the frequency's
		d := design{damping: damping, period: 256, vectors: 48}
		x, spacing := mustAxis(t, d, grid), bigball.Pi(prec).Div(number(256))
		sin, cos := number(2 * damping).SinCos()
		var worst float64
		for m := range 8 * d.vectors {
			p, l, growth := &x.points[m/8], m%8, spacing.Scale(2*float64(m)).Exp().Div(number(101))
			decay := growth.Mul(sin).Mul(bigball.Pi(prec))
			turn := growth.Mul(cos).Scale(0.5).Shift(-p.hi[l]).Shift(-p.lo[l]).Mul(bigball.Pi(prec)).Scale(2)
			worst = max(worst, decay.Shift(-p.decay[l]).Div(decay).Mag()+turn.Div(decay).Mag())
		}
		if x.err < kernel.GaussianError*(1+0x1p-10)+worst || x.err > kernel.GaussianError+100*worst {
			t.Errorf("κ = %g: the constants err by %g, and a term is allowed %g", damping, worst, x.err)
		}
	}

	s := mustAxis(t, ample, grid).newSeries(f, 1, new(sample.Scratch))
	_, weightErr := s.weigh(grid)
	spacing := bigball.Pi(prec).Div(number(256))
	for m := 1; m < 8*ample.vectors; m++ {
		exponent := bigball.Complex{Re: spacing.Scale(float64(m)).Sub(number(101).Div(bigball.Pi(prec)).Log().Scale(0.5)), Im: bigball.Pi(prec).Scale(0.25).Shift(-ample.damping)}
		want := exponent.Scale(number(1.5)).Exp().Scale(spacing.Scale(4 * grid.Scale[1]))
		got := bigball.Complex{Re: number(s.weights[m/8].Re[m%8]), Im: number(s.weights[m/8].Im[m%8])}
		if err := got.Sub(want).Abs().Div(want.Abs()).Mag(); err > weightErr {
			t.Fatalf("weight %d errs by %g, and is allowed %g", m, err, weightErr)
		}
	}
}

func TestFailedHypothesisGivesNoBound(t *testing.T) {
	f := sampletest.Family(t, 101, 2)
	grid := sampletest.Grid(f, 16, 0.25, 1)
	for name, c := range map[string]struct {
		design
		hi float64
	}{
		"t beyond the period": {design{damping: 0.125, period: 8}, 16},
		"κ below 0":           {design{damping: -0.125, period: 256}, 16},
		"κ above 3/4":         {design{damping: 0.76, period: 256}, 16},
		"a vast e^{κt}":       {design{damping: 0.5, period: 256}, 200},
		"an inexact period":   {design{damping: 0.125, period: 1 << 40}, 16},
	} {
		if bound := c.aliasing(grid, 1, 0, c.hi); !math.IsInf(bound, 1) {
			t.Errorf("%s: got the bound %g", name, bound)
		}
	}
	large := grid
	large.Modulus = 1e9
	for name, d := range map[string]design{
		"an inexact n²":      {damping: 1e-6, period: 1 << 20, cutoff: 60, vectors: 1},
		"a phase too large":  {damping: 1e-5, period: 2, cutoff: 60, vectors: 1},
		"an uncertain decay": {damping: 1e-65, period: 256, vectors: 1},
		"a decay below 0":    {damping: -0.125, period: 256, vectors: 1},
	} {
		if x := mustAxis(t, d, large); !math.IsInf(x.err, 1) {
			t.Errorf("%s: got the bound %g", name, x.err)
		}
	}
	// With so little decay the terms still rise, in n and in x.
	if bound := (&series{parity: 1}).tail(ball.Exact(1e-3), 3); !math.IsInf(bound, 1) {
		t.Errorf("a rising tail has the bound %g", bound)
	}
	rising := mustAxis(t, design{damping: 0.125, period: 256, cutoff: 60, vectors: 1}, grid).newSeries(f, 0, new(sample.Scratch))
	if bound, _ := rising.weigh(grid); !math.IsInf(bound, 1) {
		t.Errorf("a rising spectrum has the bound %g", bound)
	}
}

func TestWrongRootNumberIsRefused(t *testing.T) {
	for _, turn := range []complex128{complex(1, 1e-6), complex(1, -1e-6)} {
		f := sampletest.Family(t, 7, 0)
		f.Roots[f.Rows-1] *= turn
		grid := sampletest.Grid(f, 16, 0.25, 1e-9)
		if err := New(f, grid).Fill(t.Context(), sampletest.Block(f, grid, 0, 64), new(sample.Scratch)); !errors.Is(err, sample.ErrNotReal) {
			t.Errorf("got %v", err)
		}
	}
}

// pageTermError is (7).
func pageTermError(d design, grid sample.Grid) float64 {
	const prec = 192
	sin, cos := bigball.FromFloat(2*d.damping, prec).SinCos()
	spacing, frequencyErr := bigball.Pi(prec).Div(bigball.FromFloat(4*float64(d.period)*grid.Step, prec)), 0.0
	for m := range 8 * d.vectors {
		hi, _, err := spacing.Scale(2 * float64(m)).Exp().Mul(cos).Div(bigball.Int(2*int64(grid.Modulus), prec)).Split()
		frequencyErr = max(frequencyErr, err/hi)
	}
	factor := sin.Div(cos).Ball().Mul(ball.Pi()).Scale(2)
	return pagetest.Compound(frequencyErr, factor.Rad/factor.Mid, pagetest.Roundings(3)) + frequencyErr/math.Tan(2*d.damping) + 56*pagetest.U*(1+0x1p-9)
}

func TestTermErrorFollowsThePage(t *testing.T) {
	grid := sample.Grid{Envelope: envelope.New(101, 16), Step: 0.25}
	for _, damping := range []float64{0.125, 1e-19} { // the decay's error decides, or the frequency's
		d := design{damping: damping, period: 256, vectors: 4}
		pagetest.Agree(t, "(7)", mustAxis(t, d, grid).err, pageTermError(d, grid))
	}
}

// A pair has fewer terms than n, and a short series fewer than one run.
func TestShortSeriesFollowsThePage(t *testing.T) {
	f := sampletest.Family(t, 5, 2)
	x := mustAxis(t, design{damping: 0.01, period: 16, cutoff: 60, vectors: 1}, sampletest.Grid(f, 16, 0.25, 1))
	s := x.newSeries(f, 0, new(sample.Scratch))
	for _, length := range []int{3, 5, 33} {
		pagetest.Agree(t, "(9)", s.rounding(x.first, length), pageRounding(f, 0, x.err, x.first.Mid, length, x.points[0].length))
	}
}

// e_w is relative, and serves every point: it has no unit, and more points cannot lower it.
func TestWeightErrorCoversEveryPoint(t *testing.T) {
	f := sampletest.Family(t, 5, 2)
	weightErr := func(vectors int, scale float64) float64 {
		grid := sample.Grid{Envelope: envelope.Envelope{Modulus: 5, Scale: [2]float64{scale, scale}}, Step: 0.25}
		_, err := mustAxis(t, design{damping: 0.7, period: 512, cutoff: 1, vectors: vectors}, grid).newSeries(f, 1, new(sample.Scratch)).weigh(grid)
		return err
	}
	pagetest.Agree(t, "e_w at another scale", weightErr(4, 0x1p-40), weightErr(4, 1))
	for vectors := 4; vectors < 24; vectors++ {
		if fewer, more := weightErr(vectors, 1), weightErr(vectors+1, 1); more < fewer {
			t.Errorf("e_w falls from %g to %g", fewer, more)
		}
	}
}

func TestWholeFoldsFollowThePage(t *testing.T) {
	for _, period := range []int{15, 16, 17} {
		d := design{period: period, vectors: 4}
		inv := inverse{spectrumGrid: &spectrumGrid{design: d}, plan: dft.NewPlan([]int{period})}
		pagetest.Agree(t, "(12)", inv.bound(3, 1e-15), pageInverse(d, 3, 1e-15))
	}
}

// So small a Y leaves only the term for underflow, in the radius and in the check on ε.
func TestUnderflowIsInTheRadius(t *testing.T) {
	f := sampletest.Family(t, 101, 2)
	f.Roots[0] *= complex(0.6, 0.8)
	grid := sample.Grid{Envelope: envelope.Envelope{Modulus: 101, Scale: [2]float64{0x1p-450, 0x1p-450}}, Step: 0.25}
	block := sampletest.Block(f, grid, 0, sample.Strip)
	if err := New(f, grid).fill(t.Context(), block, new(sample.Scratch), ample); err != nil {
		t.Fatal(err)
	}
	pagetest.Agree(t, "the radius", block.Radius[0], 0x1p-400)
}

// With e_ε = 0.01, (11) allows Φ₀ to turn by arctan(1/98), whatever its size and sign.
func TestTheCheckOnTheRootNumberFollowsThePage(t *testing.T) {
	for tangent, passes := range map[float64]bool{1 / 98.2: true, -1 / 98.2: true, 1 / 97.8: false, -1 / 97.8: false} {
		for _, sign := range []complex128{1, -1} {
			f := sampletest.Family(t, 101, 2)
			f.Roots[1], f.RootError = sign*f.Roots[1]*cmplx.Rect(1, math.Atan(tangent)), 0.01
			grid := sampletest.Grid(f, 16, 0.25, 1)
			if err := New(f, grid).fill(t.Context(), sampletest.Block(f, grid, 0, sample.Strip), new(sample.Scratch), ample); (err == nil) != passes {
				t.Errorf("turned by %g: %v", tangent, err)
			}
		}
	}
}

// The last row has the greatest Φ, or a wrong ε.
func TestEveryBatchOfRowsIsMeasured(t *testing.T) {
	f, d := sampletest.Family(t, 37, 0), design{damping: 0.7, period: 64, cutoff: 70, vectors: 12, rows: 4}
	grid := sample.Grid{Envelope: envelope.Envelope{Modulus: 37, Scale: [2]float64{1, 1}}, Step: 0.25}
	whole, batched := sampletest.Block(f, grid, 4, sample.Strip), sampletest.Block(f, grid, 4, sample.Strip)
	atOnce := d
	atOnce.rows = 0
	err := errors.Join(New(f, grid).fill(t.Context(), whole, new(sample.Scratch), atOnce), New(f, grid).fill(t.Context(), batched, new(sample.Scratch), d))
	if err != nil || !slices.Equal(whole.Values, batched.Values) {
		t.Errorf("batches change the samples (%v)", err)
	}
	f.Roots[f.Rows-1] *= 64
	f.RootError = 0.01
	checkRadii(t, f, grid, 4, d)
	f.Roots[f.Rows-1] *= complex(0.6, 0.8)
	if err := New(f, grid).fill(t.Context(), sampletest.Block(f, grid, 0, sample.Strip), new(sample.Scratch), d); !errors.Is(err, sample.ErrNotReal) {
		t.Errorf("got %v", err)
	}
}
