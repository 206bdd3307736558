package window

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// The functions here evaluate docs/proof/window.md in plain floating point,
// and cite its equations. What other pages prove comes from their packages.

// pageFormula is the sum of (4) to (9).
func pageFormula(d Formula, grid sample.Grid, a int, lo, hi float64) float64 {
	step, h, sigma, length := float64(d.Stride)*grid.Step, d.Width, d.Shift, float64(d.Length)
	gap, m, v0 := 2*math.Pi/step-d.Cutoff, int(sigma/2)+1, float64(d.Reach)*step
	tau := float64(2*m+a) - 0.5
	right, left := math.Exp(grid.LogRight(a, sigma, h, hi).Mid), math.Exp(grid.LogLeft(a, m, h, lo).Mid)

	total := right * math.Pow(length, 0.5-sigma) / (math.Pi * sigma * (sigma - 0.5))
	total += 4 * grid.Pole(h, lo)
	total += 2 * right * (1 + 1/(sigma-0.5)) * math.Exp(-sigma*d.Cutoff) / (math.Pi * sigma)
	total += left * math.Pow(length+1, tau+0.5) * math.Exp(-tau*gap) / (math.Pi * tau * (tau + 0.5))
	for j := range m {
		residue, y := grid.LogResidue(a, j, h, lo)
		total += 2 * math.Exp(residue.Mid-y*gap) * math.Pow(length, y+0.5) / y
	}
	tail := math.Exp(-v0*v0/(2*h*h)) / -math.Expm1(-v0*step/(h*h))
	return total + 8*step*math.Sqrt(length)*grid.Gamma(a, lo, hi)*math.Pow(1+2*v0, 0.25)/(math.Pi*v0)*tail
}

// pageProduct is (11).
func pageProduct(crowd int, top, unit float64) float64 {
	tiles := crowd/64 + 1
	return pagetest.Compound(sample.ReducedError(top, unit), pagetest.U, sample.WaveError(2*unit),
		math.Sqrt2*pagetest.Roundings(128), pagetest.Roundings(min(tiles, 128)+tiles/128+1))
}

// pageSum is (12), from the total and the norm of the bins' amplitudes.
func pageSum(f *family.Family, length int, relErr, total, norm float64) float64 {
	_, weightErr := f.Weights()
	return relErr*total + 2*math.Sqrt(float64(length))*weightErr + f.TransformError((1+relErr)*norm)
}

func amplitudes(f *family.Family, length int) (crowd int, total, norm float64) {
	sizes, counts := make([]float64, f.Bins), make([]int, f.Bins)
	for term := range f.Terms(length) {
		sizes[term.Bin] += math.Abs(term.Weight) / math.Sqrt(float64(term.N))
		counts[term.Bin]++
	}
	for bin, size := range sizes {
		crowd, total, norm = max(crowd, counts[bin]), total+size, math.Hypot(norm, size)
	}
	return crowd, total, norm
}

// pageInput is (13).
func pageInput(sumErr, rootErr, gammaErr, gammaPeak, size float64) float64 {
	products := pagetest.Compound(rootErr, kernel.MulError, kernel.MulError)
	return (1+gammaErr)*gammaPeak*sumErr + pagetest.Compound(gammaErr, products/(1-products))*size
}

// pageGains returns W and W′ of (14).
func pageGains(d Formula, grid sample.Grid) (gain, gainErr float64) {
	step, edge := float64(d.Stride)*grid.Step, d.Stride*d.Reach
	for offset := range d.Stride {
		var sum, radii float64
		for i := offset - edge; i <= edge; i += d.Stride {
			v, weight := float64(i)*grid.Step, step*d.Cutoff/math.Pi
			if i != 0 {
				weight = step * math.Exp(-v*v/(2*d.Width*d.Width)) * cmplx.Abs((cmplx.Rect(1, d.Cutoff*v)-1)/complex(math.Pi*v, 0))
			}
			sum, radii = sum+weight, radii+d.weight(math.Abs(v), step).Radius()
		}
		gain, gainErr = max(gain, sum), max(gainErr, radii)
	}
	return gain, gainErr
}

// pageRadius is the whole radius of a block.
func pageRadius(t *testing.T, f *family.Family, grid sample.Grid, block *sample.Block, d Formula) float64 {
	t.Helper()
	var (
		gammas                             [2][]complex128
		formula, gammaErr, gammaPeak, size float64
	)
	first, vectors := block.First-int64(d.Stride*d.Reach), d.vectors(block.Len)
	for a := range f.Parities {
		gammas[a] = make([]complex128, vectors*kernel.Lanes)
		relErr, peak := grid.Gammas(gammas[a], a, first, int64(d.Stride))
		gammaErr, gammaPeak = max(gammaErr, relErr), max(gammaPeak, peak)
		formula = max(formula, pageFormula(d, grid, a, grid.At(block.First), grid.At(block.First+int64(block.Len)-1)))
	}
	g := kernel.AllocVecs(f.Rows * vectors)
	sumErr, err := New(f, grid).sample(t.Context(), g, gammas, first, d, new(sample.Scratch))
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range kernel.Floats(g) {
		size = max(size, math.Sqrt2*math.Abs(part))
	}
	gain, gainErr := pageGains(d, grid)
	inputErr := pageInput(sumErr, f.RootError, gammaErr, gammaPeak, size)
	return formula + (gain+gainErr)*inputErr + gainErr*size + pagetest.Roundings(4*d.Reach+2)*gain*size
}

func TestRadiusFollowsThePage(t *testing.T) {
	// So low a block and so short a filter give every term of the formula a share.
	crude := Formula{Stride: 4, Reach: 9, Length: 5, Width: 2, Cutoff: 3, Shift: 2.5}
	for _, c := range []struct {
		modulus, label uint64
		height, step   float64
		design         Formula
	}{
		{1, 0, 8, 0.25, crude},
		{5, 4, 8, 0.25, crude},
		{5, 2, 8, 0.25, crude},
		{5, 0, 8, 0.25, crude},
		{5, 0, 1000, 0.25, Formula{Stride: 1, Reach: 20, Length: 400, Width: 4, Cutoff: 6, Shift: 20}},
		{5, 2, 1000, 0.125, ample},
		{13, 0, 400, 0.125, ample},
	} {
		f := sampletest.Family(t, c.modulus, c.label)
		for _, scale := range [][2]float64{{1, 0x1p-6}, {0x1p-6, 1}} { // either parity may decide
			grid := sample.Grid{Envelope: envelope.Envelope{Modulus: c.modulus, Scale: scale}, Step: c.step}
			block := sampletest.Block(f, grid, c.height, 4*sample.Strip)
			if err := New(f, grid).fill(t.Context(), block, new(sample.Scratch), c.design); err != nil {
				t.Fatal(err)
			}
			want := pageRadius(t, f, grid, block, c.design)
			for _, radius := range block.Radius {
				pagetest.Agree(t, fmt.Sprintf("the radius of %+v", c), radius, want)
			}
		}
	}
}

// The steps are so long that the error of the logarithms has a share.
func TestSumErrorFollowsThePage(t *testing.T) {
	for _, label := range []uint64{0, 2} {
		f := sampletest.Family(t, 7, label)
		for _, d := range []Formula{{Stride: 2, Length: 31}, {Stride: 2, Length: 1000}} {
			const first = -1000
			grid := sampletest.Grid(f, 1000, 0x1p24, 1e-9)
			gammas := [2][]complex128{make([]complex128, kernel.Lanes), make([]complex128, kernel.Lanes)}
			got, err := New(f, grid).sample(t.Context(), kernel.AllocVecs(f.Rows), gammas, first, d, new(sample.Scratch))
			if err != nil {
				t.Fatal(err)
			}
			crowd, total, norm := amplitudes(f, d.Length)
			top := grid.At(-first + 2*productVectors*kernel.Lanes)
			relErr := pagetest.Compound(sample.WaveError(top), pagetest.Roundings(crowd))
			if d.Length == 1000 {
				relErr = pageProduct(crowd, top, grid.At(2*productVectors))
			}
			pagetest.Agree(t, "the error of the sum", got, pageSum(f, d.Length, relErr, total, norm))
		}
	}
}

// Errors far larger than any in practice show the terms of second order.
func TestSecondOrderFollowsThePage(t *testing.T) {
	f := sampletest.Family(t, 7, 2)
	pagetest.Agree(t, "the error of a bin", productError(1<<45, 100, 1), pageProduct(1<<45, 100, 1))
	pagetest.Agree(t, "the error of the sum", Sum{family: f, length: 9, total: 1, norm: 1e12}.Error(0.01), pageSum(f, 9, 0.01, 1, 1e12))
	pagetest.Agree(t, "the error of g", inputError(0.1, 0.2, 0.3, 5, 7), pageInput(0.1, 0.2, 0.3, 5, 7))
	pagetest.Agree(t, "the error of the filter", Taps{gain: 2, err: 3}.bound(5, 7), (2+3)*5+3*7)
}

// With a thousand bins of two terms, the bins count; with six long ones, the terms do.
func TestAmplitudesAllowForTheirOwnRounding(t *testing.T) {
	for modulus, length := range map[uint64]int{7: 20000, 1009: 2000} {
		f := sampletest.Family(t, modulus, 0)
		crowd, total, norm := amplitudes(f, length)
		s, err := Walk(f, length, 100, new(sample.Scratch), func([]kernel.Wave) error { return nil })
		if room := 1 + pagetest.Roundings(2*crowd+f.Bins-20); err != nil || s.total < total*room || s.norm < norm*room { // the reference is rounded too
			t.Errorf("the total %v and the norm %v leave too little above %v and %v", s.total, s.norm, total, norm)
		}
	}
	s, _ := Walk(sampletest.Family(t, 1, 0), 1, 100, new(sample.Scratch), func([]kernel.Wave) error { return nil })
	if s.total < 1+(2+1+4)*pagetest.U {
		t.Errorf("one term of size 1 has the total %v", s.total)
	}
}

// Each class of taps has the greatest sum for one of these cutoffs.
func TestGainsFollowThePage(t *testing.T) {
	grid := sample.Grid{Step: 0.25}
	for stride := 1; stride <= maxStride; stride *= 2 {
		for _, cutoff := range []float64{0.5, 3, 5.5, 2 * math.Pi} {
			d := Formula{Stride: stride, Reach: 3, Width: 1.5, Cutoff: cutoff}
			gain, gainErr := pageGains(d, grid)
			pagetest.Agree(t, "W", d.Taps(grid).gain, gain)
			pagetest.Agree(t, "W′", d.Taps(grid).err, gainErr)
		}
	}
}

// pageLimit is (15).
func pageLimit(d Formula, step, formulaErr, inputErr, size float64) float64 {
	var mass, radii float64
	for k := -d.Reach; k <= d.Reach; k++ {
		v := step * float64(k)
		mass, radii = mass+step*math.Exp(-v*v/(2*d.Width*d.Width)), radii+ball.Exact(v).Div(ball.Exact(d.Width)).Sqr().Scale(-0.5).Exp().Scale(step).Rad
	}
	return math.Pi*max(d.Shift+3, step*float64(d.Reach))/-math.Expm1(-math.Pi/step)*formulaErr +
		mass*inputErr + (radii+pagetest.Roundings(2*d.Reach+5)*mass)*size + 0x1p-400
}

// Certify is given made-up bounds, the worst first, and each part of (13) to (15) decides in turn.
func TestCertifyFollowsThePage(t *testing.T) {
	const step = 0.75
	for _, c := range []struct {
		Formula
		scale, sumErr, rootErr, gammaErr, part float64
	}{
		{Formula{Stride: 2, Reach: 7, Length: 5, Width: 2, Cutoff: 3, Shift: 9}, 1, 0.1, 0.2, 0.3, 7},
		{Formula{Stride: 2, Reach: 7, Length: 5, Width: 2, Cutoff: 3, Shift: 1}, 1, 0.1, 0.2, 0.3, 7},
		{Formula{Stride: 2, Reach: 7, Length: 5, Width: 2, Cutoff: 3, Shift: 1}, 0x1p-500, 0, 0, 0, 7},
		{Formula{Stride: 2, Reach: 7, Length: 5, Width: 2, Cutoff: 3, Shift: 1}, 0x1p-500, 0, 0, 0, 0},
	} {
		d, f := c.Formula, sampletest.Family(t, 5, 2)
		f.RootError = c.rootErr
		grid := sample.Grid{Envelope: envelope.Envelope{Modulus: 5, Scale: [2]float64{c.scale, c.scale}}, Step: step / 2}
		block, found := sampletest.Block(f, grid, 24, 2*sample.Strip), ObservedBounds{SumError: c.sumErr, Rounding: c.sumErr / 3}
		for _, share := range []float64{0.5, 1, 0.25} {
			found.AddGamma(share*c.gammaErr, share*5)
			found.AddPart(share * c.part)
		}
		size, formulaErr := math.Sqrt2*c.part, pageFormula(d, grid, 1, 24, grid.At(block.Last()))
		inputErr := pageInput(c.sumErr, c.rootErr, c.gammaErr, 5, size)
		for share, passes := range map[float64]bool{1 - 1e-9: true, -1 + 1e-9: true, 1 + 1e-9: false, -1 - 1e-9: false} {
			for row := range f.Rows {
				g := kernel.AllocVecs(2 * f.Rows)
				g[2*row].Im[d.Reach] = share * pageLimit(d, step, formulaErr, inputErr, size) / step // where the Gaussian is 1
				block.Spill = 1
				if err := d.Certify(block, f, grid, Taps{gain: 2, err: 3}, g, found); (err == nil) != passes {
					t.Fatalf("%+v: %v of the limit in row %d gives %v", c, share, row, err)
				}
				if passes {
					pagetest.Agree(t, "the radius", block.Radius[1]+block.Spill, formulaErr+5*inputErr+3*size+c.sumErr/3+0x1p-400)
				}
			}
		}
	}
}

// Each row in turn has the largest part of g, or one that is no number.
func TestTheFilterMeasuresEveryRow(t *testing.T) {
	const rows = 19
	d := Formula{Stride: 2, Reach: 7, Width: 2, Cutoff: 3}
	f, vectors := newFilter(d, sample.Grid{Step: 0.25}, new(sample.Scratch)), d.vectors(sample.Strip)
	for at := range rows * vectors {
		for _, part := range []float64{-3, math.NaN()} {
			g := kernel.AllocVecs(rows * vectors)
			g[at].Im[at%kernel.Lanes] = part
			if peak := f.apply(&sample.Block{Len: sample.Strip, Values: kernel.Alloc(rows * sample.Strip)}, g, rows); peak != -part && !(math.IsNaN(peak) && math.IsNaN(part)) {
				t.Errorf("%v in vector %d gives the peak %v", part, at, peak)
			}
		}
	}
}

// The hypothesis is lo > 0, which |t| would meet.
func TestNoRadiusBelowTheRealAxis(t *testing.T) {
	f := sampletest.Family(t, 5, 2)
	grid := sampletest.Grid(f, 1000, 0.125, 1e-9)
	block := sampletest.Block(f, grid, -1000, sample.Strip)
	if err := ample.Certify(block, f, grid, Taps{}, kernel.AllocVecs(f.Rows*ample.vectors(block.Len)), ObservedBounds{}); err != nil || !math.IsInf(block.Radius[0], 1) {
		t.Errorf("the radius is %g (%v)", block.Radius[0], err)
	}
}
