package hurwitz

import (
	"testing"

	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// measure evaluates a strip with one design, and checks it against high precision.
func measure(t *testing.T, f *family.Family, height float64, d design) (err, radius float64) {
	t.Helper()
	grid := sampletest.Grid(f, height, 0.25, 1e-9)
	block := sampletest.Block(f, grid, height, sample.Strip)
	if err := New(f, grid).fill(t.Context(), block, new(sample.Scratch), d, 1); err != nil {
		t.Fatal(err)
	}
	return sampletest.Check(t, f, grid, block, 6)
}

func TestChosenDesignsMeetTheirTolerance(t *testing.T) {
	for _, c := range []struct {
		modulus uint64
		height  float64
	}{{1, -8}, {1, 700}, {3, -8}, {4, 50}, {8, 0}, {45, 300}, {256, 20}, {1009, -4}, {1155, 90}, {5003, 300}} {
		f := sampletest.Family(t, c.modulus, 0)
		grid := sampletest.Grid(f, max(c.height, 50), 0.25, 1e-9)
		block := sampletest.Block(f, grid, c.height, 4*sample.Strip)
		if err := New(f, grid).Fill(t.Context(), block, new(sample.Scratch)); err != nil {
			t.Fatal(err)
		}
		if _, radius := sampletest.Check(t, f, grid, block, 5); radius > 4*grid.Tolerance {
			t.Errorf("%+v: the radius is %.3g", c, radius)
		}
	}
}

func TestTaylorTail(t *testing.T) {
	if err, radius := measure(t, sampletest.Family(t, 101, 0), 40, design{summed: 40, terms: 6, slowness: 50, widest: 16, narrowest: 1}); err < 1e-6 || radius > 1e4*err {
		t.Errorf("the tail should dominate: error %.3g, radius %.3g", err, radius)
	}
}

func TestRemainder(t *testing.T) {
	if err, radius := measure(t, sampletest.Family(t, 5, 0), 400, design{summed: 76, terms: 1}); err < 1e-7 || radius > 1e3*err {
		t.Errorf("the remainder should dominate: error %.3g, radius %.3g", err, radius)
	}
}

// With the remainder far below it, rounding is all that is left.
func TestRounding(t *testing.T) {
	whole, err := family.Whole(5, 4)
	if err != nil {
		t.Fatal(err)
	}
	whole.Roots, whole.RootError = []complex128{1}, 0 // ε is exactly 1, so Spill hides nothing
	if err, _ := measure(t, whole, 60000, design{summed: 30000, terms: 1}); err == 0 {
		t.Error("no rounding error was seen")
	}
}

func TestSpill(t *testing.T) {
	f := sampletest.Family(t, 5, 0)
	for row := range f.Roots {
		f.Roots[row] *= complex(1, 1e-7)
	}
	f.RootError += 1e-7
	grid := sampletest.Grid(f, 30, 0.25, 1e-12)
	block := sampletest.Block(f, grid, 30, sample.Strip)
	if err := New(f, grid).Fill(t.Context(), block, new(sample.Scratch)); err != nil {
		t.Fatal(err)
	}
	if err, _ := sampletest.Check(t, f, grid, block, 8); err < 1e-8 {
		t.Errorf("the error in ε should dominate, but the error is %.3g", err)
	}
}

// Each case breaks one hypothesis, and no other.
func TestFailedHypothesisGivesNoBound(t *testing.T) {
	if b := (design{400, 6, 100, 16, 1}).bound(101, 100, 0, 1); !(b.err < 1e-6) {
		t.Errorf("with every hypothesis: %+v", b)
	}
	for name, c := range map[string]struct {
		design
		hi float64
	}{
		"a Taylor tail that grows":       {design{400, 6, 100, 16, 1}, 1000},
		"a centre beyond q":              {design{400, 6, 100, 32, 1}, 1},
		"a root that is no power of two": {design{400, 6, 100, 12, 1}, 1},
		"a leaf that is none":            {design{400, 6, 100, 16, 3}, 1},
		"a leaf of no reach":             {design{400, 6, 100, 16, 0}, 1},
		"a leaf wider than a root":       {design{400, 6, 100, 8, 16}, 1},
		"a leaf with a reach alone":      {design{400, 1, 100, 0, 1}, 1},
		"no slowness":                    {design{400, 6, -100, 16, 1}, 1},
		"a series that starts too low":   {design{15, 6, 100, 16, 1}, 1},
		"a phase too large":              {design{summed: 1 << 43, terms: 1}, 0x1p43},
		"no Taylor term":                 {design{summed: 400}, 1},
		"more than the arrays hold":      {design{summed: 400, terms: 23}, 1},
		"an n that is no double":         {design{summed: 1 << 47, terms: 1}, 1},
		"binomials that may overflow":    {design{summed: 1 << 21, terms: 6}, 0x1p21},
	} {
		if b := c.bound(101, 100, 0, c.hi); b.err < 1e300 {
			t.Errorf("%s: %+v", name, b)
		}
	}
}
