package hurwitz

import (
	"fmt"
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// The functions here evaluate docs/proof/hurwitz.md in plain floating point,
// and cite its equations. What other pages prove comes from their packages.

// pageSeries returns (5) and (6).
func pageSeries(sigma, n, lo, hi float64) (series, remainder float64) {
	series = (n+1)/math.Hypot(sigma-1, lo) + 0.5
	for p := 1.0; p <= 24; p++ {
		series += math.Pi * math.Pi / 3 * math.Pow(2*math.Pi, -2*p) * math.Pow(math.Hypot(sigma+48, hi)/n, 2*p-1)
	}
	mean := (sigma+23.5)*(sigma+23.5) + 24*24/3 + hi*hi
	return series, math.Abs(ball.BernoulliRatio(24).Mid) * math.Pow(mean/(n*n), 24) * n / (sigma + 47)
}

// pageClasses returns (9), (10) and (11).
func pageClasses(d design, q, units, lo, hi float64) classBounds {
	const mu = kernel.MulError
	n, k, wave := float64(d.summed), float64(d.terms), sample.WaveError(hi)
	chunk, levels, theta, bernoulli := 16, 0, 0.0, 0.0
	if d.summed > 2048 {
		chunk = 128
	} else if d.summed > 256 {
		chunk = 32
	}
	if d.widest > 0 {
		levels, theta = int(math.Log2(float64(d.widest/d.narrowest))), 1/float64(d.slowness)
	}
	for p := 1; p <= 24; p++ {
		bernoulli = max(bernoulli, math.Abs(ball.BernoulliRatio(p).Rad/ball.BernoulliRatio(p).Mid))
	}
	chunks, added, direct := d.summed/chunk+1, 0, 0.0
	if d.widest > 0 {
		added = 2 * (d.narrowest*d.slowness/int(q) + 1)
		direct = pagetest.Compound(sample.WaveError(2*hi), pagetest.Roundings(5+added))
	}

	var near, far, size float64
	beta := 1.0
	for j := range d.terms {
		series, remainder := pageSeries(float64(j)+0.5, n, lo, hi)
		if j == 0 {
			size = (series + remainder) / math.Sqrt(n*q)
		}
		shared, expanded := pagetest.Compound(wave, mu, pagetest.Roundings(7*j)), pagetest.Roundings(2*levels+17+added)
		near += beta * pagetest.Compound(shared, max(pagetest.Compound(expanded, pagetest.Roundings(chunks+chunk)), direct))
		far += beta * (pagetest.Compound(shared, expanded, bernoulli, mu, mu, pagetest.Roundings(chunks+286))*series + remainder)
		beta *= math.Hypot(float64(j)+0.5, hi) * theta / float64(j+1)
	}
	tail := beta / (1 - max(1, math.Hypot(k+0.5, hi)/(k+1))*theta)
	summed := 2*math.Sqrt(q) + 2*units*math.Sqrt(n/q)
	return classBounds{
		err:  summed*math.Sqrt(1+theta)*(near+tail) + units/math.Sqrt(n*q)*(far+tail*(1+n/(k-0.5))),
		sum:  summed + units*size,
		norm: math.Sqrt(1+math.Log(q)) + math.Sqrt(units)*(2*math.Sqrt(n/q)+size),
	}
}

func TestClassBoundsFollowThePage(t *testing.T) {
	for _, c := range []struct {
		design
		lo, hi float64
	}{
		{design{40, 6, 50, 16, 1}, 36, 44},                  // the Taylor tail decides
		{design{40, 6, 5, 16, 1}, 0, 1},                     // and at a height below K
		{design{summed: 76, terms: 1}, 390, 400},            // the remainder
		{design{70, 22, 34, 16, 2}, 36, 44},                 // the rounding
		{design{15, 22, 34, 16, 16}, 0, 1},                  // of the direct terms
		{design{300, 22, 1800, 16, 8}, 36, 44},              // of many direct terms
		{design{summed: 1 << 40, terms: 1}, 0x1p39, 0x1p40}, // of many chunks
		{design{summed: 2100, terms: 1}, 3000, 3100},
	} {
		got, want := c.bound(101, 100, c.lo, c.hi), pageClasses(c.design, 101, 100, c.lo, c.hi)
		pagetest.Agree(t, fmt.Sprintf("the error of %+v", c), got.err, want.err)
		pagetest.Agree(t, fmt.Sprintf("the sum of %+v", c), got.sum, want.sum)
		pagetest.Agree(t, fmt.Sprintf("the norm of %+v", c), got.norm, want.norm)
	}
}

// pageInput returns the first term of (12), and its bound on the 2-norm.
func pageInput(f *family.Family, grid sample.Grid, first int64, classes classBounds) (inputErr, norm float64) {
	var gammas [sample.Strip]complex128
	evenErr, even := grid.Gammas(gammas[:], 0, first, 1)
	oddErr, odd := grid.Gammas(gammas[:], 1, first, 1)
	if f.Modulus == 1 {
		oddErr, odd = evenErr, even
	}
	gain := 2 * math.Hypot(even, odd)
	return gain * (classes.err + max(evenErr, oddErr)*classes.sum), gain * (classes.norm + classes.err)
}

func fillBlock(t *testing.T, f *family.Family, grid sample.Grid, height float64, d design) (*sample.Block, classBounds) {
	t.Helper()
	block := sampletest.Block(f, grid, height, 3*sample.Strip)
	if err := New(f, grid).fill(t.Context(), block, new(sample.Scratch), d, 1); err != nil {
		t.Fatal(err)
	}
	lo, hi := grid.At(block.First), grid.At(block.First+int64(block.Len)-1)
	return block, pageClasses(d, float64(f.Modulus), float64(f.Units), max(lo, 0), max(hi, -lo))
}

func TestRadiusFollowsThePage(t *testing.T) {
	for _, c := range []struct {
		modulus uint64
		height  float64
		design  design
	}{
		{101, 40, design{40, 6, 50, 16, 1}},
		{101, -8, design{40, 6, 50, 16, 1}},
		{45, 40, design{70, 22, 34, 8, 2}},
		{1, 40, design{summed: 70, terms: 1}},
	} {
		f := sampletest.Family(t, c.modulus, 0)
		f.RootError = 0.01
		for _, scale := range [][2]float64{{1, 0x1p-6}, {0x1p-6, 1}} { // either parity may decide
			grid := sample.Grid{Step: 0.25, Tolerance: 1e-10} // so that neither the cuts nor the other terms drown the rest
			grid.Modulus, grid.Scale = c.modulus, scale
			block, classes := fillBlock(t, f, grid, c.height, c.design)
			for strip, radius := range block.Radius {
				inputErr, norm := pageInput(f, grid, block.First+int64(strip*sample.Strip), classes)
				cuts := pageCuts(t, New(f, grid), c.design, block.First+int64(strip*sample.Strip))
				pagetest.Agree(t, fmt.Sprintf("the radius of %+v", c), radius, inputErr+cuts+f.TransformError(norm+cuts))
			}
			pagetest.Agree(t, "the spill", block.Spill, math.Sqrt2*0.01/0.99)
		}
	}
}

// By Parseval's identity, the samples show how large the transform's input was at least.
func TestMeasuredNorm(t *testing.T) {
	f := sampletest.Family(t, 12301, 0) // it has three slabs
	grid := sampletest.Grid(f, 40, 0.25, 0)
	block, classes := fillBlock(t, f, grid, 40, design{70, 18, 100, 2048, 8})
	var square float64
	for _, y := range block.Values[:f.Rows*sample.Strip] {
		square += y * y / float64(f.Units)
	}
	inputErr, coarse := pageInput(f, grid, block.First, classes)
	if rest := block.Radius[0] - inputErr; rest < f.TransformError(math.Sqrt(square)) || rest > 0.9*f.TransformError(coarse) {
		t.Errorf("the transform is allowed %g, for a 2-norm of %g or more", rest, math.Sqrt(square))
	}
}

// The odd γ is lifted by a power of two, and b₁ with it.
func TestBalancedRadiusFollowsThePage(t *testing.T) {
	f, d := sampletest.Family(t, 101, 0), design{40, 6, 50, 16, 1}
	grid := sample.Grid{Envelope: envelope.Envelope{Modulus: 101, Scale: [2]float64{1, 0x1p-12}}, Step: 0.25, Tolerance: 1e-10, Balanced: true}
	balanced, _ := fillBlock(t, f, grid, 40, d)
	for strip, share := range balanced.OddShares {
		lifted := grid
		lifted.Balanced, lifted.Scale[1] = false, grid.Scale[1]/share
		want, _ := fillBlock(t, f, lifted, 40, d)
		if pagetest.Agree(t, "the radius", balanced.Radius[strip], want.Radius[strip]); share != 0x1p-9 {
			t.Errorf("the share is %g", share)
		}
	}
}

func TestSpillFollowsThePage(t *testing.T) {
	f := sampletest.Family(t, 101, 0)
	for single, rounding := range map[bool]float64{false: 0, true: 0x1p-24} {
		grid := sampletest.Grid(f, 40, 0.25, 1e-6)
		block := sampletest.Block(f, grid, 40, sample.Strip)
		if block.Single = single; single {
			block.Values = block.Values[:len(block.Values)/2]
		}
		if err := New(f, grid).fill(t.Context(), block, new(sample.Scratch), design{40, 6, 50, 16, 1}, 1); err != nil {
			t.Fatal(err)
		}
		pagetest.Agree(t, "the spill", block.Spill, math.Sqrt2*pagetest.Compound(f.RootError, kernel.MulError)*(1+rounding))
	}
}

// So small a Y leaves only the last term of (12).
func TestUnderflowIsInTheRadius(t *testing.T) {
	grid := sample.Grid{Envelope: envelope.Envelope{Modulus: 101, Scale: [2]float64{0x1p-200, 0x1p-200}}, Step: 0.25}
	block, _ := fillBlock(t, sampletest.Family(t, 101, 0), grid, 40, design{40, 6, 50, 16, 1})
	pagetest.Agree(t, "the radius", block.Radius[0], 0x1p-110)
}
